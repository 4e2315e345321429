import type { Algebra } from '../../exact/algebra.js';
import type { ComplexRational } from '../../exact/pencil.js';
import { middleOf, type Stretch } from '../../exact/positivity.js';
import { toDouble } from '../../exact/rational.js';
import { type Claim, edgePoint, type Region } from './claim.js';

export interface StabilityClaims {
  aStable: Claim;
  lStable: Claim;
}

/** A step on the test equation, as polynomials in z. */
export interface StepCharacteristic<Value> {
  /** [Q, P] with R = P/Q, or q, q trace M and q det M for a common q: the highest power of ζ comes first. */
  characteristic: Value[][];
  /** The factors of Q from each distinct matrix that is solved with. */
  factors: Value[][];
  /** Whether every matrix that is solved with is regular for certain. */
  isRegular?: boolean;
}

export const growthReason = (region: Region): string =>
  region === 'negative-axis' ? 'M(z) has an eigenvalue of modulus above 1' : '|R(z)| exceeds 1';
export const NEAR_POLE = '|R(z)| exceeds 1 near a pole in the left half plane';
export const UNDAMPED = 'the amplification does not tend to 0 as z → ∞';

/**
 * The polynomials that are nowhere negative on x > 0 iff the step is stable on the edge of its region: |Q|² − |P|² in
 * x = y² for z = iy, or Jury's three conditions in x = −z.
 */
export function edgeConditions<Value>(algebra: Algebra<Value>, characteristic: Value[][]): Value[][] {
  if (characteristic.length === 2) {
    const [Q, P] = characteristic;
    const margin = algebra.combination([Q, algebra.reflected(Q)], [algebra.negated(P), algebra.reflected(P)]);
    return [algebra.reflected(margin.filter((_, power) => power % 2 === 0))];
  }
  const jury = (...weights: number[]): Value[] =>
    algebra.reflected(
      algebra.combination(...weights.map((x, i): [Value[], Value[]] => [[algebra.integer(x)], characteristic[i]])),
    );
  return [jury(1, 0, -1), jury(1, -1, 1), jury(1, 1, 1)];
}

/** A point of each stretch, those nearest to |z| = 1 first. */
export function* edgePoints(region: Region, stretches: Stretch[]): Generator<ComplexRational> {
  const remoteness = (stretch: Stretch): number => Math.abs(Math.log(toDouble(middleOf(stretch))));
  for (const stretch of stretches.toSorted((p, q) => remoteness(p) - remoteness(q) || 0))
    yield edgePoint(region, stretch);
}

/** The first of these points at which |P| > |Q| for certain. */
export function firstGrowing<Value>(
  algebra: Algebra<Value>,
  [Q, P]: Value[][],
  points: Iterable<ComplexRational>,
): ComplexRational | undefined {
  const { numbers } = algebra;
  for (const z of points) {
    const [above, below] = [P, Q].map((p) => algebra.squaredModulus(p, numbers.of(z.re), numbers.of(z.im)));
    if (numbers.sign(numbers.subtract(above, below)) > 0) return z;
  }
  return undefined;
}
