import { specialize } from '../../exact/pencil.js';
import type { Polynomial } from '../../exact/polynomial.js';
import { bitLength, fromDouble, quotientToDouble } from '../../exact/rational.js';
import { type ComplexValue, modulus } from '../../numeric/complex-matrix.js';
import { anglesOf, type StabilityAngles } from '../angles.js';

/** R = P/Q of an RK method that is not A-stable. */
export interface StabilityFunction {
  P: Polynomial;
  Q: Polynomial;
  /** For each power, the errors of P and Q together, in units of Q(0). */
  errors: number[];
  /** The lowest power of y in |R(iy)| − 1. */
  powerAtOrigin: number;
  poles: ComplexValue[];
}

/** The shortest coefficient is cut to this many bits, which leaves |R| − 1 good to `RESOLUTION`. */
const KEPT_BITS = 400;
const RESOLUTION = 1e-90;
const NEAR_AXIS = 1e-4;

/** α, β and γ. |R| − 1 is formed in integers, and is 0 where the digits of the coefficients cannot tell it from 0. */
export function rationalAngles({ P, Q, errors, powerAtOrigin, poles }: StabilityFunction): StabilityAngles {
  const shortest = Math.min(...[...P, ...Q].filter((x) => x !== 0n).map(bitLength));
  const cut = BigInt(Math.max(0, shortest - KEPT_BITS));
  const [top, bottom] = [P, Q].map((p) => p.map((x) => x >> cut));
  const degree = Q.length - 1;
  const unit = Q[0] < 0n ? -Q[0] : Q[0];
  const rough = Q.map((x) => quotientToDouble(x, unit));

  const excessOf = (above: bigint, below: bigint, noise: number): number => {
    if (below === 0n) return Infinity;
    const excess = quotientToDouble(above - below, below) / (1 + Math.sqrt(quotientToDouble(above, below)));
    return Number.isNaN(excess) ? Infinity : Math.abs(excess) <= Math.min(noise, 0.1) + RESOLUTION ? 0 : excess;
  };
  const noiseAtInfinity = errors[degree] / Math.abs(rough[degree]) || 0;
  const atInfinity = excessOf((top[degree] ?? 0n) ** 2n, bottom[degree] ** 2n, noiseAtInfinity);
  const noiseAt = (z: ComplexValue): number => {
    // Away from the axis |R| can only stay near 1 towards infinity, and a wider allowance would overstate α.
    if (-z.re > NEAR_AXIS * z.im) return atInfinity === 0 ? noiseAtInfinity : 0;
    const [radius, angle] = [modulus(z), Math.atan2(z.im, z.re)];
    const sizes = rough.map((_, j) => radius ** (radius > 1 ? j - degree : j));
    const parts = [Math.cos, Math.sin].map((part) =>
      rough.reduce((sum, q, j) => sum + q * sizes[j] * part(j * angle), 0),
    );
    return sizes.reduce((sum, size, j) => sum + size * errors[j], 0) / Math.hypot(...parts) || 0;
  };
  const excess = (z: ComplexValue): number => {
    const values = specialize([top, bottom], { re: fromDouble(z.re), im: fromDouble(z.im) });
    const [above, below] = values.map(([re, im]) => re * re + im * im);
    return excessOf(above, below, noiseAt(z));
  };
  return anglesOf({
    excess,
    excessAtInfinity: atInfinity,
    poles,
    powerAtOrigin,
    zeroStable: true,
    isKnownUnstable: true,
  });
}
