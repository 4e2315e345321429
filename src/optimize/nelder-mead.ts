import { diameter, Evaluations, type Member, type MinimizeOptions, type Minimum, type Objective } from './minimizer.js';

/** The Nelder–Mead simplex method, with Gao and Han's coefficients, which adapt to the dimension. */
export function nelderMead(objective: Objective, start: Float64Array, options: MinimizeOptions): Minimum {
  const n = start.length;
  const size = Math.max(n, 2);
  const [expansion, contraction, shrinkage] = [1 + 2 / size, 0.75 - 0.5 / size, 1 - 1 / size];
  const tally = new Evaluations(objective, start);
  const simplex: Member[] = Array.from({ length: n + 1 }, (_, i) => {
    const x = start.slice();
    if (i > 0) x[i - 1] += options.random.uniform() < 0.5 ? options.step : -options.step;
    return { x, value: tally.evaluate(x, Infinity) };
  });
  const centre = new Float64Array(n);
  const reflected: Member = { x: new Float64Array(n), value: 0 };
  const further: Member = { x: new Float64Array(n), value: 0 };
  const probe = (trial: Member, distance: number, cutoff: number): number => {
    for (let j = 0; j < n; j++) trial.x[j] = centre[j] + distance * (centre[j] - simplex[n].x[j]);
    trial.value = tally.evaluate(trial.x, cutoff);
    return trial.value;
  };
  const accept = ({ x, value }: Member): void => {
    simplex[n].x.set(x);
    simplex[n].value = value;
  };

  while (tally.mayContinue(options)) {
    sortByValue(simplex);
    if (diameter(simplex) <= options.tolerance) return tally.result(Number.isFinite(tally.value));
    centre.fill(0);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) centre[j] += simplex[i].x[j] / n;
    const worst = simplex[n].value;
    const value = probe(reflected, 1, worst);
    if (value < simplex[0].value) {
      accept(probe(further, expansion, value) < value ? further : reflected);
    } else if (value < simplex[n - 1].value) {
      accept(reflected);
    } else if (
      value < worst ? probe(further, contraction, value) <= value : probe(further, -contraction, worst) < worst
    ) {
      accept(further);
    } else {
      for (const vertex of simplex.slice(1)) {
        for (let j = 0; j < n; j++) vertex.x[j] = simplex[0].x[j] + shrinkage * (vertex.x[j] - simplex[0].x[j]);
        vertex.value = tally.evaluate(vertex.x, Infinity);
      }
    }
  }
  return tally.result(false);
}

/** Insertion sort: all but the last vertex are usually in order. */
function sortByValue(simplex: Member[]): void {
  for (let i = 1; i < simplex.length; i++) {
    const vertex = simplex[i];
    let j = i;
    for (; j > 0 && vertex.value < simplex[j - 1].value; j--) simplex[j] = simplex[j - 1];
    simplex[j] = vertex;
  }
}
