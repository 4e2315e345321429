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
import { Budget } from '../../exact/budget.js';
import { integerResolvent } from '../../exact/matrix.js';
import { absolute, longest } from '../../exact/polynomial.js';
import { quotientToDouble } from '../../exact/rational.js';
import type { Butcher } from '../order/butcher.js';

const isTriangular = (A: BallMatrix): boolean => A.every((row, i) => row.top.every((x, j) => j <= i || x === 0n));

/** det(I − zA). The adjugate holds its derivatives by the entries, which give the errors. */
function stageDeterminant(A: BallMatrix): Balls {
  const one = constant(1, 1n);
  if (isTriangular(A)) {
    const factors = A.map((row, i) => joined([one, differenceOf(constant(1, 0n), pick(row, [i]))]));
    return factors.reduce((product, factor) => convolved(product, factor), one);
  }
  const { determinant, adjugate } = integerResolvent(A.map(({ top }) => top));
  const terms = A.map((_, lower) => {
    const bottom = A[0].bottom ** BigInt(lower);
    const effect = (error: number, i: number, j: number): number =>
      error && 2 * error * quotientToDouble(absolute(adjugate[j][i][lower]), bottom);
    const error = A.reduce((sum, { errors }, i) => errors.reduce((inner, x, j) => inner + effect(x, i, j), sum), 0);
    return balls([determinant[lower + 1]], bottom * A[0].bottom, [error]);
  });
  return joined([one, ...terms]);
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
export function stabilityPolynomials(butcher: Butcher, budget: Budget = new Budget(Infinity)): Balls[] {
  const length = butcher.stages + 1;
  const bits = longest(butcher.A.flatMap(({ top, bottom }) => [...top, bottom]));
  const products = butcher.equationOrder * butcher.stages ** 3 * (isTriangular(butcher.A) ? 1 : 2 * butcher.stages);
  budget.products(products, bits, (bits * length) / 2);
  // Terms over different denominators are brought to a common one.
  budget.divisors(4 * length, (bits * length) / 2);
  const Q = firstEntries(stageDeterminant(butcher.A), length);
  if (!isTriangular(butcher.A)) return [Q, ...numeratorsOfFullArray(butcher, Q)];
  const ones = constant(butcher.stages, 1n);
  if (butcher.equationOrder === 1) return [Q, convolved(Q, responses(butcher, ones, [1n])[0], length)];
  const [[m21, m11], [m22, m12]] = [responses(butcher, ones, [0n, 1n]), responses(butcher, butcher.c, [1n, 1n])];
  const determinant = differenceOf(convolved(m11, m22, length), convolved(m12, m21, length));
  return [Q, convolved(Q, sumOf(m11, m22), length), convolved(Q, determinant, length)];
}
