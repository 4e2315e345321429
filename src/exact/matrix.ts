import { Algebra } from './algebra.js';
import { INTEGERS } from './arithmetic.js';
import { gcd, numeratorOf, ONE, type Rational, rational, sum, ZERO } from './rational.js';

export type RationalMatrix = Rational[][];

/** Integer rows over one positive denominator. Working in this form avoids a gcd for every operation. */
interface IntegerMatrix {
  rows: bigint[][];
  denominator: bigint;
}

export function overCommonDenominator(matrix: readonly Rational[][]): IntegerMatrix {
  let denominator = 1n;
  for (const x of matrix.flat()) if (denominator % x.d !== 0n) denominator *= x.d / gcd(denominator, x.d);
  return { rows: matrix.map((row) => row.map((x) => numeratorOf(x) * (denominator / x.d))), denominator };
}

export const diagonal = (entries: readonly Rational[]): RationalMatrix =>
  entries.map((x, i) => entries.map((_, j) => (i === j ? x : ZERO)));

export const identity = (size: number): RationalMatrix => diagonal(new Array(size).fill(ONE));
export const transpose = (A: RationalMatrix): RationalMatrix => A[0].map((_, j) => A.map((row) => row[j]));
export const scale = (A: RationalMatrix, factor: Rational): RationalMatrix =>
  A.map((row) => row.map((x) => x.mul(factor)));
export const add = (A: RationalMatrix, B: RationalMatrix): RationalMatrix =>
  A.map((row, i) => row.map((x, j) => x.add(B[i][j])));
export const subtract = (A: RationalMatrix, B: RationalMatrix): RationalMatrix =>
  A.map((row, i) => row.map((x, j) => x.sub(B[i][j])));
export const dot = (u: readonly Rational[], v: readonly Rational[]): Rational => sum(u.map((x, i) => x.mul(v[i])));

export const integerProduct = (A: bigint[][], B: bigint[][]): bigint[][] =>
  A.map((row) => B[0].map((_, j) => row.reduce((total, x, l) => total + x * B[l][j], 0n)));

export function multiply(A: RationalMatrix, B: RationalMatrix): RationalMatrix {
  const [left, right] = [overCommonDenominator(A), overCommonDenominator(B)];
  const denominator = left.denominator * right.denominator;
  return integerProduct(left.rows, right.rows).map((row) => row.map((x) => rational(x, denominator)));
}

export const apply = (A: RationalMatrix, v: Rational[]): Rational[] => multiply(A, transpose([v])).flat();

/** Bareiss's fraction-free Gauss–Jordan elimination: det A and det A · A⁻¹B, or a zero determinant. */
export function integerSolve(A: bigint[][], B: bigint[][]): { determinant: bigint; scaledSolution: bigint[][] } {
  const size = A.length;
  const rows = A.map((row, i) => [...row, ...B[i]]);
  let previous = 1n;
  for (let column = 0; column < size; column++) {
    const found = rows.findIndex((row, i) => i >= column && row[column] !== 0n);
    if (found < 0) return { determinant: 0n, scaledSolution: [] };
    if (found !== column) [rows[column], rows[found]] = [rows[found].map((x) => -x), rows[column]];
    const pivotRow = rows[column];
    // The determinant alone does not need the rows above the pivot.
    for (const row of pivotRow.length > size ? rows : rows.slice(column)) {
      if (row === pivotRow) continue;
      for (let j = column + 1; j < row.length; j++) {
        row[j] = (row[j] * pivotRow[column] - row[column] * pivotRow[j]) / previous;
      }
    }
    previous = pivotRow[column];
  }
  return { determinant: previous, scaledSolution: rows.map((row) => row.slice(size)) };
}

export function determinant(A: RationalMatrix): Rational {
  const { rows, denominator } = overCommonDenominator(A);
  return rational(
    integerSolve(
      rows,
      A.map(() => []),
    ).determinant,
    denominator ** BigInt(A.length),
  );
}

/** A⁻¹B, or null where A is singular. */
export function solve(A: RationalMatrix, B: RationalMatrix): RationalMatrix | null {
  const [left, right] = [overCommonDenominator(A), overCommonDenominator(B)];
  const { determinant: det, scaledSolution } = integerSolve(left.rows, right.rows);
  if (det === 0n) return null;
  return scaledSolution.map((row) => row.map((x) => rational(x * left.denominator, det * right.denominator)));
}

export const solveVector = (A: RationalMatrix, v: Rational[]): Rational[] | null =>
  solve(A, transpose([v]))?.flat() ?? null;

export const inverse = (A: RationalMatrix): RationalMatrix | null => solve(A, identity(A.length));

/** det(I − zA), and each entry of the adjugate of I − zA, as polynomials with the lowest power first. */
export const integerResolvent = (A: bigint[][]): { determinant: bigint[]; adjugate: bigint[][][] } =>
  new Algebra(INTEGERS).resolvent(A);

/** det(λI − A), lowest power first. */
export function characteristicPolynomial(A: RationalMatrix): Rational[] {
  const { rows, denominator } = overCommonDenominator(A);
  const { determinant } = integerResolvent(rows);
  return determinant.map((x, power) => rational(x, denominator ** BigInt(power))).toReversed();
}
