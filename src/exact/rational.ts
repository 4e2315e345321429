import Fraction from 'fraction.js';
import { hasRoots, parseRootText, type RootSum } from './root-text.js';

/** An exact rational. Build it with the functions here: fraction.js rounds non-integer number arguments. */
export type Rational = Fraction;

const LONG = 1n << 64n;

export function rational(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
  const [top, bottom] = [BigInt(numerator), BigInt(denominator)];
  if (bottom === 0n || (bottom < LONG && bottom > -LONG)) return new Fraction(top, bottom);
  // The constructor would reduce by Euclid's algorithm, which is slow on long integers.
  const common = gcd(top, bottom);
  const [n, d] = [top, bottom].map((x) => (x < 0n ? -x : x) / common);
  return Object.assign(new Fraction(0), { s: top !== 0n && top < 0n !== bottom < 0n ? -1n : 1n, n, d });
}

export const ZERO: Rational = rational(0);
export const ONE: Rational = rational(1);

export const numeratorOf = (x: Rational): bigint => x.s * x.n;
export const isZero = (x: Rational): boolean => x.n === 0n;
export const signOf = (x: Rational): number => (x.n === 0n ? 0 : Number(x.s));
export const sum = (terms: readonly Rational[]): Rational => terms.reduce((total, x) => total.add(x), ZERO);

/** Lehmer's algorithm: the quotients are found in doubles from the leading bits, and applied many at a time. */
export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [first < 0n ? -first : first, second < 0n ? -second : second];
  if (a < b) [a, b] = [b, a];
  let shift = b < LONG ? 0 : bitLength(a);
  while (b >= LONG) {
    for (let top = 0; top < 2 ** 48; ) {
      top = Number(a >> BigInt(shift));
      if (top < 2 ** 48) shift -= 49 - Math.ceil(Math.log2(top + 1));
    }
    let [x, y] = [Number(a >> BigInt(shift)), Number(b >> BigInt(shift))];
    let [p, q, r, s] = [1, 0, 0, 1];
    while (y + r > 0 && y + s > 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + s))) break;
      [p, q, r, s, x, y] = [r, s, p - quotient * r, q - quotient * s, y, x - quotient * y];
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
  }
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** Bits in |n|, rounded up to a multiple of four. */
export const bitLength = (n: bigint): number => (n < 0n ? -n : n).toString(16).length * 4;

const timesPowerOfTen = (n: bigint, exponent: number): Rational =>
  exponent >= 0 ? rational(n * 10n ** BigInt(exponent)) : rational(n, 10n ** BigInt(-exponent));

/** Reads an integer, `p/q`, or a decimal with an optional exponent, without loss. A root text gives 40 digits. */
export function parseRational(written: string): Rational {
  const text = withoutRoots(written);
  const fraction = /^([+-]?\d+)\/(\d+)$/.exec(text);
  if (fraction && BigInt(fraction[2]) !== 0n) return rational(BigInt(fraction[1]), BigInt(fraction[2]));
  const decimal = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,5}))?$/i.exec(text);
  if (!decimal) throw new RangeError(`"${text}" is not an integer, a fraction or a decimal`);
  const [, sign, whole, places, exponent = '0'] = decimal;
  return timesPowerOfTen(BigInt(`${sign}${whole}${places}`), Number(exponent) - places.length);
}

/** The value that a double holds, exactly. */
export function fromDouble(x: number): Rational {
  if (!Number.isFinite(x)) throw new RangeError(`${x} is not a finite number`);
  let [scaled, denominator] = [x, 1n];
  while (!Number.isInteger(scaled)) [scaled, denominator] = [scaled * 256, denominator * 256n];
  return rational(BigInt(scaled), denominator);
}

/** The double nearest to numerator/denominator, however long the two are. The denominator is positive. */
export function quotientToDouble(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  const size = numerator < 0n ? -numerator : numerator;
  const shift = 72 - bitLength(size) + bitLength(denominator);
  const [top, bottom] = shift >= 0 ? [size << BigInt(shift), denominator] : [size, denominator << BigInt(-shift)];
  // The lowest bit records a remainder, so that the one rounding in Number() is correct.
  const quotient = (top / bottom) | (top % bottom === 0n ? 0n : 1n);
  const half = Math.trunc(shift / 2);
  return (numerator < 0n ? -1 : 1) * Number(quotient) * 2 ** -half * 2 ** (half - shift);
}

export const toDouble = (x: Rational): number => quotientToDouble(numeratorOf(x), x.d);

export const formatFraction = (x: Rational): string => (x.d === 1n ? `${numeratorOf(x)}` : `${numeratorOf(x)}/${x.d}`);

