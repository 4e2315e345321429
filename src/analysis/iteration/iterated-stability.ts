import { InputError } from '../../base/errors.js';
import { isOneStep } from '../../methods/predictors.js';
import { sweepsOf } from '../../methods/sweeps.js';
import { equationOrderOf, type IteratedTableau, predictorOf } from '../../methods/tableau.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import type { Matrix } from '../../numeric/matrix.js';
import { StepResponse, stepRadius } from './step-response.js';

/** (z, m) ↦ the `step` of StepResponse after each of 1 to m iterations; null at a pole. */
export function iteratedSteps(
  method: IteratedTableau,
  most: number,
): (z: ComplexValue, m: number) => Float64Array[] | null {
  if (!isOneStep(predictorOf(method))) {
    throw new InputError(
      `The predictor ${predictorOf(method)} uses the step before, so one step has no stability matrix.`,
    );
  }
  if (equationOrderOf(method) > 2)
    throw new InputError('For equations of order above 2 every step has a growing mode.');
  const response = new StepResponse(method);
  const flatten = (T: Matrix): Float64Array => Float64Array.from(T.flat());
  const sweeps = sweepsOf(method.iteration, most, 1);
  const first = flatten(sweeps[0].T);
  const changes = sweeps.map(({ T }, j) => (j > 0 && T !== sweeps[j - 1].T ? flatten(T) : undefined));
  return (z, count) => {
    const point = response.converged(z.re === 0 && z.im === 0 ? { re: -1e-100, im: 0 } : z);
    if (!point || !response.begin(point, first)) return null;
    const all = new Float64Array(4 * count);
    for (let j = 0; j < count; j++) {
      const T = changes[j];
      if (T && !response.use(T)) return null;
      response.iterate(sweeps[j].omega);
      all.set(response.step, 4 * j);
    }
    return Array.from({ length: count }, (_, j) => all.subarray(4 * j, 4 * j + 4));
  };
}

/** z ↦ the stability function Rₘ(z) of the RKN paper's (2.18), or |Rₘ(z)| for y' = f, for m = 1 to maxIterations. */
export function iteratedStability(method: IteratedTableau, maxIterations: number): (z: ComplexValue) => number[] {
  const steps = iteratedSteps(method, maxIterations);
  return (z) =>
    steps(z, maxIterations)?.map((step) => stepRadius(step, method.kind === 'rkn')) ??
    new Array(maxIterations).fill(Infinity);
}

/** M(z) − Eₘ(z) of the RKN paper's (2.17), which maps (yₙ, h y'ₙ) to the next step. */
export function stabilityMatrix(method: IteratedTableau, z: number, iterations: number): Matrix {
  if (method.kind !== 'rkn') throw new InputError("The 2 × 2 stability matrix belongs to methods for y'' = f.");
  if (!(Number.isInteger(iterations) && iterations >= 1 && iterations <= 1000 && Number.isFinite(z))) {
    throw new InputError('The stability matrix needs a finite z and from 1 to 1000 iterations.');
  }
  const step = iteratedSteps(method, iterations)({ re: z, im: 0 }, iterations)?.at(-1);
  if (!step) throw new InputError(`z = ${z} is a pole of the method.`);
  return [[...step.subarray(0, 2)], [...step.subarray(2)]];
}
