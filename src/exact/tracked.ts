import { bitLength, isZero, nthRoot, ONE, type Rational, roundToDigits, signOf, toDouble, ZERO } from './rational.js';
import { circular, pi } from './trigonometry.js';

/** An expression that is malformed, undefined or too large. The message continues a sentence about it. */
export class ExpressionError extends Error {
  override readonly name: string = 'ExpressionError';
}

export const MAX_DIGITS = 2000;
export const MAX_EXPONENT = 1000;

const CARRIED_DIGITS = 180;
const ROUNDING = 10 ** (1 - CARRIED_DIGITS);
const MAX_BITS = (MAX_DIGITS + MAX_EXPONENT) * Math.log2(10) + 8;
const MAX_ROOT = 64n;

/** A value with an estimate of its relative error, which is 0 as long as only rational operations have made it. */
export interface Tracked {
  value: Rational;
  error: number;
}

export const exactly = (value: Rational): Tracked => ({ value, error: 0 });

const sizeOf = (x: Rational): number => Math.max(bitLength(x.n), bitLength(x.d));
const tooLarge = (): Error => new ExpressionError(`needs more than ${MAX_DIGITS} digits, which is the limit`);

function settle(value: Rational, error: number): Tracked {
  // What is left of a sum whose digits have all cancelled is rounding noise.
  if (isZero(value) || error > 1e-10) return exactly(ZERO);
  const rounded = error === 0 ? value : roundToDigits(value, CARRIED_DIGITS);
  if (sizeOf(rounded) > MAX_BITS) throw tooLarge();
  return { value: rounded, error: error === 0 ? 0 : error + ROUNDING };
}

export const negate = ({ value, error }: Tracked): Tracked => ({ value: value.neg(), error });
export const times = (x: Tracked, y: Tracked): Tracked => settle(x.value.mul(y.value), x.error + y.error);

export function plus(x: Tracked, y: Tracked): Tracked {
  const total = x.value.add(y.value);
  if (isZero(total)) return exactly(ZERO);
  const share = ({ value, error }: Tracked): number =>
    error === 0 ? 0 : Math.max(error * Math.abs(toDouble(value.div(total))), ROUNDING);
  return settle(total, share(x) + share(y));
}

export function divide(x: Tracked, y: Tracked): Tracked {
  if (isZero(y.value)) throw new ExpressionError('divides by zero');
  return settle(x.value.div(y.value), x.error + y.error);
}

function root(x: Tracked, degree: bigint): Tracked {
  if (degree > MAX_ROOT) throw new ExpressionError(`takes a root of degree above ${MAX_ROOT}, which is the limit`);
  if (signOf(x.value) < 0) {
    if (degree % 2n === 0n) throw new ExpressionError('takes the root of a negative number');
    return negate(root(negate(x), degree));
  }
  const { value, exact } = nthRoot(x.value, Number(degree), CARRIED_DIGITS);
  return settle(value, x.error + (exact ? 0 : ROUNDING));
}

export function power(base: Tracked, { value: exponent, error }: Tracked): Tracked {
  if (error > 0) throw new ExpressionError('has an irrational exponent');
  if (exponent.n > MAX_EXPONENT) throw new ExpressionError(`has an exponent beyond ±${MAX_EXPONENT}, the limit`);
  let factor = exponent.d === 1n ? base : root(base, exponent.d);
  if (factor.error === 0 && (sizeOf(factor.value) - 4) * Number(exponent.n) > MAX_BITS) throw tooLarge();
  let result = exactly(ONE);
  for (let left = exponent.n; left > 0n; left >>= 1n) {
    if (left & 1n) result = times(result, factor);
    if (left > 1n) factor = times(factor, factor);
  }
  return exponent.s < 0n ? divide(exactly(ONE), result) : result;
}

export const piConstant = (): Tracked => settle(pi(CARRIED_DIGITS), ROUNDING);

export function sineOrCosine(name: 'sin' | 'cos', x: Tracked): Tracked {
  const size = Math.abs(toDouble(x.value));
  if (!(size <= 1e6)) throw new ExpressionError(`takes ${name} of a number beyond 10⁶`);
  if (isZero(x.value)) return exactly(name === 'sin' ? ZERO : ONE);
  const value = circular(name, x.value, CARRIED_DIGITS);
  return settle(value, (size * x.error + ROUNDING) / Math.abs(toDouble(value)));
}
