import { Evaluations, type MinimizeOptions, type Minimum, type Objective } from './minimizer.js';

interface Offspring {
  /** The standard normal draw, and its image under the Cholesky factor. */
  draw: Float64Array;
  move: Float64Array;
  value: number;
}

/** Hansen's default weights and learning rates. */
function strategy(n: number, population: number) {
  const parents = Math.floor(population / 2);
  const raw = Array.from({ length: parents }, (_, i) => Math.log(parents + 0.5) - Math.log(i + 1));
  const total = raw.reduce((s, w) => s + w, 0);
  const weights = raw.map((w) => w / total);
  const mass = 1 / weights.reduce((s, w) => s + w * w, 0);
  const stepRate = (mass + 2) / (n + mass + 5);
  const rankOne = 2 / ((n + 1.3) ** 2 + mass);
  return {
    weights,
    mass,
    stepRate,
    rankOne,
    rankMany: Math.min(1 - rankOne - 1e-3, (2 * (mass - 1.75 + 1 / mass)) / ((n + 2) ** 2 + mass)),
    pathRate: (4 + mass / n) / (n + 4 + (2 * mass) / n),
    damping: 1 + stepRate + 2 * Math.max(0, Math.sqrt((mass - 1) / (n + 1)) - 1),
    expectedLength: Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n)),
  };
}

/** Covariance matrix adaptation. It updates a Cholesky factor of the covariance, so it needs no eigenvalues. */
export function cmaEs(objective: Objective, start: Float64Array, options: MinimizeOptions): Minimum {
  const n = start.length;
  const population = Math.max(4, options.population ?? 4 + Math.floor(3 * Math.log(n)));
  const { weights, mass, stepRate, rankOne, rankMany, pathRate, damping, expectedLength } = strategy(n, population);
  const tally = new Evaluations(objective, start);
  tally.evaluate(start, Infinity);
  const mean = start.slice();
  const factor = new Float64Array(n * n);
  for (let i = 0; i < n; i++) factor[i * n + i] = 1;
  const [x, path, stepPath, work] = Array.from({ length: 4 }, () => new Float64Array(n));
  const samples: Offspring[] = Array.from({ length: population }, () => ({
    draw: x.slice(),
    move: x.slice(),
    value: 0,
  }));
  const leading = new Float64Array(weights.length);
  let step = options.step;

  while (tally.mayContinue(options)) {
    // Only the parents' ranks matter, so a sample is cut off once it cannot become a parent.
    leading.fill(Infinity);
    for (const sample of samples) {
      for (let i = 0; i < n; i++) {
        sample.draw[i] = options.random.normal();
        let move = 0;
        for (let j = 0; j <= i; j++) move += factor[i * n + j] * sample.draw[j];
        sample.move[i] = move;
        x[i] = mean[i] + step * move;
      }
      sample.value = tally.evaluate(x, leading[leading.length - 1]);
      insertSorted(leading, sample.value);
    }
    samples.sort((p, q) => p.value - q.value || 0);

    let squaredLength = 0;
    for (let i = 0; i < n; i++) {
      let draw = 0;
      work[i] = 0;
      for (let p = 0; p < weights.length; p++) {
        draw += weights[p] * samples[p].draw[i];
        work[i] += weights[p] * samples[p].move[i];
      }
      mean[i] += step * work[i];
      stepPath[i] = (1 - stepRate) * stepPath[i] + Math.sqrt(stepRate * (2 - stepRate) * mass) * draw;
      squaredLength += stepPath[i] ** 2;
    }
    const relativeLength = Math.sqrt(squaredLength) / expectedLength;
    const gain = relativeLength < 1.4 + 2 / (n + 1) ? Math.sqrt(pathRate * (2 - pathRate) * mass) : 0;
    for (let i = 0; i < n; i++) path[i] = (1 - pathRate) * path[i] + gain * work[i];
    const decay = Math.sqrt(1 - rankOne - rankMany);
    for (let at = 0; at < factor.length; at++) factor[at] *= decay;
    addOuterProduct(factor, path, rankOne, work);
    for (let p = 0; p < weights.length; p++) addOuterProduct(factor, samples[p].move, rankMany * weights[p], work);
    step *= Math.exp(Math.min(1, (stepRate / damping) * (relativeLength - 1)));

    let spread = 0;
    for (const entry of factor) spread = Math.max(spread, step * Math.abs(entry));
    if (spread <= options.tolerance) return tally.result(Number.isFinite(tally.value));
    if (!(spread < 1e6 * options.step)) break;
  }
  return tally.result(false);
}

function insertSorted(values: Float64Array, value: number): void {
  let at = values.length - 1;
  if (!(value < values[at])) return;
  for (; at > 0 && value < values[at - 1]; at--) values[at] = values[at - 1];
  values[at] = value;
}

/** Turns the lower triangular L into the factor of LLᵀ + weight · vvᵀ, by plane rotations. */
function addOuterProduct(L: Float64Array, v: Float64Array, weight: number, work: Float64Array): void {
  const n = v.length;
  const root = Math.sqrt(weight);
  for (let i = 0; i < n; i++) work[i] = root * v[i];
  for (let j = 0; j < n; j++) {
    const length = Math.sqrt(L[j * n + j] * L[j * n + j] + work[j] * work[j]);
    if (length === 0) continue;
    const cosine = L[j * n + j] / length;
    const sine = work[j] / length;
    for (let i = j; i < n; i++) {
      const entry = L[i * n + j];
      L[i * n + j] = cosine * entry + sine * work[i];
      work[i] = cosine * work[i] - sine * entry;
    }
  }
}
