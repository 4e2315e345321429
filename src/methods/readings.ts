import { must } from '../base/checks.js';
import { parseRational, type Rational, rational } from '../exact/rational.js';
import { hasRoots } from '../exact/root-text.js';
import {
  coefficientTexts,
  digitsOf,
  type ErrorOf,
  isDecimal,
  isSimple,
  LONG,
  ofDecimals,
  roundedIn,
  SIMPLE_DENOMINATOR,
  type Style,
  sizeOf,
  styleOfMethod,
  TELLING,
  uncertaintyOf,
  unitAt,
  withSummedNodes,
} from './precision.js';
import type { Tableau } from './tableau.js';

/** One way to read the coefficients of a method. */
export interface Reading {
  /** Completes "the coefficients are read as". */
  description: string;
  errorOf: ErrorOf;
  /** Whether it is likely even where no residual shows it. */
  isLikely?: boolean;
}

export const UNCERTAINTY: ReturnType<typeof must> = must(
  'a number from 0 to 0.01',
  (x) => typeof x === 'number' && x >= 0 && x <= 0.01,
);

/** What a program can lose in computing a tableau, as in solving a Vandermonde system: 16,000 roundings. */
const COMPUTED_ERROR = 2 ** 14 * Number.EPSILON;
/** A fraction with a denominator q from this on may stand for a number up to `FRACTION_ERROR`/q² away. */
const LONG_DENOMINATOR = 100_000n;
const FRACTION_ERROR = 1e3;
/** Fractions with smaller denominators are never doubted. */
const DOUBTED_DENOMINATOR = 100n;
/** Fewer digits than this are not taken for a rounding. */
const FEWEST_DIGITS = 3;

export const shownError = (x: number): string => x.toExponential(0);

const denominatorOf = (text: string): bigint => (isDecimal(text) || hasRoots(text) ? 1n : parseRational(text).d);

export const AS_TYPED: Reading = { description: 'exact', errorOf: ofDecimals(() => 0) };

/** Every coefficient that is written as a decimal or a fraction has this error. */
export function statedReading(error: number): Reading {
  const errorOf = (text: string): number =>
    /^[+-]?\d+$/.test(text) || hasRoots(text) ? AS_TYPED.errorOf(text) : error;
  return error === 0 ? AS_TYPED : { description: `good to ${Number(error.toPrecision(2))}`, errorOf };
}

function describeStyle({ kind, places, significant }: Style): string {
  if (kind === 'places') return `rounded to ${places} places`;
  if (kind === 'significant') return `rounded to ${significant} significant digits`;
  return {
    exact: 'exact',
    doubles: 'doubles',
    singles: 'single-precision numbers',
    mixed: 'each rounded to its own last digit',
  }[kind];
}

/** Such as 0.2500001 or 0.4999: the units in the last place by which a decimal misses a far simpler one, or else 0. */
function nearMiss(text: string): number {
  const unit = 10n ** BigInt(Math.max(digitsOf(text).places, 0));
  const isFarSimpler = ({ d }: Rational): boolean => 500n * d <= unit && d <= SIMPLE_DENOMINATOR;
  return [1, -1, 2, -2].find((units) => isFarSimpler(parseRational(text).sub(rational(units, unit)))) ?? 0;
}

/** Rounding seldom leaves nothing but near misses, and cutting off leaves none above: they are changes on purpose. */
function seemsDeliberate(decimals: string[]): boolean {
  const misses = decimals.filter((text) => !isSimple(text)).map((text) => nearMiss(text.replace('-', '')));
  return misses.every((units) => units !== 0) && misses.some((units) => units > 0);
}

/** The readings that the texts alone suggest. */
export interface Candidates {
  /** The tightest that is likely. */
  first: Reading;
  /** A looser one that takes its place if it shows a higher order, such as the errors that a program leaves. */
  computed?: Reading;
  /** Less likely ones, which count only as alternatives. */
  unlikely: Reading[];
  /** Whether the coefficients are short enough to be meant exactly as they stand. */
  mayBeExact: boolean;
}

