import type { Random } from '../../optimize/random.js';
import { unitCurvature } from '../../optimize/sqp.js';
import { INFEASIBLE, type StartContext } from '../problem.js';
import { KNOBS } from './coefficients.js';
import { FLOORS } from './conditions.js';
import { type Descent, MARGIN } from './descent.js';
import { centred, type Layout } from './layout.js';
import type { Variant } from './request.js';

/** The end of one attempt. */
export interface Find {
  descent: Descent;
  layout: Layout;
  score: number;
}

/** Attempts in one start, by the size of the block. */
const ATTEMPTS = [0, 0, 40, 100, 200, 300, 300];
const POOL_SIZE = KNOBS.pool ?? 4;
/** The share of attempts that begin at a random point rather than near an earlier find. */
const FRESH_SHARE = KNOBS.fresh ?? 0.3;
/** A point this close to feasible is handed to the descent, which may well mend the rest. */
const NEARLY_FEASIBLE = KNOBS.h1 ?? 0.03;
/** Scores closer than this, relatively, are taken for the same local minimum. */
const SAME_SCORE = 0.01;
/** Tied variants are ranked by their error, below every score of the others. */
const TIED_SCALE = 1e-15;

export const scoreOf = ({ tied }: Variant, value: number): number =>
  tied ? (TIED_SCALE * value) / (1 + value) : Math.min(value, INFEASIBLE / 2);

/** The level that a descent in this variant must get below to beat a score. */
function levelToBeat({ tied }: Variant, score: number): number {
  if (score >= (tied ? TIED_SCALE : INFEASIBLE)) return Infinity;
  return Math.log(tied ? score / (TIED_SCALE - score) : score);
}

export function randomPoint({ conditions, variant }: Descent, random: Random): Float64Array {
  const { firstFree } = conditions.figures.coefficients;
  const span = 0.5 + (KNOBS.span ?? 7) * random.uniform();
  const lowest = 1 - span * (0.2 + 0.6 * random.uniform());
  return Float64Array.from({ length: conditions.level + 1 }, (_, i) => {
    if (i < variant.size - 1) return lowest + span * random.uniform();
    return i < firstFree ? (KNOBS.dm ?? 0.1) + 0.7 * random.normal() : 0.1 * random.normal();
  });
}

/** Either shakes every parameter, or gives one row a new point and a new dᵢ. */
function mutate(descent: Descent, x: Float64Array, random: Random): void {
  const k = descent.variant.size;
  const { firstFree, dimension } = descent.conditions.figures.coefficients;
  if (random.uniform() < (KNOBS.shake ?? 0.5)) {
    const size = (KNOBS.sig ?? 0.15) * 6 ** random.uniform();
    for (let i = 0; i < dimension; i++) x[i] += size * random.normal();
    return;
  }
  const row = random.below(k);
  const points = [...x.subarray(0, k - 1), 1];
  const [lowest, highest] = [Math.min(...points) - 1.5, Math.max(...points) + 1.5];
  const moved = lowest + (highest - lowest) * random.uniform();
  if (row < k - 1) x[row] = moved;
  else for (let i = 0; i < k - 1; i++) x[i] += 1 - moved;
  if (firstFree === 2 * k - 1) x[k - 1 + row] = 0.8 * random.normal();
  for (let i = firstFree + row; i < dimension; i += k) x[i] = 0.1 * random.normal();
}

/** Descends from x, and gives up early where it will not beat `rival`. Only a new best is checked between the grid. */
export function attempt(descent: Descent, x: Float64Array, rival: number, best: number, level?: number): Find | null {
  const { variant } = descent;
  const find = (score: number): Find | null =>
    score < rival ? { descent, layout: centred(descent.layoutOf(x)), score } : null;
  if (levelToBeat(variant, rival) < Math.log(FLOORS[descent.conditions.objective])) return null;
  const violation = descent.approach(x, level);
  if (!(violation <= NEARLY_FEASIBLE)) return find(INFEASIBLE + violation);
  const options = {
    maxIterations: KNOBS.iters ?? 300,
    tolerance: KNOBS.tol ?? 2e-3,
    margin: 10 * MARGIN,
    rival: levelToBeat(variant, rival),
    curvature: unitCurvature(x.length),
  };
  const score = (): number => scoreOf(variant, Math.exp(x[x.length - 1]));
  const failed = (): Find | null => find(INFEASIBLE + Math.min(descent.measure(x).violation, 1e3));
  if (!descent.descend(x, options)) return failed();
  if (score() < best * (1 - SAME_SCORE / 10)) return descent.settle(x, options) ? find(score()) : failed();
  return find(Math.max(score(), best * (1 + Number.EPSILON)));
}

/**
 * One start: basin hopping among a small pool of local minima, in all variants at once. Until something is feasible
 * the pool holds the points that come nearest. Returns it, best first.
 */
export function hop(descents: Descent[], { random, shouldStop, index }: StartContext, start?: Find): Find[] {
  let pool: Find[] = [];
  const gap = (score: number): number => SAME_SCORE * (score < INFEASIBLE ? score : score - INFEASIBLE);
  const run = (descent: Descent, x: Float64Array): void => {
    const best = pool[0]?.score ?? Infinity;
    const rival = pool[POOL_SIZE - 1]?.score ?? Infinity;
    const toBeat = levelToBeat(descent.variant, best);
    const steer = random.uniform() < (KNOBS.steer ?? 0.5) && toBeat < Infinity;
    const found = attempt(descent, x, rival, best, steer ? toBeat + (KNOBS.above ?? 2) : undefined);
    if (!found) return;
    const isSame = ({ score }: Find): boolean => Math.abs(score - found.score) <= gap(found.score);
    if (pool.some((other) => isSame(other) && other.score <= found.score)) return;
    pool = [...pool.filter((other) => !isSame(other)), found].sort((p, q) => p.score - q.score).slice(0, POOL_SIZE);
  };
  const isDone = (): boolean => {
    if (pool.length === 0) return false;
    const { descent, score } = pool[0];
    const mayTie = !descent.variant.tied && descents.some(({ variant }) => variant.tied);
    const floor = scoreOf(descent.variant, 1.01 * FLOORS[descent.conditions.objective]);
    return (score <= floor && !mayTie) || shouldStop(score);
  };

  if (start) {
    for (const descent of descents) {
      descent.reset(index % 2);
      run(descent, descent.pointOf(start.layout));
    }
  }
  const attempts = KNOBS.attempts ?? ATTEMPTS[descents[0].variant.size];
  for (let count = 0; count < attempts && !isDone(); count++) {
    const isFresh = count < attempts / 10 || random.uniform() < FRESH_SHARE;
    const parent = isFresh || pool.length === 0 ? start : pool[Math.floor(pool.length * random.uniform() ** 2)];
    const keepsVariant = parent !== undefined && parent !== start && random.uniform() < 0.75;
    const descent = keepsVariant ? parent.descent : descents[random.below(descents.length)];
    descent.reset(random.uniform() < (KNOBS.anchor ?? 0.5) ? 1 : 0);
    const x = parent ? descent.pointOf(parent.layout) : randomPoint(descent, random);
    if (parent) mutate(descent, x, random);
    run(descent, x);
  }
  return pool;
}
