import { type Balls, balls, convolved, differenceOf, firstEntries, sumOf } from '../../exact/ball.js';
import { atMinusZ, firstTerm } from './boundary.js';
import type { RoundedPolynomials } from './rounded-polynomials.js';

/** An error of `constant` · v^(`order` + 1) in one step on y'' = −ω²y, where v = hω. */
export interface PhaseError {
  order: number;
  constant: number;
}

export interface Oscillation {
  /** The phase lag v − arccos(S/(2√P)), where S and P are the trace and determinant of M(−v²). */
  dispersion?: PhaseError;
  /** The loss of amplitude 1 − √P; null where there is none. */
  dissipation?: PhaseError | null;
}

/** The lag is followed up to this power of v². */
const MOST_TERMS = 64;

/** 2 cos²v = 1 + cos 2v, as a series in z = −v². */
function twiceSquaredCosine(length: number): Balls {
  const top = new Array<bigint>(length).fill(4n ** BigInt(length - 1));
  for (let k = length - 2; k >= 0; k--) top[k] = (top[k + 1] * BigInt((2 * k + 1) * (2 * k + 2))) / 4n;
  return balls(top.with(0, 2n * top[0]), top[0]);
}

/** Dispersion and dissipation of a consistent RKN method. Either is left out where the digits do not settle it. */
export function oscillationOf(rounded: RoundedPolynomials, order: number): Oscillation {
  const length = Math.min(4 * rounded.polynomials[0].top.length, MOST_TERMS);
  const cosine = twiceSquaredCosine(length);
  // S² − 4P cos²v is 8v times the lag, to leading order.
  const lagOf = ([Q, S, P]: Balls[]): Balls =>
    sumOf(firstEntries(convolved(S, S), length), convolved(convolved(P, Q), cosine, length), -2);
  const lag = firstTerm(rounded.formed((all) => atMinusZ(lagOf(all)), Math.ceil(order / 2) + 1));
  const loss = firstTerm(rounded.formed(([Q, , P]) => atMinusZ(differenceOf(Q, P)), Math.floor(order / 2) + 1));
  return {
    ...(lag?.settled && { dispersion: { order: 2 * lag.power - 2, constant: lag.value / 8 } }),
    ...(loss?.settled && { dissipation: { order: 2 * loss.power - 1, constant: loss.value / 2 } }),
    ...(!loss && { dissipation: null }),
  };
}
