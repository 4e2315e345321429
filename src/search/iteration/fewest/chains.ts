import { ruleOf } from '../../../methods/predictors.js';
import type { ComplexValue } from '../../../numeric/complex-matrix.js';
import { reciprocal, times, weightedSum } from '../../../numeric/complex-values.js';
import type { ChainStart } from '../kernel/chain.js';
import type { TestStep, TestSteps } from './test-steps.js';

/**
 * The predictor's errors on some steps, with M and w in units of `unit`. A predictor that solves with T has the error
 * (I − zT)⁻¹(guess − Y + T F + (Γ − T)e f₀), with f₀ only for the explicit term. That is one iteration from the error
 * V = −w(F − e f₀), with a source that does not depend on T.
 */
export function chainStart(tests: TestSteps, z: ComplexValue, steps: TestStep[], unit: number, drift = 0): ChainStart {
  const { block, gamma } = tests;
  const { solvesWith, explicitTerm } = ruleOf(tests.predictor);
  const M = block.M.map((row) => row.map((x, j) => (x * (1 + drift * block.c[j])) / unit));
  const w = reciprocal({ re: unit * z.re, im: unit * z.im });
  const misses = ({ guess, stages }: TestStep, taylor: (i: number) => ComplexValue, share: number): ComplexValue[] =>
    stages.map((Y, i) => weightedSum([1, -1, share * gamma[i]], [guess[i], Y, taylor(i)]));
  if (solvesWith === 'none') return { w, M, errors: steps.map((step) => misses(step, () => step.f0, 0)) };
  if (solvesWith === 'gamma') {
    const damping = gamma.map((x) => reciprocal({ re: 1 - x * z.re, im: -x * z.im }));
    const errors = steps.map((step) => misses(step, (i) => step.F[i], 1).map((x, i) => times(x, damping[i])));
    return { w, M, errors };
  }
  const share = Number(explicitTerm);
  const errors = steps.map(({ F, f0 }) => F.map((f) => times(w, weightedSum([-unit, share * unit], [f, f0]))));
  const sources = steps.map((step, column) =>
    misses(step, () => step.f0, share).map((x, i) =>
      weightedSum([1, -1], [times(w, x), weightedSum(M[i], errors[column])]),
    ),
  );
  return { w, M, errors, sources };
}
