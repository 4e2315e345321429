import { Algebra } from '../../exact/algebra.js';
import { type Interval, IntervalArithmetic } from '../../exact/arithmetic.js';
import { Budget } from '../../exact/budget.js';
import { absolute } from '../../exact/polynomial.js';
import { fromDouble, quotientToDouble } from '../../exact/rational.js';
import { implicitBlock } from '../../methods/implicit-block.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { determinant } from '../../numeric/matrix.js';
import { membersOf } from '../../numeric/minors.js';
import { encloseStageMatrix } from '../certify/rho-bound.js';
import type { Subject } from '../certify/subject.js';

const BITS = 256;
/**
 * A sum of products in which no term passes through more than 256 roundings is off by at most 2⁻⁴⁵(1 + 2⁻⁴⁴) times
 * the sum of the terms' magnitudes. This is twice that, which also covers the rounding of the bound itself.
 */
const ROUNDING = 2 ** -44;

/**
 * With s = −1/z, the eigenvalues μ of Z(z) are the roots of p = det((μ − 1)D + μsI + M), which is the sum of
 * C(U, b) · Π_{i∈U} dᵢ · (μ − 1)^|U| (μs)ᵇ over subsets U and powers b. M, D and s are measured in `unit`.
 */
export interface Expansion {
  k: number;
  /** A power of 2 near |det M|^(1/k). */
  unit: number;
  /** C(U, b), at U(k + 1) + b. */
  coefficients: Float64Array;
  /** For each of them, the radius of its enclosure and its share of all later rounding errors. */
  slack: Float64Array;
  /** |U|. */
  sizes: Uint8Array;
}

export interface Enclosure {
  expansion: Expansion;
  numbers: IntervalArithmetic;
  /** Intervals that hold the true C(U, b). */
  intervals: Interval[][];
}

/** The determinant of a small matrix of polynomials. It does not divide, so entries may be near 0. */
export function laplace(matrix: Interval[][][], algebra: Algebra<Interval>): Interval[] {
  if (matrix.length === 0) return [algebra.one];
  const terms = matrix[0].map((entry, j): [Interval[], Interval[]] => {
    const rest = matrix.slice(1).map((row) => row.toSpliced(j, 1));
    return [j % 2 ? algebra.negated(entry) : entry, entry.length > 0 ? laplace(rest, algebra) : []];
  });
  return algebra.combination(...terms);
}

/** C(U, b) is the sum of the principal minors of M that leave out U and b more rows. */
export function encloseExpansion(subject: Subject, method: RungeKuttaTableau): Enclosure {
  const numbers = new IntervalArithmetic(BITS, new Budget(Infinity));
  const algebra = new Algebra(numbers);
  const M = encloseStageMatrix(subject, method, numbers).map((row) => [...row]);
  const k = M.length;
  const unit = 2 ** Math.round(Math.log2(Math.abs(determinant(implicitBlock(method).M)) || 1) / k);
  // With collocation at cₛ = 1, exact for degree s, the last entry of A² is bₛ(1 − cₛ). No interval could show that it is 0.
  const { collocation, stifflyAccurate, order, orderClaim } = subject;
  const isExactEnough = orderClaim.verdict === 'proved' && order > method.c.length && method.c.at(-1) === 1;
  if (method.kind === 'rkn' && collocation && stifflyAccurate && isExactEnough) M[k - 1][k - 1] = algebra.zero;
  const scale = numbers.of(fromDouble(1 / unit));
  const subsets = Array.from({ length: 1 << k }, (_, U) => membersOf(U, k));
  const block = (rows: number[]): Interval[][][] =>
    rows.map((i) => rows.map((j) => [numbers.multiply(scale, M[i][j])]));
  const minors = subsets.map((rows) => laplace(block(rows), algebra)[0] ?? algebra.zero);
  const intervals = subsets.map(({ length }, U) =>
    Array.from({ length: k + 1 }, (_, b) =>
      algebra.total(minors.filter((_, S) => (S & U) === 0 && subsets[S].length === k - length - b)),
    ),
  );
  const double = (x: bigint): number => quotientToDouble(x, 1n << BigInt(BITS));
  const flat = intervals.flat();
  const expansion = {
    k,
    unit,
    coefficients: Float64Array.from(flat, ({ middle }) => double(middle)),
    slack: Float64Array.from(
      flat,
      ({ middle, radius }) => (1 + 4 * ROUNDING) * double(radius) + ROUNDING * double(absolute(middle) + radius),
    ),
    sizes: Uint8Array.from(subsets, ({ length }) => length),
  };
  return { expansion, numbers, intervals };
}

/** Writes the coefficient of (μ − 1)ᵃ(μs)ᵇ in p to `out[a(k + 1) + b]`, given the products Π_{i∈U} dᵢ or their means. */
export function collect({ k, coefficients, sizes }: Expansion, products: Float64Array, out: Float64Array): void {
  out.fill(0);
  for (let U = 0; U < sizes.length; U++) {
    const a = sizes[U];
    for (let b = 0; b <= k - a; b++) out[a * (k + 1) + b] += products[U] * coefficients[U * (k + 1) + b];
  }
}
