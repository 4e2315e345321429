import { absolute, longest, signOfInteger } from './polynomial.js';
import {
  formatDecimal,
  gcd,
  integerRoot,
  numeratorOf,
  parseRational,
  type Rational,
  ROOT_TEXT_DIGITS,
  rational,
  scaledRootSum,
  valueOfRoots,
} from './rational.js';
import { addTerm, formatRootText, hasRoots, parseRootText, type RootSum } from './root-text.js';

/**
 * An element of ℚ(√2, √3, √5, …), in lowest terms and with radicands that are free of squares. The roots of distinct
 * such radicands are linearly independent over ℚ (Besicovitch), so the form is unique, and only 0 has no terms.
 */
export type Surd = RootSum;

/** Each further independent root doubles the terms of a product. */
export const MAX_INDEPENDENT_ROOTS = 6;
/** Radicands are searched for square factors by trial division up to this. */
const LARGEST_TRIAL = 100_000n;
/** A longer text would pass the limits of the readers. */
const [MAX_WRITTEN_TERMS, MAX_WRITTEN_LENGTH] = [32, 2000];

/** Terms that are free of squares, in lowest terms. The denominator is not 0. */
function reduced(terms: Surd['terms'], denominator: bigint): Surd {
  let common = absolute(denominator);
  for (const a of terms.values()) if (common !== 1n) common = gcd(common, a);
  if (denominator < 0n) common = -common;
  if (common !== 1n) for (const [n, a] of terms) terms.set(n, a / common);
  return { terms, denominator: denominator / common };
}

export const surdOf = (x: Rational): Surd => ({
  terms: new Map(x.n === 0n ? [] : [[1n, numeratorOf(x)]]),
  denominator: x.d,
});

export const radicandsOf = ({ terms }: Surd): bigint[] => [...terms.keys()].filter((n) => n > 1n);

/** The surd as a fraction, if it is one. */
export const rationalOf = (x: Surd): Rational | undefined =>
  radicandsOf(x).length > 0 ? undefined : rational(x.terms.get(1n) ?? 0n, x.denominator);

/** x + sign · y. */
export function surdSum(x: Surd, y: Surd, sign = 1n): Surd {
  const common = gcd(x.denominator, y.denominator);
  const [left, right] = [y.denominator / common, (sign * x.denominator) / common];
  const terms = new Map<bigint, bigint>();
  for (const [n, a] of x.terms) terms.set(n, a * left);
  for (const [n, a] of y.terms) addTerm(terms, n, a * right);
  return reduced(terms, x.denominator * left);
}

export function surdProduct(x: Surd, y: Surd): Surd {
  const terms = new Map<bigint, bigint>();
  for (const [m, a] of x.terms) {
    for (const [n, b] of y.terms) {
      // √m √n = g √(mn/g²) for g = gcd(m, n).
      const common = gcd(m, n);
      addTerm(terms, (m / common) * (n / common), common * a * b);
    }
  }
  return reduced(terms, x.denominator * y.denominator);
}

/** A factor above 1 of one of these radicands that divides each of them or is prime to it. */
export const splittingFactor = (radicands: readonly bigint[]): bigint =>
  radicands.reduce((factor, n) => (gcd(factor, n) > 1n ? gcd(factor, n) : factor));

/** The image of x under the automorphism that changes the sign of the roots whose radicands this factor divides. */
export const conjugate = ({ terms, denominator }: Surd, factor: bigint): Surd => ({
  terms: new Map([...terms].map(([n, a]) => [n, n % factor === 0n ? -a : a])),
  denominator,
});

/** x/y for y ≠ 0. Each product with a conjugate takes one root out of the divisor. */
export function surdQuotient(x: Surd, y: Surd, times: (x: Surd, y: Surd) => Surd = surdProduct): Surd {
  const divisor = rationalOf(y);
  if (divisor) return times(x, surdOf(divisor.inverse()));
  const other = conjugate(y, splittingFactor(radicandsOf(y)));
  return surdQuotient(times(x, other), times(y, other), times);
}

