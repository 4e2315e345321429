import { cmaEs } from '../../optimize/cma-es.js';
import { Evaluations } from '../../optimize/minimizer.js';
import { nelderMead } from '../../optimize/nelder-mead.js';
import type { Random } from '../../optimize/random.js';
import { type Candidate, INFEASIBLE, type StartContext } from '../problem.js';
import type { MatrixDescent } from './descent.js';
import type { Landscape } from './landscape.js';

/** Valleys are compared at this smoothing, starts end at the second, and finalists at the third. */
const COARSE = 0.01;
const FINE = 1e-4;
const FINEST = 1e-8;

export const candidateOf = (best: Evaluations): Candidate => ({
  x: Array.from(best.result(true).x),
  score: best.value,
});

/** Sharpens a descent, and keeps the best minimum on the way: a finer stage may end a little higher. */
export function sharpen(
  landscape: Landscape,
  descent: MatrixDescent,
  epsilon: number,
  best: Evaluations,
  context: StartContext,
): void {
  let last = Infinity;
  descent.sharpen(epsilon, (x) => {
    const score = best.evaluate(landscape.project(x), Infinity);
    const isHopeless = score > INFEASIBLE + 0.01 && score - INFEASIBLE > 0.7 * (last - INFEASIBLE);
    last = score;
    return isHopeless || context.shouldStop(best.value);
  });
}

function firstPoint(landscape: Landscape, context: StartContext): Float64Array {
  const { shape, setting, freeDescent } = landscape;
  const { random, index } = context;
  let x = shape.sample(random);
  if (shape.dimension > setting.k) {
    const draws = new Evaluations(landscape.scoreFreely, x);
    for (let draw = 0; draw < 4 * (1 + (index % 5)); draw++) draws.evaluate(shape.sample(random), draws.value);
    x = draws.result(true).x;
  }
  if (!freeDescent) return x;
  // Feasible regions lie both near the free minima and far from them, where a large T damps.
  if (index % 2 === 0) return shape.enlarge?.(x, Math.exp(1.5 * random.uniform())) ?? x;
  freeDescent.begin(x, 0.05);
  return freeDescent.x;
}

/**
 * A point near x with a real spectrum, where one is found. Such regions are thin, and the good ones lie near
 * one to two times a D with a small sup ρ.
 */
function realSpectrumNear(
  { scoreFreely, shape, radiusDescent }: Landscape,
  x: Float64Array,
  random: Random,
): Float64Array {
  if (!radiusDescent || scoreFreely(x, Infinity) < INFEASIBLE) return x;
  radiusDescent.begin(x, random.uniform() < 0.5 ? 0.02 : 0.1);
  const start = shape.enlarge?.(radiusDescent.x, 1.2 + 1.2 * random.uniform()) ?? radiusDescent.x;
  const options = { step: 0.1 + 0.1 * random.uniform(), tolerance: 1e-3, maxEvaluations: 40 * x.length ** 2, random };
  return cmaEs(scoreFreely, start, { ...options, shouldStop: (best) => best < INFEASIBLE }).x;
}

/** Basin hopping: descend coarsely, try the valleys next to the best one, and follow the winner down. */
function hop(landscape: Landscape, descent: MatrixDescent, context: StartContext, given?: Float64Array): Candidate {
  const { shape, setting, stability } = landscape;
  const { random, index, shouldStop } = context;
  const smoothing = (shape.dimension > setting.k ? 8 : 4) * COARSE;
  let x = given ?? firstPoint(landscape, context);
  const best = new Evaluations(landscape.score, x);
  best.evaluate(landscape.project(x), Infinity);
  let [rough, lowest] = [Infinity, Infinity];
  const hops = (given && index === 0) || (stability && !given) ? 0 : shape.hops;
  for (let count = 0; count <= hops && !shouldStop(best.value); count++) {
    const isNear = count === 0 && (given !== undefined || (stability !== undefined && index % 4 === 1));
    const from = count === 0 ? x : lowest < Infinity || given ? shape.perturb(x, random) : shape.sample(random);
    descent.begin(realSpectrumNear(landscape, from, random), isNear ? COARSE : smoothing);
    if (descent.value === Infinity) best.evaluate(descent.x, Infinity);
    if (!(descent.value < rough + 0.03)) continue;
    const first = descent.value;
    descent.sharpen(COARSE);
    if (!(descent.value < lowest - 1e-4)) continue;
    [x, rough, lowest] = [descent.x, isNear ? Infinity : first, descent.value];
    best.evaluate(landscape.project(x), Infinity);
  }
  if (!shouldStop(best.value)) {
    if (hops > 0) descent.begin(x, COARSE / 2);
    sharpen(landscape, descent, FINE, best, context);
  }
  return candidateOf(best);
}

/** For an objective with no smooth stand-in: short simplex runs race, and CMA-ES follows the winner down. */
function race({ shape, score }: Landscape, { random, shouldStop }: StartContext, given?: Float64Array): Candidate {
  const n = shape.dimension;
  let best = { x: given ?? shape.sample(random), value: Infinity };
  for (let run = 0; run <= shape.hops && !(run > 0 && shouldStop(best.value)); run++) {
    const start = run === 0 ? best.x : shape.perturb(best.x, random);
    const found = nelderMead(score, start, { step: 0.4, tolerance: 0.01, maxEvaluations: 80 * n, random, shouldStop });
    if (found.value < best.value) best = found;
  }
  const { x, value } = cmaEs(score, best.x, {
    step: 0.1,
    tolerance: 1e-4,
    maxEvaluations: 500 * n,
    random,
    shouldStop,
  });
  return { x: Array.from(x), score: value };
}

/** One start. */
export function explore(landscape: Landscape, context: StartContext, given?: Float64Array): Candidate {
  landscape.reset();
  const { descent } = landscape;
  const found = descent ? hop(landscape, descent, context, given) : race(landscape, context, given);
  landscape.reset();
  return found;
}

/** Takes a candidate to the bottom of its valley, with whatever points the landscape has been told to watch. */
export function polish(landscape: Landscape, start: Float64Array, context: StartContext): Candidate {
  const { descent, shape } = landscape;
  const { random, shouldStop } = context;
  const best = new Evaluations(landscape.score, start);
  best.evaluate(start, Infinity);
  for (const size of [1e-3, 1e-4, 1e-3]) {
    const [before, { x }] = [best.value, best.result(true)];
    if (descent) {
      descent.resume(x, size);
      sharpen(landscape, descent, FINEST, best, context);
      // The descent may have added points at which the best so far fares worse.
      best.value = landscape.score(best.result(true).x);
    } else {
      const options = { step: 10 * size, tolerance: 1e-10, maxEvaluations: 2000 * shape.dimension, random, shouldStop };
      best.evaluate(landscape.project(cmaEs(landscape.score, x, options).x), Infinity);
    }
    if (!(best.value < before - 1e-7 * Math.min(1, Math.abs(before))) || shouldStop(best.value)) break;
  }
  return candidateOf(best);
}
