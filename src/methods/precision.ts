import { convergentWithin, fromDouble, parseRational, type Rational, toDouble } from '../exact/rational.js';
import type { Tableau } from './tableau.js';

/** A decimal with this many significant digits says by itself how well it is known. */
const TELLING_DIGITS = 6;
/** A short decimal with a denominator up to this, such as 0.25 or 0.261, is meant exactly. */
const SIMPLE_DENOMINATOR = 1024n;
/** Decimals of up to 17 digits have usually been through double arithmetic, which costs a few units of rounding. */
const DOUBLE_ERROR = 8 * Number.EPSILON;

interface Digits {
  significant: number;
  /** Just under a unit in the last place: it covers rounding and cutting off, but 0.4999 is never 1/2. */
  unit: number;
}

export const isDecimal = (text: string): boolean => /[.e]/i.test(text);

function digitsOf(text: string): Digits {
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  const places = mantissa.split('.')[1]?.length ?? 0;
  return {
    significant: mantissa.replace(/\D/g, '').replace(/^0+/, '').length,
    unit: 0.999 * 10 ** (Number(exponent) - places),
  };
}

const isMeantExactly = (text: string): boolean => !isDecimal(text) || parseRational(text).d <= SIMPLE_DENOMINATOR;

/** The coefficients that define the method, without those of its iteration. */
export function coefficientTexts(method: Tableau): string[] {
  const { c, A } = method.exact;
  if (method.kind === 'block') return [c, A, method.exact.B, method.exact.D].flat(2);
  return [c, A, method.exact.b, method.exact.d ?? []].flat(2);
}

/**
 * A bound on the absolute error of any one of `texts`, which belong together. Integers, fractions and simple
 * decimals have none. A long decimal is good to a unit in its last place. A short one among long ones has lost its
 * trailing zeros, and is taken to be as good as they are.
 */
export function uncertaintyAmong(texts: readonly string[]): (text: string) => number {
  const approximate = texts.filter((text) => !isMeantExactly(text));
  const digits = approximate.map(digitsOf);
  const telling = digits.filter(({ significant }) => significant >= TELLING_DIGITS);
  const shared = telling.length > 0 ? telling.reduce((unit, d) => Math.max(unit, d.unit), 0) : Infinity;
  const finest = digits.reduce((unit, d) => Math.min(unit, d.unit), Infinity);
  const throughDoubles = digits.every(({ significant }) => significant <= 17);
  const largest = approximate.reduce((size, text) => Math.max(size, Math.abs(toDouble(parseRational(text)))), 0);
  return (text) => {
    if (isMeantExactly(text)) return 0;
    const { significant, unit } = digitsOf(text);
    const own = significant >= TELLING_DIGITS ? unit : Math.min(unit, telling.length > 0 ? shared : finest);
    return Math.max(own, throughDoubles ? DOUBLE_ERROR * largest : Number.MIN_VALUE);
  };
}

/** A bound on the absolute error of a coefficient of this method, given as its text in `exact`. */
export function uncertaintyOf(method: Tableau): (text: string) => number {
  const { uncertainty } = method;
  if (uncertainty === undefined) return uncertaintyAmong(coefficientTexts(method));
  return (text) => (isDecimal(text) ? uncertainty : 0);
}

/** The largest error of any coefficient; 0 for a rational method. */
export function largestUncertainty(method: Tableau): number {
  const uncertainty = uncertaintyOf(method);
  return coefficientTexts(method).reduce((largest, text) => Math.max(largest, uncertainty(text)), 0);
}

/** A fraction this much shorter than the digits could give by chance is taken to be what a decimal stands for. */
const COINCIDENCE = 1e-3;

/** The short fraction that a decimal with this error stands for, if one does. */
export function shortFraction(text: string, error: number): Rational | undefined {
  if (error === 0) return parseRational(text);
  const near = convergentWithin(parseRational(text), fromDouble(error));
  return Number(near.d) ** 2 * error <= COINCIDENCE ? near : undefined;
}
