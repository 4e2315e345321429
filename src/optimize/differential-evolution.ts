import { diameter, Evaluations, type Member, type MinimizeOptions, type Minimum, type Objective } from './minimizer.js';
import type { Random } from './random.js';

const CROSSOVER = 0.95;
const LEAST_WEIGHT = 0.4;
const GREATEST_WEIGHT = 0.9;

/**
 * One generation of the scheme "current to best quarter", in place; it leaves the members sorted, best first.
 * A trial only has to match its parent, so the parent's value is its cutoff.
 */
function evolve(members: Member[], evaluate: Objective, random: Random): void {
  const count = members.length;
  const n = members[0].x.length;
  const trial = new Float64Array(n);
  for (const member of members) {
    const leader = members[random.below(Math.ceil(count / 4))].x;
    const first = random.below(count);
    const from = members[first].x;
    const to = members[(first + 1 + random.below(count - 1)) % count].x;
    const weight = LEAST_WEIGHT + (GREATEST_WEIGHT - LEAST_WEIGHT) * random.uniform();
    const forced = random.below(n);
    const { x } = member;
    for (let j = 0; j < n; j++) {
      const crosses = j === forced || random.uniform() < CROSSOVER;
      trial[j] = crosses ? x[j] + weight * (leader[j] - x[j] + to[j] - from[j]) : x[j];
    }
    const value = evaluate(trial, member.value);
    if (value <= member.value) {
      x.set(trial);
      member.value = value;
    }
  }
  members.sort((p, q) => p.value - q.value || 0);
}

/** Differential evolution. The first generation is `start` and points drawn evenly within `step` of it. */
export function differentialEvolution(objective: Objective, start: Float64Array, options: MinimizeOptions): Minimum {
  const { random, step, tolerance } = options;
  const tally = new Evaluations(objective, start);
  const evaluate: Objective = (x, cutoff) => tally.evaluate(x, cutoff);
  const population = Math.max(4, options.population ?? Math.max(30, 6 * start.length));
  const members = Array.from({ length: population }, (_, i): Member => {
    const x = start.map((entry) => (i === 0 ? entry : entry + step * (2 * random.uniform() - 1)));
    return { x, value: evaluate(x, Infinity) };
  }).sort((p, q) => p.value - q.value || 0);
  while (tally.mayContinue(options)) {
    evolve(members, evaluate, random);
    if (diameter(members) <= tolerance) return tally.result(Number.isFinite(tally.value));
  }
  return tally.result(false);
}
