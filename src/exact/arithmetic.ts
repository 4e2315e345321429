import type { Budget } from './budget.js';
import { absolute, longest, signOfInteger } from './polynomial.js';
import { isZero, numeratorOf, type Rational, rational, signOf } from './rational.js';

/** Thrown where a divisor may be 0. */
export class Imprecise extends Error {
  override readonly name: string = 'Imprecise';
}

/** The four operations on some kind of number, so that one algorithm runs on fractions and on intervals. */
export interface Arithmetic<Value> {
  of(x: Rational): Value;
  add(x: Value, y: Value): Value;
  subtract(x: Value, y: Value): Value;
  multiply(x: Value, y: Value): Value;
  divide(x: Value, y: Value): Value;
  /** Whether it is 0 for certain. */
  isZero(x: Value): boolean;
  /** 1 or −1 where that is certain, and otherwise 0. */
  sign(x: Value): number;
}

/** For algorithms whose divisions leave no remainder. */
export const INTEGERS: Arithmetic<bigint> = {
  of: numeratorOf,
  add: (x, y) => x + y,
  subtract: (x, y) => x - y,
  multiply: (x, y) => x * y,
  divide: (x, y) => x / y,
  isZero: (x) => x === 0n,
  sign: signOfInteger,
};

export function rationalArithmetic(budget: Budget): Arithmetic<Rational> {
  const reduced = (top: bigint, bottom: bigint): Rational => {
    if (bottom === 0n) throw new Imprecise('a divisor is 0');
    const bits = longest([top, bottom]);
    budget.sums(20 + bits / 2, bits);
    return rational(top, bottom);
  };
  return {
    of: (x) => x,
    add: (x, y) => reduced(numeratorOf(x) * y.d + numeratorOf(y) * x.d, x.d * y.d),
    subtract: (x, y) => reduced(numeratorOf(x) * y.d - numeratorOf(y) * x.d, x.d * y.d),
    multiply: (x, y) => reduced(numeratorOf(x) * numeratorOf(y), x.d * y.d),
    divide: (x, y) => reduced(numeratorOf(x) * y.d, x.d * numeratorOf(y)),
    isZero,
    sign: signOf,
  };
}

/** The numbers within `radius` of `middle`, both in units of 2^−bits. */
export interface Interval {
  middle: bigint;
  radius: bigint;
}

/** Fixed-point intervals. Every result contains all the values that its operands allow. */
export class IntervalArithmetic implements Arithmetic<Interval> {
  readonly bits: number;
  private readonly shift: bigint;
  private readonly budget: Budget;

  constructor(bits: number, budget: Budget) {
    this.bits = bits;
    this.shift = BigInt(bits);
    this.budget = budget;
  }

  of(x: Rational): Interval {
    const scaled = numeratorOf(x) << this.shift;
    return { middle: scaled / x.d, radius: scaled % x.d === 0n ? 0n : 1n };
  }

  around(x: Rational, distance: Rational): Interval {
    const [centre, spread] = [this.of(x), this.of(distance)];
    return { middle: centre.middle, radius: centre.radius + spread.middle + spread.radius };
  }

  add(x: Interval, y: Interval): Interval {
    return { middle: x.middle + y.middle, radius: x.radius + y.radius };
  }

  subtract(x: Interval, y: Interval): Interval {
    return { middle: x.middle - y.middle, radius: x.radius + y.radius };
  }

  multiply(x: Interval, y: Interval): Interval {
    if (this.isZero(x)) return x;
    if (this.isZero(y)) return y;
    this.budget.products(8, this.bits);
    const spread = (absolute(x.middle) + x.radius) * y.radius + absolute(y.middle) * x.radius;
    return { middle: (x.middle * y.middle) >> this.shift, radius: (spread >> this.shift) + 2n };
  }

  divide(x: Interval, y: Interval): Interval {
    const size = absolute(y.middle);
    if (size <= y.radius) throw new Imprecise('a divisor may be 0');
    if (this.isZero(x)) return x;
    const spread = (x.radius * size + absolute(x.middle) * y.radius) << this.shift;
    return { middle: (x.middle << this.shift) / y.middle, radius: spread / (size * (size - y.radius)) + 2n };
  }

  isZero(x: Interval): boolean {
    return x.middle === 0n && x.radius === 0n;
  }

  sign(x: Interval): number {
    return x.middle > x.radius ? 1 : -x.middle > x.radius ? -1 : 0;
  }
}
