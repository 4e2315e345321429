import type { Budget } from '../../exact/budget.js';
import { annihilates, type IntegerPencil, isPowerBounded, withoutFactor } from '../../exact/pencil.js';
import { degree, exactQuotient, onImaginaryAxis, type Polynomial, signAt, trim } from '../../exact/polynomial.js';
import { positiveRoots } from '../../exact/positivity.js';
import { convergentWithin, nthRoot, rational, toDouble, ZERO } from '../../exact/rational.js';
import {
  type Bivariate,
  derivativeInZeta,
  locateRealRoots,
  rootsInRightHalfPlane,
  type SchurCohnChain,
  schurCohnChain,
} from '../../exact/schur-cohn.js';
import { type Claim, ORIGIN, PROVED, refuted, undecided } from './claim.js';
import { decideRadius } from './radius.js';

export const OUTSIDE = 'an amplification factor has a modulus above 1';
export const SINGULAR = 'I − zD is singular at a point of the left half plane';
export const NOT_DAMPED = 'an amplification factor does not tend to 0 as z → ∞';
const DEFECTIVE = 'a multiple amplification factor of modulus 1 lacks eigenvectors, so the powers of M(z) grow';
/** A root this sharply known is recognized where it is a fraction of up to about 24 digits. */
const ROOT_BITS = 170;

/** Whether the powers of A are bounded. */
export function decideZeroStability(P: Bivariate, pencil: IntegerPencil, budget: Budget): Claim {
  const atZero = trim(P.map((p) => p[0] ?? 0n));
  const place = locateRealRoots(atZero, budget);
  if (place === 'outside') return refuted(OUTSIDE, ORIGIN);
  return place !== 'multiple' || isPowerBounded(pencil, ZERO, budget) ? PROVED : refuted(DEFECTIVE, ORIGIN);
}

/** The points iy, y > 0, at which this minor vanishes are those where two factors meet on the circle. */
function decideMeetings(minor: Polynomial, pencil: IntegerPencil, budget: Budget): Claim {
  let claim = PROVED;
  for (const { lower, upper } of positiveRoots(minor, budget, ROOT_BITS)) {
    const t = convergentWithin(lower, upper.sub(lower));
    const place = `z = ${Math.sqrt(toDouble(t)).toPrecision(6)}i`;
    if (t.compare(lower) < 0 || signAt(minor, t) !== 0) {
      claim = undecided(`two amplification factors meet on the unit circle at an irrational point near ${place}`);
    } else if (!isPowerBounded(pencil, t, budget)) {
      const y = nthRoot(t, 2, 20);
      return y.exact ? refuted(DEFECTIVE, { re: ZERO, im: y.value }) : refuted(`${DEFECTIVE}, at ${place}`);
    }
  }
  return claim;
}

/**
 * Given ρ(M(z)) ≤ 1 on the half plane, whether the factors on the circle are semisimple for z ≠ 0. Inside the half
 * plane only constant factors reach the circle, so the axis decides. By the Gauss–Lucas theorem a root on the circle
 * is multiple exactly where the derivative in ζ has a root on it too.
 */
function decideMultipleFactors(P: Bivariate, chain: SchurCohnChain, pencil: IntegerPencil, budget: Budget): Claim {
  const vanishes = (minor: Polynomial): boolean => positiveRoots(onImaginaryAxis(minor), budget).length > 0;
  if (!chain.mirrored && !chain.minors.slice(0, -1).some(vanishes)) return PROVED;
  let slopes = schurCohnChain(derivativeInZeta(P), 'imaginary', budget);
  if (slopes.mirrored) {
    const reduced = withoutFactor(P, slopes.mirrored, budget);
    if (!annihilates(reduced, pencil, budget)) {
      const y = [1, 2, 3].find((candidate) => !isPowerBounded(pencil, rational(candidate ** 2), budget));
      return refuted(DEFECTIVE, y ? { re: ZERO, im: rational(y) } : undefined);
    }
    slopes = schurCohnChain(derivativeInZeta(reduced), 'imaginary', budget);
  }
  const claims = slopes.minors.map((minor) => decideMeetings(onImaginaryAxis(minor), pencil, budget));
  return claims.find(({ verdict }) => verdict === 'refuted') ?? claims.find((claim) => claim !== PROVED) ?? PROVED;
}

/** A step that cannot be solved, though the pole cancels from the characteristic polynomial. */
function singularStep(determinant: Polynomial, { E, D }: IntegerPencil): Claim {
  const poles = D.flatMap((row, i) => (row[i] < 0n ? [rational(E[i][i], row[i])] : []));
  const pole = poles.find((z) => exactQuotient(determinant, [z.n, z.d]));
  return refuted(SINGULAR, pole && { re: pole, im: ZERO });
}

/** Whether M(z) exists and has bounded powers for every z with Re z ≤ 0. P is the pencil's polynomial. */
export function decideAStability(P: Bivariate, pencil: IntegerPencil, zeroStable: Claim, budget: Budget): Claim {
  if (zeroStable.verdict === 'refuted') return zeroStable;
  const { claim, chain } = decideRadius(P, 'left-half-plane', OUTSIDE, budget);
  if (!chain) return claim;
  const determinant = P[P.length - 1];
  if (!rootsInRightHalfPlane(determinant, budget)) return singularStep(determinant, pencil);
  const multiple = decideMultipleFactors(P, chain, pencil, budget);
  return multiple === PROVED ? zeroStable : multiple;
}

/** Whether all roots of P(·, z) tend to 0 as z → ∞. */
export const vanishesAtInfinity = (P: Bivariate): boolean =>
  P.slice(0, -1).every((p) => degree(p) < degree(P[P.length - 1]));
