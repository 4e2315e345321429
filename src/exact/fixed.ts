import { Complex } from 'complex.js';
import { fromDouble, numeratorOf, type Rational } from './rational.js';

/** Fixed point: the integer n stands for n · 2^−BITS, about 135 decimal places. */
export const BITS = 448n;
export const UNIT: bigint = 1n << BITS;
/** Below this a fixed-point result is taken for rounding error. */
export const RESOLUTION = 1e-100;

const SCALE = 2 ** -Number(BITS);

export interface Fixed {
  re: bigint;
  im: bigint;
}

const toFixed = (x: Rational): bigint => (numeratorOf(x) << BITS) / x.d;
export const doubleToFixed = (x: number): bigint =>
  Math.abs(x) < 1e150 ? BigInt(Math.round(x / SCALE)) : toFixed(fromDouble(x));

export function fixedToDouble(x: bigint): number {
  const direct = Number(x) * SCALE;
  return Number.isFinite(direct) ? direct : Number(x >> BITS);
}

export const fixedOf = ({ re, im }: { re: number; im: number }): Fixed => ({
  re: doubleToFixed(re),
  im: doubleToFixed(im),
});
export const complexOf = ({ re, im }: Fixed): Complex => new Complex(fixedToDouble(re), fixedToDouble(im));
export const realPolynomial = (coefficients: readonly bigint[]): Fixed[] => coefficients.map((re) => ({ re, im: 0n }));

/** Coefficients have the lowest power first. */
export function horner(coefficients: readonly Fixed[], x: Fixed): Fixed {
  let [re, im] = [0n, 0n];
  for (let j = coefficients.length - 1; j >= 0; j--) {
    [re, im] = [
      ((re * x.re - im * x.im) >> BITS) + coefficients[j].re,
      ((re * x.im + im * x.re) >> BITS) + coefficients[j].im,
    ];
  }
  return { re, im };
}
