import { expect, test } from 'vitest';
import { combine } from '../../src/numeric/complex-matrix.js';
import { eigenvalues, spectralRadius } from '../../src/numeric/eigenvalues.js';
import { determinant, multiply } from '../../src/numeric/matrix.js';
import { findPeaks, logGrid } from '../../src/numeric/supremum.js';
import { createRandom } from '../../src/optimize/random.js';

test('a skew matrix on which an uncapped QR iteration never ends', () => {
  const values = eigenvalues([
    [0, -1, 0],
    [1, 0, -1],
    [0, 1, 0],
  ]).sort((p, q) => p.im - q.im);
  for (const [i, im] of [-Math.SQRT2, 0, Math.SQRT2].entries())
    expect(Math.hypot(values[i].re, values[i].im - im)).toBeLessThan(1e-14);
});

test('the eigenvalues of sparse matrices have the traces of A and A² and the determinant', () => {
  const random = createRandom(7);
  for (let trial = 0; trial < 2000; trial++) {
    const n = 3 + random.below(4);
    const A = Array.from({ length: n }, () => Array.from({ length: n }, () => random.below(3) - 1));
    const values = eigenvalues(A);
    const trace = (X) => X.reduce((sum, row, i) => sum + row[i], 0);
    const product = values.reduce((p, q) => ({ re: p.re * q.re - p.im * q.im, im: p.re * q.im + p.im * q.re }));
    expect(values.reduce((sum, { re }) => sum + re, 0)).toBeCloseTo(trace(A), 10);
    expect(values.reduce((sum, { re, im }) => sum + re * re - im * im, 0)).toBeCloseTo(trace(multiply(A, A)), 10);
    expect(product.re).toBeCloseTo(determinant(A), 9);
  }
});

test('complex and huge entries', () => {
  const rotation = [
    [0, 1],
    [-1, 0],
  ];
  expect(spectralRadius(combine([{ re: 3, im: 4 }, rotation]))).toBeCloseTo(5, 13);
  expect(spectralRadius(combine([1e200, rotation])) / 1e200).toBeCloseTo(1, 13);
});

test('peaks are refined between the points, kinks included', () => {
  const [smooth, kink] = findPeaks(
    (x) => Math.max(2 - Math.log(x / 3) ** 2, 1 - Math.abs(x / 700 - 1)),
    logGrid(0.1, 1e4, 3),
  );
  expect(smooth.value).toBeCloseTo(2, 12);
  expect(kink.at).toBeCloseTo(700, 4);
});
