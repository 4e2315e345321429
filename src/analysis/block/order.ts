import {
  characteristicPolynomial,
  identity,
  multiply,
  type RationalMatrix,
  subtract,
  transpose,
} from '../../exact/matrix.js';
import { isZero, type Rational, rational, sum, toDouble } from '../../exact/rational.js';
import { defect, rationalBlock } from '../../methods/block-conditions.js';
import { type ErrorOf, uncertaintyOf } from '../../methods/precision.js';
import type { BlockTableau } from '../../methods/tableau.js';
import type { PrincipalRoot } from './principal-root.js';
import { tryStageOrder } from './stage-order.js';

export interface BlockOrder {
  /** The order of convergence of the whole block, if the method is zero-stable: the stage order, or one more. */
  order: number;
  /** The last j with C₀ = … = Cⱼ = 0; −1 where the rows of A do not even sum to 1. */
  stageOrder: number;
  /** E at order + 1, by (2.5) of the block paper. */
  errorVector: number[];
  /** E at stage order + 1. */
  stageErrorVector: number[];
  /** g in principal root = exp(z + g z^(order + 1) + …); null without a simple root 1 that is consistent. */
  errorConstant: number | null;
}

/** To first order, how far the uncertainty of the coefficients can move each component of Cⱼ. */
function defectTolerance(method: BlockTableau, j: number, errorOf: ErrorOf): number[] {
  const { c, A, B, D, exact: texts } = method;
  const derivative = (x: number, times: number): number => {
    const factor = [1, j, j * (j - 1)][times];
    return factor === 0 ? 0 : factor * Math.abs(x) ** (j - times);
  };
  const effect = (entry: number, text: string, point: number, pointText: string, times: number): number =>
    errorOf(text) * derivative(point, times) + Math.abs(entry) * errorOf(pointText) * derivative(point, times + 1);
  return c.map((own, i) =>
    c.reduce(
      (total, x, l) =>
        total +
        effect(A[i][l], texts.A[i][l], x - 1, texts.c[l], 0) +
        effect(B[i][l], texts.B[i][l], x - 1, texts.c[l], 1) +
        effect(D[i][l], texts.D[i][l], x, texts.c[l], 1),
      effect(1, '1', own, texts.c[i], 0),
    ),
  );
}

/** The rank of X is that of XXᵀ, whose zero eigenvalues are semisimple. */
function rank(X: RationalMatrix): number {
  return X.length - characteristicPolynomial(multiply(X, transpose(X))).findIndex((x) => !isZero(x));
}

export function blockOrder(
  method: BlockTableau,
  principal: PrincipalRoot | null,
  errorOf: ErrorOf = uncertaintyOf(method),
): BlockOrder {
  const block = rationalBlock(method);
  const size = block.c.length;
  /** Cⱼ, with 0 for each component that the digits cannot tell from it. */
  const significantDefect = (j: number): Rational[] => {
    const tolerances = defectTolerance(method, j, errorOf);
    return defect(block, j).map((x, i) =>
      tolerances[i] > 0 && Math.abs(toDouble(x)) <= tolerances[i] ? rational(0) : x,
    );
  };
  const stageOrder = tryStageOrder(method, errorOf).allowed;

  // The leading defect does not accumulate if it lies in the range of I − A. For a simple root 1 that is w·C = 0.
  const staysBounded = (): boolean => {
    if (principal) return principal.order > stageOrder;
    const shifted = subtract(identity(size), block.A);
    const leading = significantDefect(stageOrder + 1);
    const shiftedRank = rank(shifted);
    return shiftedRank < size - 1 && rank(shifted.map((row, i) => [...row, leading[i]])) === shiftedRank;
  };
  const order = stageOrder < 0 ? 0 : stageOrder + (staysBounded() ? 1 : 0);

  const normalized = (j: number): number[] => {
    const factorial = Array.from({ length: j }, (_, i) => BigInt(i + 1)).reduce((p, q) => p * q, 1n);
    return significantDefect(j).map((x, i) => {
      const weight = sum([...block.B[i], ...block.D[i]]).mul(rational(factorial));
      // The copy rows of a multistep method give 0/0.
      return isZero(x) ? 0 : isZero(weight) ? Number(x.s) * Infinity : toDouble(x.div(weight));
    });
  };
  return {
    order,
    stageOrder,
    errorVector: normalized(order + 1),
    stageErrorVector: normalized(stageOrder + 1),
    errorConstant: principal && order > 0 && principal.order >= order ? principal.constantAt(order) : null,
  };
}
