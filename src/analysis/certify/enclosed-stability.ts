import type { Algebra } from '../../exact/algebra.js';
import type { Interval } from '../../exact/arithmetic.js';
import type { Budget } from '../../exact/budget.js';
import type { ComplexRational } from '../../exact/pencil.js';
import { leading, type Polynomial, trim } from '../../exact/polynomial.js';
import { middleOf, negativeStretches, positiveRoots, type Stretch } from '../../exact/positivity.js';
import { toDouble } from '../../exact/rational.js';
import { type Claim, edgePoint, PROVED, type Region, refuted, undecided } from './claim.js';
import { pointsNearPoles } from './poles.js';
import { characteristicOf, type StepPolynomials } from './step-polynomials.js';

export interface StabilityClaims {
  aStable: Claim;
  lStable: Claim;
}

export const growthReason = (region: Region): string =>
  region === 'negative-axis' ? 'M(z) has an eigenvalue of modulus above 1' : '|R(z)| exceeds 1';
export const UNDAMPED = 'the amplification does not tend to 0 as z → ∞';

const bound = (p: Interval[], side: bigint): Polynomial => trim(p.map(({ middle, radius }) => middle + side * radius));

/** What is known of a method exactly. Intervals can show that a coefficient is not 0, but never that it is. */
interface Neutrality {
  region: Region;
  /** At z = 0 the step follows, to this order, one that neither damps nor amplifies. */
  order: number;
  /** The amplification factors that tend to 1 or −1 as z → ∞. */
  limits?: number[];
}

/** A polynomial in x = −z, or in y² for z = iy, that must not be negative. */
interface Condition {
  terms: Interval[];
  /** How many of its first coefficients are 0, and whether its highest is. */
  vanishing: number;
  endsLevel: boolean;
}

/** |Q|² − |P|², or Jury's three conditions. */
function conditionsOf(
  algebra: Algebra<Interval>,
  characteristic: Interval[][],
  { order, limits = [] }: Neutrality,
): Condition[] {
  const vanishing = Math.floor(order / 2) + 1;
  if (characteristic.length === 2) {
    const [Q, P] = characteristic;
    const margin = algebra.combination([Q, algebra.reflected(Q)], [algebra.negated(P), algebra.reflected(P)]);
    const terms = algebra.reflected(margin.filter((_, power) => power % 2 === 0));
    return [{ terms, vanishing, endsLevel: limits.length > 0 }];
  }
  const jury = (...weights: number[]): Interval[] =>
    algebra.reflected(
      algebra.combination(
        ...weights.map((x, i): [Interval[], Interval[]] => [[algebra.integer(x)], characteristic[i]]),
      ),
    );
  return [
    { terms: jury(1, 0, -1), vanishing, endsLevel: limits.length === 2 },
    { terms: jury(1, -1, 1), vanishing: 1, endsLevel: limits.includes(1) },
    { terms: jury(1, 1, 1), vanishing: 0, endsLevel: limits.includes(-1) },
  ];
}

function witnessNearPole(algebra: Algebra<Interval>, step: StepPolynomials<Interval>, factor: Interval[]) {
  const { numbers } = algebra;
  const grows = (z: ComplexRational): boolean => {
    const sizes = [step.numerators[0][0], step.denominator].map((p) =>
      algebra.squaredModulus(p, numbers.of(z.re), numbers.of(z.im)),
    );
    return numbers.sign(numbers.subtract(sizes[0], sizes[1])) > 0;
  };
  for (const z of pointsNearPoles(bound(factor, 0n))) if (grows(z)) return z;
  return undefined;
}

function decideAStability(
  algebra: Algebra<Interval>,
  step: StepPolynomials<Interval>,
  characteristic: Interval[][],
  neutrality: Neutrality,
  budget: Budget,
): Claim {
  const { region } = neutrality;
  const unstable: Stretch[] = [];
  let claim = PROVED;
  for (const { terms, vanishing, endsLevel } of conditionsOf(algebra, characteristic, neutrality)) {
    const end = endsLevel ? characteristic[0].length - 1 : terms.length;
    if ([...terms.slice(0, vanishing), ...terms.slice(end)].some((x) => algebra.numbers.sign(x) !== 0)) {
      return undecided(`no method within the enclosure has order ${neutrality.order}`);
    }
    const [lower, upper] = [-1n, 1n].map((side) => bound(terms.slice(vanishing, end), side));
    if (leading(lower) > 0n && positiveRoots(lower, budget).length === 0) continue;
    if (upper.length > 0) unstable.push(...negativeStretches(upper, budget));
    claim = undecided('the amplification is 1 somewhere, as far as the enclosure of the coefficients tells');
  }
  if (unstable.length > 0) {
    const remoteness = (stretch: Stretch): number => Math.abs(Math.log(toDouble(middleOf(stretch))));
    const [nearest] = unstable.sort((p, q) => remoteness(p) - remoteness(q) || 0);
    return refuted(growthReason(region), edgePoint(region, nearest));
  }
  // For y'' = f the strict conditions add up to Q² > 0, so there is no pole on the axis.
  const doubtful = region === 'left-half-plane' && step.factors.find((factor) => !algebra.hasRootsOnRight(factor));
  if (!doubtful) return claim;
  const z = witnessNearPole(algebra, step, doubtful);
  if (z) return refuted(`${growthReason(region)} near a pole in the left half plane`, z);
  return undecided('the enclosure of the coefficients does not rule out a pole in the left half plane');
}

/** Decides for all the coefficients in the intervals at once. */
export function decideEnclosed(
  algebra: Algebra<Interval>,
  step: StepPolynomials<Interval>,
  neutrality: Neutrality,
  budget: Budget,
): StabilityClaims {
  const characteristic = characteristicOf(algebra, step);
  const aStable = decideAStability(algebra, step, characteristic, neutrality, budget);
  const [Q, ...rest] = characteristic;
  const isCertain = (x: Interval): boolean => algebra.numbers.sign(x) !== 0;
  const tails = rest.flatMap((p) => p.slice(Q.length - 1));
  if (aStable.verdict === 'refuted') return { aStable, lStable: aStable };
  if (tails.some(isCertain)) return { aStable, lStable: refuted(UNDAMPED) };
  if (tails.length === 0 && isCertain(Q[Q.length - 1])) return { aStable, lStable: aStable };
  return {
    aStable,
    lStable: undecided('the amplification at ∞ is 0 as far as the enclosure tells, which is no proof'),
  };
}
