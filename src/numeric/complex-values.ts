import { Complex } from 'complex.js';
import type { ComplexValue } from './complex-matrix.js';

export const times = (x: ComplexValue, y: ComplexValue): ComplexValue => new Complex(x).mul(y);

export const reciprocal = (x: ComplexValue): ComplexValue => new Complex(x).inverse();

/** Σ weight · value, for real weights. */
export const weightedSum = (weights: readonly number[], values: readonly ComplexValue[]): ComplexValue => ({
  re: weights.reduce((sum, weight, i) => sum + weight * values[i].re, 0),
  im: weights.reduce((sum, weight, i) => sum + weight * values[i].im, 0),
});
