import {
  convergentWithin,
  formatFraction,
  type Rational,
  rational,
  roundToDigits,
  toDouble,
} from '../exact/rational.js';
import { largestUncertainty } from './precision.js';
import { decimalText, type RungeKuttaTableau } from './tableau.js';

/** Irrational coefficients are derived at this precision, well above the 40 digits that are stored. */
export const WORKING_DIGITS = 90;

export const toWorkingPrecision = (x: Rational): Rational => roundToDigits(x, WORKING_DIGITS);

/** A fraction with a denominator of at most `digits` digits that meets x to `places` places, or else 40 digits of x. */
export function shortOrDecimal(x: Rational, places: number, digits = 9): string {
  const near = convergentWithin(x, rational(1n, 10n ** BigInt(places)));
  return near.d < 10n ** BigInt(digits) ? formatFraction(near) : decimalText(x);
}

/** The text of a value that is known to working precision. */
export const textOfComputed = (x: Rational): string => shortOrDecimal(x, 70, 15);

/** The text of a value derived from 40-digit coefficients. What is left of a zero is written as 0. */
export function textOfDerived(x: Rational): string {
  if (x.d < 10n ** 9n) return formatFraction(x);
  return Math.abs(toDouble(x)) < 1e-34 ? '0' : decimalText(x);
}

/** How to carry and write values that are derived from a corrector's coefficients. */
export interface DerivedPrecision {
  round(x: Rational): Rational;
  text(x: Rational): string;
}

/** Exact for a rational corrector, unless the derivation itself is `irrational`; otherwise 40 digits. */
export const derivedPrecision = (corrector: RungeKuttaTableau, irrational = false): DerivedPrecision =>
  !irrational && largestUncertainty(corrector) === 0
    ? { round: (x) => x, text: formatFraction }
    : { round: toWorkingPrecision, text: textOfDerived };
