import {
  applied,
  type BallMatrix,
  type Balls,
  balls,
  constant,
  convolved,
  differenceOf,
  firstEntries,
  joined,
  pick,
  productOf,
  sumOf,
} from '../../exact/ball.js';
import { integerProduct } from '../../exact/matrix.js';
import { absolute } from '../../exact/polynomial.js';
import { quotientToDouble } from '../../exact/rational.js';
import type { Butcher } from '../order/butcher.js';

const isTriangular = (A: BallMatrix): boolean => A.every((row, i) => row.top.every((x, j) => j <= i || x === 0n));

/** det(I − zA), by the Faddeev–LeVerrier recurrence. Its matrices are the coefficients' derivatives by the entries. */
export function stageDeterminant(A: BallMatrix): Balls {
  const one = constant(1, 1n);
  if (isTriangular(A)) {
    const factors = A.map((row, i) => joined([one, differenceOf(constant(1, 0n), pick(row, [i]))]));
    return factors.reduce((product, factor) => convolved(product, factor), one);
  }
  const rows = A.map(({ top }) => top);
  const terms = [one];
  let adjugate: bigint[][] = rows.map((row, i) => row.map((_, j) => (i === j ? 1n : 0n)));
  for (let power = 1; power <= A.length; power++) {
    const { bottom } = terms[power - 1];
    const effect = (error: number, i: number, j: number): number =>
      error && 2 * error * quotientToDouble(absolute(adjugate[j][i]), bottom);
    const error = A.reduce((sum, { errors }, i) => errors.reduce((inner, x, j) => inner + effect(x, i, j), sum), 0);
    const product = integerProduct(rows, adjugate);
    const next = -product.reduce((trace, row, i) => trace + row[i], 0n) / BigInt(power);
    terms.push(balls([next], bottom * A[0].bottom, [error]));
    adjugate = product.map((row, i) => row.map((x, j) => (i === j ? x + next : x)));
  }
  return joined(terms);
}

/** The power series of start + z wᵀ(I − zA)⁻¹v up to zˢ, for the weights w of each quadrature. */
function responses({ A, stages, quadratures }: Butcher, v: Balls, starts: bigint[]): Balls[] {
  const powers = [v];
  while (powers.length < stages) powers.push(applied(A, powers[powers.length - 1]));
  return quadratures.map(({ weights }, r) =>
    joined([constant(1, starts[r]), ...powers.map((power) => applied([weights], power))]),
  );
}

/** det(I − z(A − Σ uvᵀ)). */
function updatedDeterminant(A: BallMatrix, ...updates: [u: Balls, v: Balls][]): Balls {
  const rows = A.map((row, i) => {
    const repeated = new Array(A.length).fill(i);
    return updates.reduce((rest, [u, v]) => differenceOf(rest, productOf(pick(u, repeated), v)), row);
  });
  return stageDeterminant(rows);
}

/** The numerators as determinants. For a full A their error bounds are far tighter than those of the series. */
function numeratorsOfFullArray({ A, c, stages, quadratures }: Butcher, Q: Balls): Balls[] {
  const [d, b] = quadratures.map(({ weights }) => weights);
  const e = constant(stages, 1n);
  if (!b) return [updatedDeterminant(A, [e, d])];
  const P = updatedDeterminant(A, [e, b], [differenceOf(c, e), d]);
  const [half, quarter] = [constant(stages, 1n, 2n), constant(stages, 1n, 4n)];
  // Q det(M + I) is four times this.
  const shifted = updatedDeterminant(A, [half, b], [differenceOf(productOf(half, c), quarter), d]);
  return [sumOf(differenceOf(constant(stages + 1, 0n), sumOf(Q, P)), shifted, 4), P];
}

/**
 * The characteristic polynomial of one step on y^(ν) = λy, as polynomials in z = h^ν λ, highest power of ζ first:
 * [Q, P] with R = P/Q for an RK method, and [Q, Q trace M, Q det M] for an RKN method. Q is det(I − zA).
 */
export function stabilityPolynomials(butcher: Butcher): Balls[] {
  const length = butcher.stages + 1;
  const Q = firstEntries(stageDeterminant(butcher.A), length);
  if (!isTriangular(butcher.A)) return [Q, ...numeratorsOfFullArray(butcher, Q)];
  const ones = constant(butcher.stages, 1n);
  if (butcher.equationOrder === 1) return [Q, convolved(Q, responses(butcher, ones, [1n])[0], length)];
  const [[m21, m11], [m22, m12]] = [responses(butcher, ones, [0n, 1n]), responses(butcher, butcher.c, [1n, 1n])];
  const determinant = differenceOf(convolved(m11, m22, length), convolved(m12, m21, length));
  return [Q, convolved(Q, sumOf(m11, m22), length), convolved(Q, determinant, length)];
}
