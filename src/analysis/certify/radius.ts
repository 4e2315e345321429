import type { Budget } from '../../exact/budget.js';
import { type ComplexRational, specialize } from '../../exact/pencil.js';
import { longest, onImaginaryAxis, type Polynomial, reflected } from '../../exact/polynomial.js';
import { squareFreePart, withoutCommonFactor } from '../../exact/polynomial-gcd.js';
import { middleOf, negativeStretches, type Stretch } from '../../exact/positivity.js';
import { parseRational, type Rational, ZERO } from '../../exact/rational.js';
import {
  type Bivariate,
  locateRoots,
  rootsInRightHalfPlane,
  type SchurCohnChain,
  schurCohnChain,
} from '../../exact/schur-cohn.js';
import { type Claim, edgePoint, onEdge, PROVED, type Region, refuted } from './claim.js';
import { pointsNearPoles } from './poles.js';

/** Tried before the long computation: most false claims already fail at one of them. */
const FIRST_TRIES = ['1', '10', '0.1', '1000'].map(parseRational);
/** Long coefficients are cut to this length to see which of those points are worth an exact test. */
const SCREENING_BITS = 1024;
const TRIES_PER_STRETCH = 8;

/** A polynomial that is real on the edge of a region, in the variable of `edgePoint`. */
export const alongEdge = (region: Region, p: Polynomial): Polynomial =>
  region === 'negative-axis' ? reflected(p) : onImaginaryAxis(p);

/** The roots of the result are those of P divided by r. */
export const relativeTo = (P: Bivariate, r: Rational): Bivariate =>
  P.map((p, j) => p.map((x) => x * r.n ** BigInt(j) * r.d ** BigInt(P.length - 1 - j)));

/** Whether z is no pole and a root of P(·, z) lies outside the unit circle. */
export function isOutsideAt(P: Bivariate, z: ComplexRational, budget: Budget): boolean {
  const coefficients = specialize(P, z);
  return coefficients[P.length - 1].some((x) => x !== 0n) && locateRoots(coefficients, budget) === 'outside';
}

function* pointsIn(region: Region, stretches: Stretch[]): Generator<ComplexRational> {
  for (let stretch of stretches) {
    for (let tries = 0; tries < TRIES_PER_STRETCH; tries++) {
      yield edgePoint(region, stretch);
      stretch = { ...stretch, lower: middleOf(stretch) };
    }
  }
}

interface RadiusDecision {
  claim: Claim;
  /** The recursion behind a proof. */
  chain?: SchurCohnChain;
}

/**
 * Decides whether every root of P(·, z) has a modulus of at most 1 throughout a region. Without poles in the left half
 * plane the largest modulus is subharmonic there, so the imaginary axis decides. `failure` is the reason to give.
 */
export function decideRadius(original: Bivariate, region: Region, failure: string, budget: Budget): RadiusDecision {
  const P = withoutCommonFactor(original, budget);
  const witnessAmong = (points: Iterable<ComplexRational>): ComplexRational | undefined => {
    for (const z of points) if (isOutsideAt(original, z, budget)) return z;
    return undefined;
  };
  const excess = BigInt(Math.max(0, longest(original.flat()) - SCREENING_BITS));
  const rough = original.map((p) => p.map((x) => x >> excess));
  const tries = FIRST_TRIES.map((x) => onEdge(region, x));
  const early = witnessAmong(tries.filter((z) => excess === 0n || isOutsideAt(rough, z, budget)));
  if (early) return { claim: refuted(failure, early) };
  const denominator = P[P.length - 1];
  if (region === 'left-half-plane' && !rootsInRightHalfPlane(denominator, budget)) {
    const near = witnessAmong(pointsNearPoles(squareFreePart(denominator, budget), budget));
    return { claim: refuted(`${failure} near a pole in the left half plane`, near) };
  }
  const chain = schurCohnChain(P, region === 'negative-axis' ? 'real' : 'imaginary', budget);
  if (chain.brokenOff) return { claim: refuted(failure, witnessAmong(pointsIn(region, [{ lower: ZERO }]))) };
  for (const minor of chain.minors.toReversed()) {
    const stretches = negativeStretches(alongEdge(region, minor), budget);
    if (stretches.length > 0) return { claim: refuted(failure, witnessAmong(pointsIn(region, stretches))) };
  }
  return { claim: PROVED, chain };
}
