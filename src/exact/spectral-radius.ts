import { integerProduct, type RationalMatrix } from './matrix.js';
import { longest } from './polynomial.js';
import { numeratorOf } from './rational.js';

const SQUARINGS = 48;

/**
 * ρ(A) to about twelve digits however defective A is, from Gelfand's formula ‖Aᴺ‖^(1/N) with N = 2⁴⁸.
 * Squaring a Jordan block of size n cancels about 2n · 48 bits, so that many are carried.
 */
export function preciseSpectralRadius(A: RationalMatrix, largestBlock: number = A.length): number {
  const bits = 2 * SQUARINGS * largestBlock + 128;
  let power = A.map((row) => row.map((x) => (numeratorOf(x) << BigInt(bits)) / x.d));
  let logRadius = -bits;
  for (let squarings = 0; squarings < SQUARINGS; squarings++) {
    const entries = power.flat();
    if (entries.every((x) => x === 0n)) return 0;
    const excess = longest(entries) - bits;
    const scaled = power.map((row) => row.map((x) => x >> BigInt(excess)));
    logRadius += excess / 2 ** squarings;
    power = integerProduct(scaled, scaled);
  }
  return 2 ** (logRadius + (2 * bits) / 2 ** SQUARINGS);
}