function computedReading(method: Tableau, style: Style, rounded: ErrorOf): Reading | undefined {
  const hasLongFractions = coefficientTexts(method).some((text) => denominatorOf(text) >= LONG_DENOMINATOR);
  const areDoubles = style.doubleScale > 0 && style.significant >= LONG;
  if (!areDoubles && !hasLongFractions) return undefined;
  const added = (text: string): number => {
    if (isDecimal(text)) return areDoubles ? COMPUTED_ERROR * Math.max(sizeOf(text), style.doubleScale) : 0;
    const q = denominatorOf(text);
    if (q < LONG_DENOMINATOR) return 0;
    return Math.max(Math.min(FRACTION_ERROR / Number(q) ** 2, COMPUTED_ERROR), Number.MIN_VALUE);
  };
  const parts = [
    areDoubles && 'doubles that a program computed',
    hasLongFractions && 'fractions that only approximate',
  ];
  return {
    description: parts.filter(Boolean).join(', and '),
    isLikely: true,
    errorOf: (text) => Math.max(rounded(text), added(text)),
  };
}

export function candidatesOf(method: Tableau): Candidates {
  if (method.uncertainty !== undefined) {
    const first = { description: statedReading(method.uncertainty).description, errorOf: uncertaintyOf(method) };
    return { first, unlikely: [], mayBeExact: false };
  }
  const style = styleOfMethod(method);
  const reading = (description: string, errorOf: ErrorOf): Reading => ({
    description,
    errorOf: withSummedNodes(method, errorOf),
  });
  const rounded = reading(describeStyle(style), uncertaintyOf(method));
  const computed = computedReading(method, style, rounded.errorOf);
  const decimals = coefficientTexts(method).filter(isDecimal);
  const mayBeExact = style.significant <= TELLING;
  if (style.significant < FEWEST_DIGITS) return { first: rounded, computed, unlikely: [], mayBeExact };

  const ownDigits = (text: string): number => {
    const { significant, places } = digitsOf(text);
    return Math.max(roundedIn(style, text), significant >= TELLING && !isSimple(text) ? unitAt(places) : 0);
  };
  if (style.kind === 'exact' || (style.doubleScale > 0 && style.kind !== 'doubles' && seemsDeliberate(decimals))) {
    const short = reading(describeStyle({ ...style, kind: 'places' }), ofDecimals(ownDigits));
    // All may be simple by chance, as 0.3536 = 221/625 is.
    if (style.kind === 'exact' && style.significant > FEWEST_DIGITS && !computed) {
      return { first: AS_TYPED, computed: short, unlikely: [], mayBeExact };
    }
    return { first: AS_TYPED, computed, unlikely: [short], mayBeExact };
  }
  const each = reading(describeStyle({ ...style, kind: 'mixed' }), ofDecimals(ownDigits));
  return { first: rounded, computed, unlikely: [each], mayBeExact };
}

/** Whatever is not plainly exact has at least this error. Nothing where all is plainly exact. */
export function approximateReading(method: Tableau, error: number, base: Reading): Reading | undefined {
  const isDoubted = (text: string): boolean =>
    isDecimal(text) ? !isSimple(text) : denominatorOf(text) > DOUBTED_DENOMINATOR;
  if (!coefficientTexts(method).some(isDoubted)) return undefined;
  return {
    description: `good to ${shownError(error)} only`,
    errorOf: (text) => Math.max(base.errorOf(text), isDoubted(text) ? error : 0),
  };
}

/** The errors that stability allows for: those of the reading that was taken, and of any other that is likely. */
export const likelyErrors = (readings: readonly Reading[]): ErrorOf =>
  widestOf(readings.filter(({ isLikely }, i) => i === 0 || isLikely));

/** The errors that cover all of these readings. */
export const widestOf =
  (readings: readonly Reading[]): ErrorOf =>
  (text) =>
    Math.max(...readings.map(({ errorOf }) => errorOf(text)));
