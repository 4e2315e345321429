import { implicitBlock } from '../../methods/implicit-block.js';
import { predictorSolves, ruleOf } from '../../methods/predictors.js';
import { sweepsOf } from '../../methods/sweeps.js';
import { equationOrderOf, type IteratedTableau, predictorOf } from '../../methods/tableau.js';
import { diagonal } from '../../numeric/matrix.js';
import { logGrid, type Peak, refinePeak } from '../../numeric/supremum.js';
import { boundaryGrid, boundaryPoint, domainOf, type Restriction } from './domain.js';
import { hasPole } from './error-matrix.js';
import { iteratedSteps } from './iterated-stability.js';
import { juryExcess, stepRadius } from './step-response.js';

export const M1_CAP = 30;
export const M1_TOLERANCE = 1e-10;
const FARTHEST = 1e10;

export interface StabilityOptions extends Restriction {
  /** A radius up to 1 + tolerance counts as stable. Default 1e-10. */
  tolerance?: number;
}

export interface StabilityCount {
  /** Sequential solves per step: m₀, and one more for an implicit predictor. Null where m = 30 is unstable. */
  m1: number | null;
  /** The least number of iterations that is stable together with every larger one up to 30. */
  m0: number | null;
}

/**
 * m ↦ the worst point t of the boundary, with its radius, at which m iterations are unstable; null if there is none.
 * |z| runs from 1e-4 to 1e10. Each near miss of a Jury condition on the grid is followed to its peak.
 */
export function instabilityFinder(method: IteratedTableau, options: StabilityOptions = {}): (m: number) => Peak | null {
  const domain = domainOf(equationOrderOf(method), options);
  const limit = 1 + (options.tolerance ?? M1_TOLERANCE);
  const isNystrom = method.kind === 'rkn';
  const steps = iteratedSteps(method, M1_CAP);
  const perDecade = 8 * Math.max(4, implicitBlock(method).M.length);
  const grid = boundaryGrid(domain, logGrid(1e-4, FARTHEST, perDecade), perDecade);
  const sampled = grid.map((t) => steps(boundaryPoint(domain, t), M1_CAP));
  // Predictor IV divides by 1 − zcᵢ for y' = f.
  const startsAtPole =
    !isNystrom &&
    ruleOf(predictorOf(method)).solvesWith === 'gamma' &&
    hasPole(diagonal(implicitBlock(method).c), domain);
  const poles = sweepsOf(method.iteration, M1_CAP, 1).map(({ T }) => startsAtPole || hasPole(T, domain));

  return (m) => {
    if (poles.slice(0, m).includes(true)) return { at: Number.NaN, value: Infinity };
    const stepAt = (t: number): Float64Array | undefined => steps(boundaryPoint(domain, t), m)?.[m - 1];
    let worst: Peak | null = null;
    const consider = (at: number, step: Float64Array | undefined): void => {
      const value = step ? stepRadius(step, isNystrom) : Infinity;
      if (!(value <= (worst?.value ?? limit))) worst = { at, value: Number.isNaN(value) ? Infinity : value };
    };
    for (const [i, t] of grid.entries()) consider(t, sampled[i]?.[m - 1]);
    for (let condition = 0; condition < (isNystrom ? 3 : 1); condition++) {
      const excess = (step: Float64Array | undefined): number =>
        step ? juryExcess(step, isNystrom, condition, limit) : Infinity;
      const samples = grid.map((at, i) => ({ at, value: excess(sampled[i]?.[m - 1]) }));
      for (let i = 1; i + 1 < grid.length; i++) {
        const [left, inner, right] = samples.slice(i - 1, i + 2);
        const bend = 2 * inner.value - left.value - right.value;
        if (!(inner.value > left.value && inner.value >= right.value && inner.value + 4 * bend > 0)) continue;
        const { at } = refinePeak((t) => excess(stepAt(t)), left, inner, right, 1e-13 * inner.at);
        consider(at, stepAt(at));
      }
    }
    return worst;
  };
}

/** Whether a factor that is largest at the farthest point still grows there, as it does under the quadrature formula. */
function isUnbounded(method: IteratedTableau, iterations: number, factor: number, options?: Restriction): boolean {
  const domain = domainOf(equationOrderOf(method), options);
  const step = iteratedSteps(method, iterations)(boundaryPoint(domain, FARTHEST / 100), iterations)?.at(-1);
  return domain.maxZ === Infinity && step !== undefined && factor > 2 * stepRadius(step, method.kind === 'rkn');
}

/** m₀ and m₁, and the largest growth factor of a step with 1 to `count` iterations, which is 1 where it is stable. */
export function stabilityFigures(
  method: IteratedTableau,
  count: number,
  options?: StabilityOptions,
): StabilityCount & { stepFactors: number[] } {
  const instability = instabilityFinder(method, options);
  // Stability is not monotone in m, so the count is found from the cap downwards.
  let m = M1_CAP;
  while (m >= 1 && !instability(m)) m--;
  const factorOf = (iterations: number): number => {
    const worst = iterations <= m && instability(iterations);
    if (!worst) return 1;
    return worst.at === FARTHEST && isUnbounded(method, iterations, worst.value, options) ? Infinity : worst.value;
  };
  const stepFactors = Array.from({ length: Math.min(count, M1_CAP) }, (_, j) => factorOf(j + 1));
  if (m === M1_CAP) return { stepFactors, m1: null, m0: null };
  return { stepFactors, m1: m + 1 + predictorSolves(predictorOf(method)), m0: m + 1 };
}

export function stabilityCount(method: IteratedTableau, options?: StabilityOptions): StabilityCount {
  const { m1, m0 } = stabilityFigures(method, 0, options);
  return { m1, m0 };
}
