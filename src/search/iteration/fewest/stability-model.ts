import { boundaryGrid, boundaryPoint } from '../../../analysis/iteration/domain.js';
import { type Converged, StepResponse, stepRadius } from '../../../analysis/iteration/step-response.js';
import { stepWeights } from '../../../methods/step-weights.js';
import { type ComplexValue, modulus } from '../../../numeric/complex-matrix.js';
import type { Matrix } from '../../../numeric/matrix.js';
import { logGrid } from '../../../numeric/supremum.js';
import type { Setting } from '../setting.js';
import type { ErrorModel } from './model.js';
import type { TestSteps } from './test-steps.js';

/** The objective is J + STABILITY_WEIGHT · P. */
export const STABILITY_WEIGHT = 100;
/** P is the mean of √(u² + KNEE²) − KNEE, where u is the logarithm of a step's growth. */
export const KNEE = 0.01;
const POINTS_PER_DECADE = 8;

/** Where, and after which numbers of iterations, a step should not grow. */
export interface StabilityModel {
  tests: TestSteps;
  /** `limit` is 1, or the corrector's own radius where that is larger. */
  points: (Converged & { limit: number })[];
  /** The weights of the stage values in yₙ₊₁ and h y'ₙ₊₁. The quadrature formula multiplies them by z. */
  rows: Matrix;
  byQuadrature: boolean;
  /** The weight of each number of iterations, from 1 on. */
  counts: number[];
}

function boundaryOf({ wholeDomain }: Setting, order: number, density: number): ComplexValue[] {
  const frequencies = [...logGrid(10 ** -0.5, 10 ** 2.5, density * POINTS_PER_DECADE - 1e-9), 1e3];
  const sizes = [...frequencies.map((frequency) => frequency ** order), order === 1 ? 1e6 : 1e8];
  return boundaryGrid(wholeDomain, sizes, 4 * density).map((t) => boundaryPoint(wholeDomain, t));
}

/** For ν > 2 the test equation always has a growing mode, so nothing is asked. */
export function stabilityModel(
  setting: Setting,
  { tests, samples, counts, stableFrom }: ErrorModel,
  density = 1,
): StabilityModel {
  const { corrector, stepValue, spectrum, spec } = setting;
  const { order } = tests;
  const isFixed = spec.iterations !== undefined;
  const common = {
    tests,
    byQuadrature: stepValue === 'quadrature',
    counts: counts.map((_, m) =>
      isFixed ? Number(m + 1 === counts.length) : Number(m + 1 >= stableFrom) / counts.length,
    ),
  };
  if (order > 2) return { ...common, points: [], rows: [] };
  const damped = samples.map(({ z }) => z).filter((z) => z.re <= 1e-6 * modulus(z) && (order === 1 || z.im === 0));
  const response = new StepResponse(corrector);
  const points = (spectrum ? damped : boundaryOf(setting, order, density)).flatMap((z) => response.converged(z) ?? []);
  return {
    ...common,
    points: points.map((point) => ({ ...point, limit: Math.max(1, stepRadius(point.step, order === 2)) })),
    rows: stepWeights(corrector, stepValue),
  };
}
