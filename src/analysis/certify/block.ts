import { Budget } from '../../exact/budget.js';
import { integerPencil, pencilPolynomial } from '../../exact/pencil.js';
import type { Bivariate } from '../../exact/schur-cohn.js';
import { type BlockTableau, parseMatrix, parseVector } from '../../methods/tableau.js';
import { exactBlockOrder } from './block-order.js';
import { decideAStability, decideZeroStability, NOT_DAMPED, vanishesAtInfinity } from './block-stability.js';
import { budgetFor, type CertifyLimits, type Claim, refuted, withinCap } from './claim.js';

export interface BlockCertificate {
  order: number;
  stageOrder: number;
  zeroStable: Claim;
  aStable: Claim;
  lStable: Claim;
}

/** Decides order, zero-, A- and L-stability exactly, for the rational method that the texts in `exact` spell. */
export function certifyBlock({ exact }: BlockTableau, limits: CertifyLimits = {}): BlockCertificate {
  const budget = budgetFor('stability', limits);
  const pencil = integerPencil(parseMatrix(exact.A), parseMatrix(exact.B), parseMatrix(exact.D));
  const orders = exactBlockOrder(pencil, parseVector(exact.c), new Budget(Infinity));
  let known: Bivariate | undefined;
  const P = (): Bivariate => (known ??= pencilPolynomial(pencil, budget));
  const zeroStable = withinCap(() => decideZeroStability(P(), pencil, budget));
  const aStable = withinCap(() => decideAStability(P(), pencil, zeroStable, budget));
  const lStable = withinCap(() =>
    aStable.verdict === 'refuted' || vanishesAtInfinity(P()) ? aStable : refuted(NOT_DAMPED),
  );
  return { ...orders, zeroStable, aStable, lStable };
}
