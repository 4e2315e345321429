import { overCommonDenominator } from './matrix.js';
import { absolute, type Polynomial } from './polynomial.js';
import { gcd, parseRational, quotientToDouble } from './rational.js';

/**
 * A vector of exact rationals, each with a bound on its distance from the value that was meant. The bounds are 0 for
 * exact input, and then every test is exact. It also serves as a polynomial, lowest power first.
 */
export interface Balls {
  top: bigint[];
  /** The positive denominator of all entries. */
  bottom: bigint;
  errors: number[];
  /** Roughly top/bottom, for the error bounds. */
  rough: number[];
}

/** Rows over one denominator. */
export type BallMatrix = Balls[];

/** A bound on the error of a coefficient, given as its text. */
export type Uncertainty = (text: string) => number;

/** Error bounds are doubles, so they cannot be as small as a very long decimal would have them. */
const LEAST_ERROR = 1e-120;

export function balls(top: bigint[], bottom: bigint, errors: number[] = top.map(() => 0)): Balls {
  return { top, bottom, errors, rough: top.map((x) => quotientToDouble(x, bottom)) };
}

export function ballMatrix(texts: readonly string[][], uncertainty: Uncertainty): BallMatrix {
  const { rows, denominator } = overCommonDenominator(texts.map((row) => row.map(parseRational)));
  const errorOf = (text: string): number => uncertainty(text) && Math.max(uncertainty(text), LEAST_ERROR);
  return rows.map((row, i) => balls(row, denominator, texts[i].map(errorOf)));
}

export const ballVector = (texts: string[], uncertainty: Uncertainty): Balls => ballMatrix([texts], uncertainty)[0];

export const constant = (length: number, top: bigint, bottom = 1n): Balls => balls(new Array(length).fill(top), bottom);

export const pick = (x: Balls, indices: readonly number[]): Balls => ({
  top: indices.map((i) => x.top[i] ?? 0n),
  bottom: x.bottom,
  errors: indices.map((i) => x.errors[i] ?? 0),
  rough: indices.map((i) => x.rough[i] ?? 0),
});

export const firstEntries = (x: Balls, count: number): Balls => pick(x, [...new Array(count).keys()]);

/** The entries of these vectors, one after another. */
export function joined(parts: readonly Balls[]): Balls {
  const bottom = parts.reduce((multiple, x) => (x.bottom / gcd(multiple, x.bottom)) * multiple, 1n);
  const top = parts.flatMap((x) => x.top.map((entry) => entry * (bottom / x.bottom)));
  const errors = parts.flatMap((x) => x.errors);
  return balls(top, bottom, errors);
}

export const transposed = (A: BallMatrix): BallMatrix =>
  A[0].top.map((_, j) => ({
    top: A.map((row) => row.top[j]),
    bottom: A[0].bottom,
    errors: A.map((row) => row.errors[j]),
    rough: A.map((row) => row.rough[j]),
  }));

/** x + factor · y. */
export function sumOf(x: Balls, y: Balls, factor = 1): Balls {
  const common = gcd(x.bottom, y.bottom);
  const [left, right] = [y.bottom / common, (BigInt(factor) * x.bottom) / common];
  return {
    top: x.top.map((entry, i) => entry * left + y.top[i] * right),
    bottom: x.bottom * left,
    errors: x.errors.map((error, i) => error + Math.abs(factor) * y.errors[i]),
    rough: x.rough.map((entry, i) => entry + factor * y.rough[i]),
  };
}

export const differenceOf = (x: Balls, y: Balls): Balls => sumOf(x, y, -1);

const productError = (x: Balls, i: number, y: Balls, j: number): number =>
  x.errors[i] * (Math.abs(y.rough[j]) + y.errors[j]) + Math.abs(x.rough[i]) * y.errors[j];

/** Entry by entry. */
export const productOf = (x: Balls, y: Balls): Balls => ({
  top: x.top.map((entry, i) => entry * y.top[i]),
  bottom: x.bottom * y.bottom,
  errors: x.errors.map((_, i) => productError(x, i, y, i)),
  rough: x.rough.map((entry, i) => entry * y.rough[i]),
});

function zeros(length: number, bottom: bigint): Balls {
  const filled = <Entry>(entry: Entry): Entry[] => new Array(length).fill(entry);
  return { top: filled(0n), bottom, errors: filled(0), rough: filled(0) };
}

function addProduct(target: Balls, at: number, x: Balls, i: number, y: Balls, j: number): void {
  if (x.top[i] === 0n && x.errors[i] === 0) return;
  target.top[at] += x.top[i] * y.top[j];
  target.errors[at] += productError(x, i, y, j);
  target.rough[at] += x.rough[i] * y.rough[j];
}

export function applied(A: BallMatrix, x: Balls): Balls {
  const result = zeros(A.length, A[0].bottom * x.bottom);
  for (const [i, row] of A.entries()) for (let j = 0; j < x.top.length; j++) addProduct(result, i, row, j, x, j);
  return result;
}

/** The product of two polynomials, up to the power `length` − 1. */
export function convolved(p: Balls, q: Balls, length: number = p.top.length + q.top.length - 1): Balls {
  const result = zeros(length, p.bottom * q.bottom);
  for (let i = 0; i < p.top.length; i++) {
    for (let j = 0; j < q.top.length && i + j < length; j++) addProduct(result, i + j, p, i, q, j);
  }
  return balls(result.top, result.bottom, result.errors);
}

/** Drops the digits that lie far below the errors, so that repeated products stay short. Exact vectors are kept. */
export function shortened(x: Balls): Balls {
  const least = Math.min(...x.errors.filter((error) => error > 0));
  if (least === Infinity) return x;
  const bits = Math.max(0, Math.ceil(64 - Math.log2(least)));
  const bottom = 1n << BigInt(bits);
  if (bottom >= x.bottom) return x;
  const top = x.top.map((entry) => (entry << BigInt(bits)) / x.bottom);
  const errors = x.errors.map((error, i) => (x.top[i] === 0n ? error : error + Math.max(2 ** -bits, Number.MIN_VALUE)));
  return { top, bottom, errors, rough: x.rough };
}

/** p/divisor at each entry. The errors follow the true slope, which is far less than Horner's rule would suggest. */
export function polynomialAt(p: Polynomial, divisor: bigint, x: Balls): Balls {
  const degree = Math.max(p.length - 1, 0);
  const bottom = divisor * x.bottom ** BigInt(degree);
  const terms = p.map((a, j) => a * x.bottom ** BigInt(degree - j));
  const pairs = x.top.map((point) =>
    terms.reduceRight(([value, slope], a) => [value * point + a, slope * point + value], [0n, 0n]),
  );
  const errors = pairs.map(([, slope], i) => {
    if (x.errors[i] === 0) return 0;
    // Markov's inequality bounds the curvature of a polynomial that is at most 1 on [0, 1].
    return (
      (quotientToDouble(absolute(slope) * x.bottom, bottom) + (degree ** 4 - degree ** 2) * x.errors[i]) * x.errors[i]
    );
  });
  const top = pairs.map(([value]) => value);
  return balls(top, bottom, errors);
}

export const entryOf = (x: Balls, i: number): number => quotientToDouble(x.top[i], x.bottom);

/** Whether entry i may be 0. */
export const vanishesAt = (x: Balls, i: number): boolean =>
  x.top[i] === 0n || (x.errors[i] > 0 && Math.abs(entryOf(x, i)) <= x.errors[i]);

export const vanishes = (x: Balls): boolean => x.top.every((_, i) => vanishesAt(x, i));
