import { Complex } from 'complex.js';
import type { ComplexValue } from './complex-matrix.js';

export const times = (x: ComplexValue, y: ComplexValue): ComplexValue => new Complex(x).mul(y);

export const reciprocal = (x: ComplexValue): ComplexValue => new Complex(x).inverse();

/** Σ weight · value, for real weights. */
export const weightedSum = (weights: readonly number[], values: readonly ComplexValue[]): ComplexValue => ({
  re: weights.reduce((sum, weight, i) => sum + weight * values[i].re, 0),
  im: weights.reduce((sum, weight, i) => sum + weight * values[i].im, 0),
});

/** As in "-1.5 + 2i", to six digits. */
export function complexText({ re, im }: ComplexValue): string {
  const short = (x: number): number => Number(x.toPrecision(6));
  return im === 0 ? `${short(re)}` : `${short(re)} ${im < 0 ? '-' : '+'} ${short(Math.abs(im))}i`;
}
