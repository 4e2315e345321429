import { implicitBlock, stepRows } from './implicit-block.js';
import type { RungeKuttaTableau, StepValue } from './tableau.js';

/** The weights of the stages in yₙ₊₁ and, for an RKN method, in h y'ₙ₊₁: of their values, or for quadrature of h^ν f at them. */
export function stepWeights(method: RungeKuttaTableau, stepValue: StepValue = 'stages'): number[][] {
  if (stepValue === 'stages') return stepRows(method).map(({ stages }) => stages);
  const { b, d } = implicitBlock(method);
  return method.kind === 'rkn' ? [b, d] : [b];
}
