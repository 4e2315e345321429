import { type BallMatrix, type Balls, ballMatrix, ballVector, type Uncertainty } from '../../exact/ball.js';
import type { EquationOrder, RungeKuttaTableau } from '../../methods/tableau.js';

/** Weights that integrate f once, or twice as the b of an RKN method does. */
export interface Quadrature {
  name: 'b' | 'd';
  weights: Balls;
  integrations: 1 | 2;
}

/** A Butcher array with the errors of its entries. */
export interface Butcher {
  equationOrder: EquationOrder;
  stages: number;
  A: BallMatrix;
  c: Balls;
  /** The one that integrates once comes first. */
  quadratures: Quadrature[];
}

export function butcherOf(method: RungeKuttaTableau, uncertainty: Uncertainty): Butcher {
  const { A, b, c, d } = method.exact;
  const quadrature = (name: 'b' | 'd', texts: string[], integrations: 1 | 2): Quadrature => ({
    name,
    weights: ballVector(texts, uncertainty),
    integrations,
  });
  return {
    equationOrder: d ? 2 : 1,
    stages: c.length,
    A: ballMatrix(A, uncertainty),
    c: ballVector(c, uncertainty),
    quadratures: d ? [quadrature('d', d, 1), quadrature('b', b, 2)] : [quadrature('b', b, 1)],
  };
}
