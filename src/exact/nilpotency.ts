import { characteristicPolynomial, type RationalMatrix } from './matrix.js';
import { toDouble } from './rational.js';
import { preciseSpectralRadius } from './spectral-radius.js';

/** The coefficients of the characteristic polynomial but the leading one, which all vanish for a nilpotent Z. */
export const nilpotencyResiduals = (Z: RationalMatrix): number[] =>
  characteristicPolynomial(Z).slice(0, -1).map(toDouble);

export const nilpotencyResidual = (Z: RationalMatrix): number => Math.max(...nilpotencyResiduals(Z).map(Math.abs));

/**
 * ρ(Z), or 0 where the residual is at most `floor`. Rounding a nilpotent matrix by ε moves its eigenvalues by
 * ε^(1/k), so no eigenvalue routine can recognise one.
 */
export const radiusOrZero = (Z: RationalMatrix, floor: number): number =>
  nilpotencyResidual(Z) <= floor ? 0 : preciseSpectralRadius(Z);