/** |x| ≈ mantissa · 10^exponent, with a mantissa of exactly `digits` digits. */
function significand(x: Rational, digits: number): { mantissa: bigint; exponent: number } {
  const scaled = (exponent: number): bigint => {
    const power = 10n ** BigInt(Math.abs(exponent));
    const [top, bottom] = exponent < 0 ? [x.n * power, x.d] : [x.n, x.d * power];
    return (2n * top + bottom) / (2n * bottom);
  };
  let exponent = x.n.toString().length - x.d.toString().length - digits;
  while (scaled(exponent).toString().length > digits) exponent++;
  return { mantissa: scaled(exponent), exponent };
}

export function roundToDigits(x: Rational, digits: number): Rational {
  if (isZero(x)) return x;
  const { mantissa, exponent } = significand(x, digits);
  return timesPowerOfTen(x.s * mantissa, exponent);
}

/** A decimal of `digits` significant digits. Trailing zeros stay, since they say how well x is known. */
export function formatDecimal(x: Rational, digits: number): string {
  if (isZero(x)) return '0';
  const { mantissa, exponent } = significand(x, digits);
  const [sign, text, point] = [x.s < 0n ? '-' : '', mantissa.toString(), digits + exponent];
  if (point <= -8 || point >= digits) return `${sign}${text[0]}.${text.slice(1) || '0'}e${point - 1}`;
  return point <= 0 ? `${sign}0.${'0'.repeat(-point)}${text}` : `${sign}${text.slice(0, point)}.${text.slice(point)}`;
}

/** ⌊n^(1/degree)⌋. Newton's iterates fall monotonically from above, so the loop ends. */
export function integerRoot(n: bigint, degree: number): bigint {
  if (n < 0n) throw new RangeError('root of a negative number');
  if (n < 2n) return n;
  const k = BigInt(degree);
  let root = 1n << BigInt(Math.ceil(bitLength(n) / degree));
  for (;;) {
    const next = ((k - 1n) * root + n / root ** (k - 1n)) / k;
    if (next >= root) return root;
    root = next;
  }
}

/** x^(1/degree) for x ≥ 0: exact where the root is rational, and otherwise good to `digits` digits. */
export function nthRoot(x: Rational, degree: number, digits: number): { value: Rational; exact: boolean } {
  const k = BigInt(degree);
  const [top, bottom] = [integerRoot(numeratorOf(x), degree), integerRoot(x.d, degree)];
  if (top ** k === x.n && bottom ** k === x.d) return { value: rational(top, bottom), exact: true };
  const scale = 10n ** BigInt(digits + 2 + Math.ceil(x.d.toString().length / degree));
  const value = rational(integerRoot((x.n * scale ** k) / x.d, degree), scale);
  return { value: roundToDigits(value, digits), exact: false };
}

/** The first continued-fraction convergent within `tolerance` of x. The last convergent is x itself. */
export function convergentWithin(x: Rational, tolerance: Rational): Rational {
  let [top, bottom] = [x.n, x.d];
  let [p, q, pBefore, qBefore] = [1n, 0n, 0n, 1n];
  for (;;) {
    const term = top / bottom;
    [p, q, pBefore, qBefore] = [term * p + pBefore, term * q + qBefore, p, q];
    [top, bottom] = [bottom, top % bottom];
    // |x − p/q| = bottom/(q · x.d)
    if (bottom * tolerance.d <= tolerance.n * q * x.d) return rational(x.s * p, q);
  }
}

/** Σ a√n · 2^bits for the numerator of x, within one unit for each term. */
export const scaledRootSum = ({ terms }: RootSum, bits: number): bigint =>
  [...terms].reduce(
    (total, [n, a]) => total + (a < 0n ? -1n : 1n) * integerRoot((a * a * n) << BigInt(2 * bits), 2),
    0n,
  );

/** Terms that cancel beyond this many bits are taken to add up to 0. */
const DEEPEST_CANCELLATION = 1 << 16;

/** The value of x to `digits` significant digits. */
export function valueOfRoots(x: RootSum, digits: number): Rational {
  for (let bits = 8 * digits; bits < DEEPEST_CANCELLATION; bits *= 2) {
    const top = scaledRootSum(x, bits);
    if (bitLength(top) > 4 * digits + 32) return roundToDigits(rational(top, x.denominator << BigInt(bits)), digits);
  }
  return ZERO;
}

/** The digits that a root text gives to whatever computes with fractions. */
export const ROOT_TEXT_DIGITS = 40;

/** The decimal that stands for a root text. Any other text is returned as it is. */
export const withoutRoots = (text: string): string =>
  hasRoots(text) ? formatDecimal(valueOfRoots(parseRootText(text), ROOT_TEXT_DIGITS), ROOT_TEXT_DIGITS) : text;
