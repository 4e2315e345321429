import { convergentWithin, fromDouble, parseRational } from '../../exact/rational.js';
import { hasRoots } from '../../exact/root-text.js';
import { sumOfTexts } from '../../exact/surd.js';
import { coefficientTexts, digitsOf, type ErrorOf, isDecimal, largestError, unitAt } from '../../methods/precision.js';
import { DOUBTED_DENOMINATOR, type Reading, widestOf } from '../../methods/readings.js';
import { numberOf, type Tableau } from '../../methods/tableau.js';
import type { ReadingReport } from '../rounding/evidence.js';
import type { Claim } from './claim.js';

/** A best approximation with the denominator q misses by less than 1/q², or a few times that between convergents. */
const CONVERGENT_ERROR = 10;

/** The largest error of a coefficient. Square roots have none. */
export const largestRounding = (method: Tableau, errorOf: ErrorOf): number =>
  largestError(method, (text) => (hasRoots(text) ? 0 : errorOf(text)));

/** Whether the first sum may equal the second within the errors. */
export function mayEqual(errorOf: ErrorOf, left: string[], right: string[]): boolean {
  const difference = sumOfTexts(left, right);
  const error = [...left, ...right].reduce((sum, text) => sum + errorOf(text), 0);
  return difference === '0' || (error > 0 && Math.abs(numberOf(difference)) <= error);
}

/** A program that approximates by fractions writes no roots, and seldom a round denominator as in 1/3 + 1/10⁶. */
const isMeantExactly = (text: string): boolean =>
  hasRoots(text) || (!isDecimal(text) && parseRational(text).d % 1000n === 0n);

/**
 * The errors that a refutation must allow for: those of every plausible reading. Where the likeliest is that all is
 * exact, near misses of short fractions may be deliberate. Then only the last digit of a decimal is in doubt, and the last step of the
 * continued fraction that may have given a fraction.
 */
export function doubtOf(method: Tableau, readings: readonly Reading[]): ErrorOf {
  const widest = widestOf(readings);
  const isNearMiss = (text: string): boolean =>
    hasRoots(text) ||
    widest(text) === 0 ||
    convergentWithin(parseRational(text), fromDouble(widest(text))).d <= DOUBTED_DENOMINATOR;
  if (largestRounding(method, readings[0].errorOf) > 0 || !coefficientTexts(method).every(isNearMiss)) return widest;
  const areFractionsExact = coefficientTexts(method).some(isMeantExactly);
  return (text) => {
    if (isDecimal(text)) return Math.min(widest(text), unitAt(digitsOf(text).places));
    return areFractionsExact ? 0 : Math.min(widest(text), CONVERGENT_ERROR / Number(parseRational(text).d) ** 2);
  };
}

/** The claim on the order, with the higher ones that other readings of the digits give. `name` says which order. */
export function withOtherOrders(claim: Claim, order: number, report?: ReadingReport, name = 'order'): Claim {
  const others = (report?.alternatives ?? [])
    .filter((other) => other.order > order)
    .map((other) => `read as ${other.assumed}, the ${name} is ${other.order}`);
  if ((report?.orderAtMost ?? 0) > order) others.push(`the digits allow up to ${name} ${report?.orderAtMost}`);
  return others.length > 0 ? { ...claim, reason: [claim.reason ?? [], others].flat().join('; ') } : claim;
}
