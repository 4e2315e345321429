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
import { type ErrorOf, largestError, uncertaintyOf } from '../../methods/precision.js';
import type { BlockTableau } from '../../methods/tableau.js';
import { maxAbs } from '../../numeric/matrix.js';
import { COARSE } from '../rounding/evidence.js';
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
  /** Null where the digits do not tell whether the order is one more. */
  failedCondition?: null;
}

/** An error constant counts as 0 only below this share of the leading defect. */
const SMALL_CONSTANT = 1e-2;

const factorial = (j: number): Rational => (j > 1 ? factorial(j - 1).mul(rational(j)) : rational(1));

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
  const stageOrder = tryStageOrder(method, errorOf).allowed;
  /** Cⱼ, with 0 for each component that the digits cannot tell from it, unless that leaves nothing of the leading one. */
  const significantDefect = (j: number): Rational[] => {
    const tolerances = defectTolerance(method, j, errorOf);
    const given = defect(block, j);
    const kept = given.map((x, i) => (Math.abs(toDouble(x)) < tolerances[i] ? rational(0) : x));
    return kept.every(isZero) && j === stageOrder + 1 ? given : kept;
  };

  // The leading defect does not accumulate if it lies in the range of I − A. For a simple root 1 that is w·C = 0.
  const staysBounded = (): boolean => {
    if (principal) return principal.order > stageOrder;
    const shifted = subtract(identity(size), block.A);
    const leading = significantDefect(stageOrder + 1);
    const shiftedRank = rank(shifted);
    return shiftedRank < size - 1 && rank(shifted.map((row, i) => [...row, leading[i]])) === shiftedRank;
  };
  const gains = stageOrder >= 0 && staysBounded();
  // With few digits the error constant may pass for 0, although it is as large as the defect that it comes from.
  const leadingDefect = maxAbs(defect(block, stageOrder + 1).map((x) => toDouble(x.div(factorial(stageOrder + 1)))));
  const isDoubtful = gains
    ? Math.abs(principal?.constantAt(stageOrder) ?? 0) > SMALL_CONSTANT * leadingDefect
    : (principal?.order ?? 0) < stageOrder && largestError(method, errorOf) > COARSE;
  const order = Math.max(stageOrder, 0) + Number(gains && !isDoubtful);

  const normalized = (j: number): number[] => {
    return significantDefect(j).map((x, i) => {
      const weight = sum([...block.B[i], ...block.D[i]]).mul(factorial(j));
      // The copy rows of a multistep method give 0/0.
      return isZero(x) ? 0 : isZero(weight) ? Number(x.s) * Infinity : toDouble(x.div(weight));
    });
  };
  return {
    order,
    stageOrder,
    ...(isDoubtful && { failedCondition: null }),
    errorVector: normalized(order + 1),
    stageErrorVector: normalized(stageOrder + 1),
    errorConstant: principal && order > 0 && principal.order >= order ? principal.constantAt(order) : null,
  };
}
