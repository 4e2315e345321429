import { fromDouble, parseRational, type Rational, toDouble } from '../../exact/rational.js';

const MOST_DIGITS = 15;

/** The next decimal of so many significant digits above x > 0 (direction 1) or below it (−1), or x if it is one. */
export function outward(x: Rational | number, digits: number, direction: 1 | -1): Rational {
  const value = typeof x === 'number' ? fromDouble(x) : x;
  if (value.n === 0n) return value;
  const unit = parseRational(`1e${Math.floor(Math.log10(toDouble(value))) + 1 - Math.min(digits, MOST_DIGITS)}`);
  return value.div(unit)[direction > 0 ? 'ceil' : 'floor']().mul(unit);
}

/** Enough digits that rounding a bound takes about a hundredth of this gap. */
export const digitsFor = (gap: number): number => 3 + Math.ceil(-Math.log10(gap) - 1e-9);

/** A double that is surely no less than x ≥ 0. */
export const doubleAbove = (x: Rational): number => toDouble(x) * (1 + 2 ** -50);

/** 1 − gap, exactly, for the gap as it is written. */
export const complementOf = (gap: number): Rational => parseRational(String(gap)).neg().add(1);
