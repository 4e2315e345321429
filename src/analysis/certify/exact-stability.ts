import { Algebra } from '../../exact/algebra.js';
import { IntervalArithmetic, surdArithmetic } from '../../exact/arithmetic.js';
import type { Budget } from '../../exact/budget.js';
import { overCommonDenominator } from '../../exact/matrix.js';
import { longest, type Polynomial, scaled, trim } from '../../exact/polynomial.js';
import type { Rational } from '../../exact/rational.js';
import { rationalOf, type Surd } from '../../exact/surd.js';
import {
  isClearlyPositive,
  negativeStretchesOf,
  ROUNDED_DIGITS,
  reducedDenominator,
  roundedPolynomial,
  withoutDivisor,
} from '../../exact/surd-polynomial.js';
import { vanishesAtInfinity } from './block-stability.js';
import { type Claim, PROVED, type Region, refuted } from './claim.js';
import {
  edgeConditions,
  edgePoints,
  firstGrowing,
  growthReason,
  NEAR_POLE,
  type StabilityClaims,
  type StepCharacteristic,
  UNDAMPED,
} from './conditions.js';
import { pointsNearPoles } from './poles.js';
import { decideRadius } from './radius.js';

/** From the characteristic polynomial in integers, highest power of ζ first and without its alternating signs. */
export function decideInIntegers(characteristic: Polynomial[], region: Region, budget: Budget): StabilityClaims {
  const P = characteristic.map((p, j) => scaled(trim(p), j % 2 ? -1n : 1n)).toReversed();
  const aStable = decideRadius(P, region, growthReason(region), budget).claim;
  return { aStable, lStable: aStable.verdict === 'refuted' || vanishesAtInfinity(P) ? aStable : refuted(UNDAMPED) };
}

/** Routh's scheme divides, which is costly with roots. It runs exactly only where intervals and a witness both fail. */
function decidePoles(
  algebra: Algebra<Surd>,
  { characteristic, factors }: StepCharacteristic<Surd>,
  budget: Budget,
): Claim {
  const doubtful = factors.filter((factor) => {
    const numbers = new IntervalArithmetic(256 + 4 * longest(factor.map((x) => x.denominator)), budget);
    return !new Algebra(numbers).hasRootsOnRight(factor.map((x) => numbers.ofSurd(x)));
  });
  for (const factor of doubtful) {
    const z = firstGrowing(algebra, characteristic, pointsNearPoles(roundedPolynomial(factor), budget, ROUNDED_DIGITS));
    if (z) return refuted(NEAR_POLE, z);
  }
  const [Q, P] = characteristic;
  return doubtful.length === 0 || algebra.hasRootsOnRight(reducedDenominator(algebra, P, Q))
    ? PROVED
    : refuted(NEAR_POLE);
}

/**
 * Jury's conditions over the common denominator Q² have the factors of Q. Without the positive ones, those of a
 * symmetric method in Nyström form are squares, which is far easier to show than where they touch 0.
 */
function shortenedConditions(
  algebra: Algebra<Surd>,
  { characteristic, factors }: StepCharacteristic<Surd>,
  budget: Budget,
): Surd[][] {
  const conditions = edgeConditions(algebra, characteristic);
  if (conditions.length === 1) return conditions;
  const positive = factors
    .map((factor) => algebra.reflected(algebra.trimmed(factor)))
    .filter((factor) => isClearlyPositive(algebra, factor, budget));
  return conditions.map((p) => positive.reduce((rest, factor) => withoutDivisor(algebra, rest, factor), p));
}

/** For a step whose coefficients are sums of square roots. They often cancel from it, as in Gauss and Radau methods. */
export function decideWithRoots(step: StepCharacteristic<Surd>, region: Region, budget: Budget): StabilityClaims {
  const { characteristic } = step;
  const fractions = characteristic.map((p) => p.map(rationalOf));
  if (fractions.flat().every(Boolean)) {
    return decideInIntegers(overCommonDenominator(fractions as Rational[][]).rows, region, budget);
  }
  const algebra = new Algebra(surdArithmetic(budget));
  const unstable = shortenedConditions(algebra, step, budget).flatMap((p) => negativeStretchesOf(algebra, p, budget));
  const [z] = edgePoints(region, unstable);
  const aStable = z
    ? refuted(growthReason(region), z)
    : region === 'negative-axis'
      ? PROVED
      : decidePoles(algebra, step, budget);
  const isDamped = characteristic.slice(1).every((p) => p.length < characteristic[0].length);
  return { aStable, lStable: aStable.verdict === 'refuted' || isDamped ? aStable : refuted(UNDAMPED) };
}
