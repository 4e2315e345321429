import type { Budget } from './budget.js';
import { absolute, longest, signOfInteger } from './polynomial.js';
import { isZero, numeratorOf, type Rational, rational, scaledRootSum, signOf } from './rational.js';
import { rationalOf, type Surd, surdOf, surdProduct, surdQuotient, surdSign, surdSum } from './surd.js';

/** Thrown where a divisor may be 0. */
export class Imprecise extends Error {
  override readonly name: string = 'Imprecise';
}

/** Whether the check passes. It does not where the intervals are too wide to carry it out. */
export function passes(check: () => boolean): boolean {
  try {
    return check();
  } catch (error) {
    if (error instanceof Imprecise) return false;
    throw error;
  }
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

/** An arithmetic that holds square roots as well. */
export interface RootArithmetic<Value> extends Arithmetic<Value> {
  ofSurd(x: Surd): Value;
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
    budget.divisors(1, longest([top, bottom]));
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

/** Exact arithmetic on fractions and their square roots. */
export function surdArithmetic(budget: Budget): RootArithmetic<Surd> {
  const bitsOf = ({ terms, denominator }: Surd): number => longest([denominator, ...terms.values()]);
  const paid = (x: Surd, y: Surd, products: number): Surd => {
    const [bits, otherBits] = [bitsOf(x), bitsOf(y)];
    budget.products(products, bits, otherBits);
    budget.sums(20 + 8 * products, 0);
    if (x.denominator > 1n || y.denominator > 1n) budget.divisors(1, bits + otherBits);
    return x;
  };
  const multiply = (x: Surd, y: Surd): Surd =>
    x.terms.size === 0 ? x : y.terms.size === 0 ? y : surdProduct(paid(x, y, x.terms.size * y.terms.size), y);
  const sum = (x: Surd, y: Surd, sign: bigint): Surd =>
    y.terms.size === 0
      ? x
      : surdSum(paid(x, y, x.denominator === y.denominator ? 0 : x.terms.size + y.terms.size), y, sign);
  return {
    of: surdOf,
    ofSurd: (x) => x,
    add: (x, y) => sum(x, y, 1n),
    subtract: (x, y) => sum(x, y, -1n),
    multiply,
    divide(x, y) {
      if (y.terms.size === 0) throw new Imprecise('a divisor is 0');
      return surdQuotient(x, y, multiply);
    },
    isZero: (x) => x.terms.size === 0,
    sign(x) {
      budget.products(100 * x.terms.size, 2 * bitsOf(x));
      return surdSign(x);
    },
  };
}

/** The numbers within `radius` of `middle`, both in units of 2^−bits. */
export interface Interval {
  middle: bigint;
  radius: bigint;
}

/** Fixed-point intervals. Every result contains all the values that its operands allow. */
export class IntervalArithmetic implements RootArithmetic<Interval> {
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

  ofSurd(x: Surd): Interval {
    const fraction = rationalOf(x);
    return fraction
      ? this.of(fraction)
      : { middle: scaledRootSum(x, this.bits) / x.denominator, radius: BigInt(x.terms.size + 1) };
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
