import { convergentWithin, formatFraction, type Rational, rational, roundToDigits } from '../exact/rational.js';
import { decimalText } from './tableau.js';

/** Irrational coefficients are derived at this precision, well above the 40 digits that are stored. */
export const WORKING_DIGITS = 90;

const NOISE = rational(1n, 10n ** 70n);

export const toWorkingPrecision = (x: Rational): Rational => roundToDigits(x, WORKING_DIGITS);

/** The text of a value known to working precision: a short fraction where it meets one to 70 places, else 40 digits. */
export function textOfComputed(x: Rational): string {
  const near = convergentWithin(x, NOISE);
  return near.d < 10n ** 15n ? formatFraction(near) : decimalText(x);
}