/** The sign, from ever narrower enclosures. A surd with terms is not 0, so one of them tells. */
export function surdSign(x: Surd): number {
  for (let bits = 64 + longest([...x.terms.values()]); x.terms.size > 0; bits *= 2) {
    const middle = scaledRootSum(x, bits);
    if (absolute(middle) > BigInt(x.terms.size)) return signOfInteger(middle);
  }
  return 0;
}

/** How many roots generate the field that these surds lie in: √2, √3 and √6 count as two. */
export function independentRoots(values: readonly Surd[]): number {
  let count = 0;
  for (let rest = values.flatMap(radicandsOf); rest.length > 0; count++) {
    const factor = splittingFactor(rest);
    const pivot = rest.find((n) => n % factor === 0n) as bigint;
    rest = rest.map((n) => (n % factor === 0n ? (n * pivot) / gcd(n, pivot) ** 2n : n)).filter((n) => n > 1n);
  }
  return count;
}

/** n = outer² · inner with inner free of squares. Undefined where n is too long for that to be certain. */
function splitSquare(n: bigint): { outer: bigint; inner: bigint } | undefined {
  let [outer, inner, rest] = [1n, 1n, n];
  for (let p = 2n; ; p++) {
    // Without a prime factor up to its cube root, the rest is a square or free of squares.
    if (p > LARGEST_TRIAL || p * p * p > rest) {
      const root = integerRoot(rest, 2);
      if (root * root === rest) return { outer: outer * root, inner };
      return p * p * p > rest ? { outer, inner: inner * rest } : undefined;
    }
    for (; rest % (p * p) === 0n; rest /= p * p) outer *= p;
    if (rest % p === 0n) [inner, rest] = [inner * p, rest / p];
  }
}

/** √x for x ≥ 0. Undefined where its numerator or denominator is too long to be cleared of squares. */
export function squareRoot(x: Rational): Surd | undefined {
  if (x.n === 0n) return surdOf(x);
  const [top, bottom] = [splitSquare(x.n), splitSquare(x.d)];
  if (!top || !bottom) return undefined;
  return reduced(new Map([[top.inner * bottom.inner, top.outer]]), bottom.outer * bottom.inner);
}

/** The exact value of a coefficient's text, with a decimal taken at its word. */
export function parseSurd(text: string): Surd {
  if (!hasRoots(text)) return surdOf(parseRational(text));
  const written = parseRootText(text);
  const terms = new Map<bigint, bigint>();
  for (const [n, a] of written.terms) {
    const parts = splitSquare(n);
    if (!parts) throw new RangeError(`"${text}" has a radicand too long to be cleared of squares`);
    addTerm(terms, parts.inner, a * parts.outer);
  }
  return reduced(terms, written.denominator);
}

/** The root text of x, unless it would be too long to be read again. */
export function rootTextOf(x: Surd): string | undefined {
  const text = formatRootText(x);
  const isReadable = x.terms.size <= MAX_WRITTEN_TERMS && text.length <= MAX_WRITTEN_LENGTH;
  return isReadable && radicandsOf(x).every(splitSquare) ? text : undefined;
}

const textOfSurd = (x: Surd): string =>
  rationalOf(x)
    ? formatRootText(x)
    : (rootTextOf(x) ?? formatDecimal(valueOfRoots(x, ROOT_TEXT_DIGITS), ROOT_TEXT_DIGITS));

const total = (values: readonly Surd[]): Surd => values.reduce((sum, x) => surdSum(sum, x), surdOf(rational(0)));

/** The sum of these texts less that of the others, as a fraction or a root text. Decimals are taken at their word. */
export const sumOfTexts = (added: readonly string[], subtracted: readonly string[] = []): string =>
  textOfSurd(surdSum(total(added.map(parseSurd)), total(subtracted.map(parseSurd)), -1n));

/** The product of two matrices of texts, likewise. */
export function productOfTexts(X: readonly string[][], Y: readonly string[][]): string[][] {
  const [left, right] = [X, Y].map((matrix) => matrix.map((row) => row.map(parseSurd)));
  return left.map((row) => right[0].map((_, j) => textOfSurd(total(row.map((x, l) => surdProduct(x, right[l][j]))))));
}
