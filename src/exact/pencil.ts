import type { Budget } from './budget.js';
import { integerProduct, integerSolve, overCommonDenominator, type RationalMatrix } from './matrix.js';
import {
  degree,
  integerNodes,
  interpolate,
  longest,
  minus,
  type Polynomial,
  times,
  trim,
  valueAt,
} from './polynomial.js';
import { withoutCommonFactor } from './polynomial-gcd.js';
import { ONE, type Rational } from './rational.js';
import { type Bivariate, type Gaussian, locateRealRoots } from './schur-cohn.js';

/** M(z) = (E − zD)⁻¹(A + zB) in integers. E is diagonal: it holds what each row was multiplied by. */
export interface IntegerPencil {
  E: bigint[][];
  A: bigint[][];
  B: bigint[][];
  D: bigint[][];
}

export interface ComplexRational {
  re: Rational;
  im: Rational;
}

/** The pencil of (I − zD)⁻¹(A + zB). */
export function integerPencil(A: RationalMatrix, B: RationalMatrix, D: RationalMatrix): IntegerPencil {
  const rows = A.map((_, i) => overCommonDenominator([[ONE], A[i], B[i], D[i]]).rows);
  const part = (index: number): bigint[][] => rows.map((row) => row[index]);
  return {
    E: rows.map((row, i) => rows.map((_, j) => (i === j ? row[0][0] : 0n))),
    A: part(1),
    B: part(2),
    D: part(3),
  };
}

const combination = (X: bigint[][], factor: bigint, Y: bigint[][]): bigint[][] =>
  X.map((row, i) => row.map((x, j) => x + factor * Y[i][j]));

const bitsOf = ({ E, A, B, D }: IntegerPencil): number => longest([E, A, B, D].flat(2));

/** det(ζ(E − zD) − A − zB). Its leading coefficient is det(E − zD). */
export function pencilPolynomial(pencil: IntegerPencil, budget: Budget): Bivariate {
  const { E, A, B, D } = pencil;
  const k = A.length;
  budget.products((k + 1) ** 2 * k ** 3, (k * bitsOf(pencil)) / 2);
  const nodes = integerNodes(k + 1);
  const none = A.map(() => []);
  const slices = nodes.map((z) => {
    const [left, right] = [combination(E, -z, D), combination(A, z, B)];
    const values = nodes.map((zeta) => integerSolve(combination(right, -zeta, left), none).determinant);
    return interpolate(nodes, k % 2 ? values.map((x) => -x) : values);
  });
  return nodes.map((_, j) =>
    interpolate(
      nodes,
      slices.map((slice) => slice[j] ?? 0n),
    ),
  );
}

/** The coefficients of P at z, times one positive integer. */
export function specialize(P: Bivariate, z: ComplexRational): Gaussian[] {
  const { rows, denominator } = overCommonDenominator([[z.re, z.im]]);
  const [x, y] = rows[0];
  const top = Math.max(...P.map(degree));
  return P.map((p) => {
    let [re, im, power] = [0n, 0n, 1n];
    for (let j = top; j >= 0; j--, power *= denominator)
      [re, im] = [re * x - im * y + (p[j] ?? 0n) * power, re * y + im * x];
    return [re, im];
  });
}

/** Integer weights of the first of these vectors that depend on each other linearly; null if they are independent. */
export function firstDependence(vectors: readonly bigint[][], budget: Budget): bigint[] | null {
  const width = vectors[0].length;
  const basis: { row: bigint[]; pivot: number }[] = [];
  for (const [index, vector] of vectors.entries()) {
    let row = [...vector, ...vectors.map((_, j) => (j === index ? 1n : 0n))];
    let previous = 1n;
    for (const { row: other, pivot } of basis) {
      budget.products(4 * row.length, longest(row), longest(other));
      const [weight, divisor] = [row[pivot], previous];
      row = row.map((x, j) => (x * other[pivot] - weight * other[j]) / divisor);
      previous = other[pivot];
    }
    const pivot = row.findIndex((x) => x !== 0n);
    if (pivot >= width) return trim(row.slice(width));
    basis.push({ row, pivot });
  }
  return null;
}

function powersOf(X: bigint[][], highest: number, budget: Budget): bigint[][][] {
  budget.products(highest * X.length ** 3, longest(X.flat()), highest * longest(X.flat()));
  const powers: bigint[][][] = [X.map((row, i) => row.map((_, j) => (i === j ? 1n : 0n)))];
  while (powers.length <= highest) powers.push(integerProduct(powers[powers.length - 1], X));
  return powers;
}

/** Whether the powers of M(iy) stay bounded, where y² = t: its minimal polynomial has simple roots on the circle. */
export function isPowerBounded({ E, A, B, D }: IntegerPencil, t: Rational, budget: Budget): boolean {
  // The real matrix [0, −t; 1, 0] stands for iy.
  const real = (X: bigint[][], sign: bigint, Y: bigint[][]): bigint[][] =>
    t.n === 0n
      ? X
      : [
          ...X.map((row, i) => [...row.map((x) => x * t.d), ...Y[i].map((y) => -sign * y * t.n)]),
          ...X.map((row, i) => [...Y[i].map((y) => sign * y), ...row]),
        ];
  const { determinant, scaledSolution } = integerSolve(real(E, -1n, D), real(A, 1n, B));
  if (determinant === 0n) return false;
  const powers = powersOf(scaledSolution, scaledSolution.length, budget).map((power) => power.flat());
  const minimal = (firstDependence(powers, budget) as Polynomial).map((x, j) => x * determinant ** BigInt(j));
  return ['inside', 'simple'].includes(locateRealRoots(minimal, budget));
}

/** P divided by a factor that is known up to a multiple in z. */
export function withoutFactor(P: Bivariate, multiple: Bivariate, budget: Budget): Bivariate {
  const factor = withoutCommonFactor(multiple, budget);
  const top = factor[factor.length - 1];
  let [rest, quotient]: Bivariate[] = [P, []];
  for (let power = P.length - factor.length; power >= 0; power--) {
    const term = rest[power + factor.length - 1];
    budget.products(3 * rest.flat().length * top.length, longest(rest.flat()), longest(top));
    quotient = [term, ...quotient.map((p) => times(p, top))];
    rest = rest.map((p, j) => minus(times(p, top), times(term, factor[j - power] ?? [])));
  }
  return withoutCommonFactor(quotient, budget);
}

/** Whether S(M(z), z) = 0 for all z. Cleared of denominators it is a polynomial, tested at more points than its degree. */
export function annihilates(S: Bivariate, { E, A, B, D }: IntegerPencil, budget: Budget): boolean {
  const [n, k] = [S.length - 1, A.length];
  return integerNodes(Math.max(...S.map(degree)) + (n + 1) * k + 1).every((z) => {
    const { determinant, scaledSolution } = integerSolve(combination(E, -z, D), combination(A, z, B));
    if (determinant === 0n) return true;
    const terms = powersOf(scaledSolution, n, budget);
    const weights = S.map((p, j) => valueAt(p, z) * determinant ** BigInt(n - j));
    return A.every((row, i) =>
      row.every((_, l) => weights.reduce((total, w, j) => total + w * terms[j][i][l], 0n) === 0n),
    );
  });
}
