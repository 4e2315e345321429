import { longest } from './polynomial.js';
import {
  bitLength,
  isZero,
  nthRoot,
  ONE,
  type Rational,
  roundToDigits,
  signOf,
  toDouble,
  valueOfRoots,
  ZERO,
} from './rational.js';
import {
  independentRoots,
  MAX_INDEPENDENT_ROOTS,
  rationalOf,
  type Surd,
  squareRoot,
  surdOf,
  surdProduct,
  surdQuotient,
  surdSum,
} from './surd.js';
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
/** A sum of roots with more terms or bits than these goes on as a decimal. */
const [MAX_TERMS, MAX_ROOT_BITS] = [2 ** MAX_INDEPENDENT_ROOTS, 2000];

/** A value with an estimate of its relative error, which is 0 as long as only rational operations have made it. */
export interface Tracked {
  value: Rational;
  error: number;
  /** The exact value, where it is irrational and a sum of square roots. */
  roots?: Surd;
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

function fromRoots(roots: Surd | undefined): Tracked | undefined {
  if (!roots) return undefined;
  const fraction = rationalOf(roots);
  if (fraction) return settle(fraction, 0);
  if (roots.terms.size > MAX_TERMS || longest([...roots.terms.values(), roots.denominator]) > MAX_ROOT_BITS)
    return undefined;
  return { ...settle(valueOfRoots(roots, CARRIED_DIGITS), ROUNDING), roots };
}

/** The exact result, where one operand has square roots and the other is exact too. */
function withRoots(x: Tracked, y: Tracked, operate: (x: Surd, y: Surd) => Surd | undefined): Tracked | undefined {
  if (!x.roots && !y.roots) return undefined;
  const [left, right] = [x, y].map(({ value, error, roots }) => (error === 0 ? surdOf(value) : roots));
  return left && right && fromRoots(operate(left, right));
}

export const negate = ({ value, error, roots }: Tracked): Tracked => ({
  value: value.neg(),
  error,
  roots: roots && surdSum(surdOf(ZERO), roots, -1n),
});

export const times = (x: Tracked, y: Tracked): Tracked =>
  withRoots(x, y, surdProduct) ?? settle(x.value.mul(y.value), x.error + y.error);

export function plus(x: Tracked, y: Tracked): Tracked {
  const exact = withRoots(x, y, surdSum);
  if (exact) return exact;
  const total = x.value.add(y.value);
  if (isZero(total)) return exactly(ZERO);
  const share = ({ value, error }: Tracked): number =>
    error === 0 ? 0 : Math.max(error * Math.abs(toDouble(value.div(total))), ROUNDING);
  return settle(total, share(x) + share(y));
}

export function divide(x: Tracked, y: Tracked): Tracked {
  if (isZero(y.value)) throw new ExpressionError('divides by zero');
  const quotient = (top: Surd, bottom: Surd): Surd | undefined =>
    independentRoots([bottom]) <= MAX_INDEPENDENT_ROOTS ? surdQuotient(top, bottom) : undefined;
  return withRoots(x, y, quotient) ?? settle(x.value.div(y.value), x.error + y.error);
}

function root(x: Tracked, degree: bigint): Tracked {
  if (degree > MAX_ROOT) throw new ExpressionError(`takes a root of degree above ${MAX_ROOT}, which is the limit`);
  if (signOf(x.value) < 0) {
    if (degree % 2n === 0n) throw new ExpressionError('takes the root of a negative number');
    return negate(root(negate(x), degree));
  }
  const surd = degree === 2n && x.error === 0 && fromRoots(squareRoot(x.value));
  if (surd) return surd;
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
