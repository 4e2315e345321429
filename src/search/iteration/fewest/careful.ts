import { iteratedSteps } from '../../../analysis/iteration/iterated-stability.js';
import { isOneStep, ruleOf } from '../../../methods/predictors.js';
import { matrixAt } from '../../../methods/sweeps.js';
import { type IteratedTableau, withPredictor } from '../../../methods/tableau.js';
import { type ComplexValue, combine, complexSolve, complexZeros, modulus } from '../../../numeric/complex-matrix.js';
import { times, weightedSum } from '../../../numeric/complex-values.js';
import { diagonal, identity, type Matrix, scale } from '../../../numeric/matrix.js';
import type { ErrorModel, Sample } from './model.js';
import { KNEE, type StabilityModel } from './stability-model.js';
import type { TestStep, TestSteps } from './test-steps.js';

/** (I − zT)⁻¹ times a vector; not finite at a pole. */
function solve(z: ComplexValue, T: Matrix, vector: ComplexValue[]): ComplexValue[] {
  const right = complexZeros(T.length, 1);
  right.re.set(vector.map(({ re }) => re));
  right.im.set(vector.map(({ im }) => im));
  const X = complexSolve(combine([1, identity(T.length)], [z, scale(T, -1)]), right);
  return vector.map((_, i) => ({ re: X?.re[i] ?? Infinity, im: X?.im[i] ?? 0 }));
}

/** The predictor solves Y − P H f(Y) = guess + (Γ − P)e H f(yₙ), the last term only where it has one. */
function predictorError({ predictor, gamma }: TestSteps, z: ComplexValue, T: Matrix, step: TestStep): ComplexValue[] {
  const { solvesWith, explicitTerm } = ruleOf(predictor);
  const P = { none: scale(T, 0), T, gamma: diagonal(gamma) }[solvesWith];
  const defect = P.map((row, i) => {
    const explicit = explicitTerm ? row.reduce((rest, x) => rest - x, gamma[i]) : 0;
    return weightedSum([1, -1, explicit, ...row], [step.guess[i], step.stages[i], step.f0, ...step.F]);
  });
  return solve(z, P, defect);
}

/** The squared error of a sample after 1, 2, … iterations. */
function squaredErrors({ iteration }: IteratedTableau, { tests, counts }: ErrorModel, sample: Sample): number[] {
  const { M, c } = tests.block;
  const { z, drift, rows } = sample;
  const squares = counts.map(() => 0);
  for (const step of sample.steps) {
    let error = predictorError(tests, z, matrixAt(iteration, 0), step);
    for (const m of counts.keys()) {
      const T = matrixAt(iteration, m);
      const lag = M.map((row, i) => row.map((x, j) => x * (1 + drift * c[j]) - T[i][j]));
      error = solve(
        z,
        T,
        lag.map((row) => times(z, weightedSum(row, error))),
      );
      for (const stage of error) squares[m] += modulus(stage) ** 2 / c.length;
      for (const row of rows) squares[m] += modulus(weightedSum(row, error)) ** 2;
    }
  }
  return squares;
}

/** J as its definition reads. */
export function carefulArea(method: IteratedTableau, model: ErrorModel): number {
  const squares = model.samples.map((sample) => squaredErrors(method, model, sample));
  let total = 0;
  for (const { weight, members } of model.pools) {
    for (const [m, share] of model.counts.entries()) {
      const mean = members.reduce((sum, n) => sum + squares[n][m], 0) / members.length;
      total += (weight * share * Math.log10(model.floor ** 2 + mean)) / 2;
    }
  }
  return total;
}

/** P, from the stability matrices that `analyze` uses. */
export function carefulExcess(method: IteratedTableau, { tests, points, counts }: StabilityModel): number {
  if (points.length === 0) return 0;
  const steps = iteratedSteps(isOneStep(tests.predictor) ? method : withPredictor(method, 'last-value'), counts.length);
  const hinge = (excess: number): number => Math.hypot(Math.log1p(Math.max(0, excess)) / 2, KNEE) - KNEE;
  let total = 0;
  for (const { z, limit } of points) {
    const all = steps(z, counts.length);
    if (!all) return Infinity;
    for (const [m, share] of counts.entries()) {
      const [a, b, c, d] = all[m].map((x) => x / limit);
      const excesses =
        tests.order === 1 ? [a * a + b * b - 1] : [a * d - b * c - 1, Math.abs(a + d) - 1 - (a * d - b * c)];
      for (const excess of excesses) total += (share * hinge(excess)) / points.length;
    }
  }
  return total;
}
