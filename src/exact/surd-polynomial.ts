import type { Algebra } from './algebra.js';
import type { Budget } from './budget.js';
import { overCommonDenominator } from './matrix.js';
import type { Polynomial } from './polynomial.js';
import { middleOf, negativeStretches, type Stretch, stretchesBetweenRoots } from './positivity.js';
import { type Rational, rational, valueOfRoots } from './rational.js';
import { conjugate, radicandsOf, rationalOf, type Surd, splittingFactor } from './surd.js';

export const ROUNDED_DIGITS = 60;
const SLACK = rational(1n, 10n ** BigInt(ROUNDED_DIGITS - 2));

const cleared = (p: Rational[]): Polynomial => overCommonDenominator([p]).rows[0];

/** A positive multiple of an integer polynomial close to p. With `side` −1 or 1 it lies below or above p for x > 0. */
export const roundedPolynomial = (p: readonly Surd[], side = 0): Polynomial =>
  cleared(p.map((x) => valueOfRoots(x, ROUNDED_DIGITS)).map((x) => x.add(x.abs().mul(SLACK).mul(side))));

/** The product of the conjugates of p: an integer polynomial with the roots of p among its own. */
function normOf(algebra: Algebra<Surd>, p: Surd[]): Polynomial {
  const radicands = p.flatMap(radicandsOf);
  if (radicands.length === 0) return cleared(p.map((x) => rationalOf(x) as Rational));
  const factor = splittingFactor(radicands);
  const other = p.map((x) => conjugate(x, factor));
  return normOf(algebra, algebra.times(p, other));
}

/**
 * Stretches of x > 0 on which p < 0. None means p ≥ 0 for all x ≥ 0. Close bounds decide unless p touches 0; then
 * p keeps its sign between the roots of its norm, and is tested once in each gap.
 */
export function negativeStretchesOf(algebra: Algebra<Surd>, p: Surd[], budget: Budget): Stretch[] {
  if (negativeStretches(roundedPolynomial(p, -1), budget).length === 0) return [];
  const certain = negativeStretches(roundedPolynomial(p, 1), budget);
  if (certain.length > 0) return certain;
  const { numbers } = algebra;
  return stretchesBetweenRoots(normOf(algebra, p), budget).filter(
    (gap) => numbers.sign(algebra.valueAt(p, numbers.of(middleOf(gap)))) < 0,
  );
}

export function divided(algebra: Algebra<Surd>, p: Surd[], q: Surd[]): { quotient: Surd[]; remainder: Surd[] } {
  const { numbers, zero, one } = algebra;
  const inverse = numbers.divide(one, q[q.length - 1]);
  const quotient: Surd[] = new Array(Math.max(0, p.length - q.length + 1)).fill(zero);
  let remainder = p;
  while (remainder.length >= q.length) {
    const power = remainder.length - q.length;
    quotient[power] = numbers.multiply(remainder[remainder.length - 1], inverse);
    const term = [...new Array(power).fill(zero), algebra.negative(quotient[power])];
    remainder = algebra.combination([remainder, [one]], [term, q]);
  }
  return { quotient, remainder };
}

/** The denominator of P/Q in lowest terms, by Euclid's algorithm. It has the value of Q at 0, which is not 0. */
export function reducedDenominator(algebra: Algebra<Surd>, P: Surd[], Q: Surd[]): Surd[] {
  let [common, next] = [Q, P];
  while (next.length > 0) [common, next] = [next, divided(algebra, common, next).remainder];
  return algebra.times(divided(algebra, Q, common).quotient, [common[0]]);
}
