import type { Algebra } from '../../exact/algebra.js';
import type { Interval } from '../../exact/arithmetic.js';
import type { Budget } from '../../exact/budget.js';
import { absolute, leading, type Polynomial, signAt, trim } from '../../exact/polynomial.js';
import { negativeStretches, positiveRoots } from '../../exact/positivity.js';
import { bitLength, quotientToDouble } from '../../exact/rational.js';
import { shownError } from '../../methods/readings.js';
import { type Claim, PROVED, type Region, refuted, undecided } from './claim.js';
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
import type { Damping } from './damping.js';
import { pointsNearPoles } from './poles.js';

const bound = (p: Interval[], side: bigint): Polynomial => trim(p.map(({ middle, radius }) => middle + side * radius));

/** What is known of a method exactly. Intervals can show that a coefficient is not 0, but never that it is. */
interface Neutrality {
  region: Region;
  /** At z = 0 the step follows, to this order, one that neither damps nor amplifies. Infinity where it is such a step. */
  order: number;
  /** The amplification factors that tend to 1 or −1 as z → ∞. */
  limits?: number[];
  /** Why the amplification is 0 at ∞. */
  damping?: Damping;
}

/** A polynomial that must not be negative for x > 0. */
interface Condition {
  terms: Interval[];
  /** Those from `first` up to `end` are left when the ones that are known to be 0 are set so. */
  first: number;
  end: number;
}

function conditionsOf(
  algebra: Algebra<Interval>,
  characteristic: Interval[][],
  { order, limits = [] }: Neutrality,
): Condition[] {
  const vanishing = [Math.floor(order / 2) + 1, 1, 0];
  const endsLevel = [limits.length === characteristic.length - 1, limits.includes(1), limits.includes(-1)];
  return edgeConditions(algebra, characteristic).map((terms, i) => ({
    terms,
    first: vanishing[i],
    end: endsLevel[i] ? characteristic[0].length - 1 : terms.length,
  }));
}

/** A point where a condition fails for all the coefficients in the intervals, whatever their order is. */
function witnessOnEdge(conditions: Condition[], region: Region, budget: Budget) {
  const stretchesOf = (terms: Interval[]) =>
    bound(terms, 1n).length > 0 ? negativeStretches(bound(terms, 1n), budget) : [];
  // The terms that are known to be 0 would only blur where the stretches end, so they are left out at first.
  for (const isPruned of [true, false]) {
    const stretches = conditions.flatMap(({ terms, first, end }) =>
      stretchesOf(isPruned ? terms.slice(first, end) : terms),
    );
    for (const z of edgePoints(region, stretches)) {
      const x = region === 'negative-axis' ? z.re.neg() : z.im.mul(z.im);
      if (conditions.some(({ terms }) => signAt(bound(terms, 1n), x) < 0)) return z;
    }
  }
  return undefined;
}

function decideAStability(
  algebra: Algebra<Interval>,
  { characteristic, factors }: StepCharacteristic<Interval>,
  neutrality: Neutrality,
  budget: Budget,
): Claim {
  const { region } = neutrality;
  const isMet = ({ terms, first, end }: Condition): boolean => {
    if ([...terms.slice(0, first), ...terms.slice(end)].some((x) => algebra.numbers.sign(x) !== 0)) return false;
    const lower = bound(terms.slice(first, end), -1n);
    return first === Infinity || (leading(lower) > 0n && positiveRoots(lower, budget).length === 0);
  };
  const open = conditionsOf(algebra, characteristic, neutrality).filter((condition) => !isMet(condition));
  const onEdge = witnessOnEdge(open, region, budget);
  if (onEdge) return refuted(growthReason(region), onEdge);
  // For y'' = f the strict conditions add up to Q² > 0, so there is no pole on the axis.
  const doubtful = region === 'left-half-plane' ? factors.filter((factor) => !algebra.hasRootsOnRight(factor)) : [];
  for (const factor of doubtful) {
    const bits = factor.map(({ middle, radius }) => (radius > 0n ? bitLength(middle) - bitLength(radius) : Infinity));
    const z = firstGrowing(algebra, characteristic, pointsNearPoles(bound(factor, 0n), budget, Math.min(...bits) / 3));
    if (z) return refuted(NEAR_POLE, z);
  }
  if (open.length > 0)
    return undecided('the enclosure of the coefficients cannot tell the amplification from 1 everywhere');
  return doubtful.length > 0
    ? undecided('the enclosure of the coefficients does not rule out a pole in the left half plane')
    : PROVED;
}

/** Why the claim stays open, where all that stands in its way is a power of z that is 0 within the rounding. */
function ifBounded(
  algebra: Algebra<Interval>,
  step: StepCharacteristic<Interval>,
  neutrality: Neutrality,
  budget: Budget,
) {
  const { length } = step.characteristic[0];
  const excess = step.characteristic.flatMap((p) => p.slice(length));
  if (excess.length === 0 || excess.some((x) => algebra.numbers.sign(x) !== 0)) return undefined;
  const characteristic = step.characteristic.map((p) => p.slice(0, length));
  if (decideAStability(algebra, { ...step, characteristic }, neutrality, budget) !== PROVED) return undefined;
  return undecided(
    'it holds if the amplification is bounded at ∞, which needs a coefficient to be 0 that is so only within the rounding',
  );
}

/** The largest ratio of these coefficients to the leading one of Q. */
const largestRatio = (tails: Interval[], top: Interval): number =>
  Math.max(
    ...tails.map(({ middle, radius }) =>
      quotientToDouble(absolute(middle) + radius, absolute(top.middle) - top.radius),
    ),
  );

/** Decides for all the coefficients in the intervals at once. */
export function decideEnclosed(
  algebra: Algebra<Interval>,
  step: StepCharacteristic<Interval>,
  neutrality: Neutrality,
  budget: Budget,
): StabilityClaims {
  let aStable = decideAStability(algebra, step, neutrality, budget);
  if (aStable.verdict === 'refuted') return { aStable, lStable: aStable };
  if (aStable.verdict === 'undecided') aStable = ifBounded(algebra, step, neutrality, budget) ?? aStable;
  const [Q, ...rest] = step.characteristic;
  const isCertain = (x: Interval): boolean => algebra.numbers.sign(x) !== 0;
  const [top, tails] = [Q[Q.length - 1], rest.flatMap((p) => p.slice(Q.length - 1))];
  if (neutrality.order === Infinity || tails.some(isCertain)) return { aStable, lStable: refuted(UNDAMPED) };
  if (!isCertain(top))
    return {
      aStable,
      lStable: undecided('the enclosure of the coefficients is too wide to tell the amplification at ∞'),
    };
  if (tails.length === 0 || aStable !== PROVED) return { aStable, lStable: aStable };
  const { damping } = neutrality;
  if (damping) return { aStable, lStable: damping.proviso ? { ...PROVED, reason: damping.proviso } : PROVED };
  const reason = `it holds if the amplification at ∞ is 0. The digits show that to about ${shownError(largestRatio(tails, top))}, but the structure of the method does not force it`;
  return { aStable, lStable: undecided(reason) };
}
