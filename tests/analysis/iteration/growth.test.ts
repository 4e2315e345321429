import { expect, test } from 'vitest';
import { analyze, loadMethod, readTableau } from '../../../src/index.js';

// For backward Euler and T = t, Z(z) = z(1 − t)/(1 − zt) is largest at ∞, where R = Z₁ ⋯ Zₘ too.
test('growth and step factors follow the sequence', () => {
  const method = readTableau({
    A: [[1]],
    b: [1],
    iteration: { type: 'diagonal', T: [['2/3']], sequence: [[['1/4']], [['1/3']]] },
  });
  const { growth, stepFactors } = analyze(method);
  const products = [3, 6, 3, 1.5, 0.75, 0.375];
  expect(growth.slice(0, 6)).toEqual(products.map((x) => expect.closeTo(x, 8)));
  expect(stepFactors.slice(0, 3)).toEqual(products.slice(0, 3).map((x) => expect.closeTo(x, 6)));
  expect(stepFactors.at(-1)).toBe(1);
});

// The quadrature formula multiplies the error by z, and LU removes it at ∞ only in k iterations.
test('a step factor without bound is infinite', () => {
  const { stepFactors } = analyze(loadMethod('gauss:3@LU'), { stepValue: 'quadrature' });
  expect(stepFactors.map(Number.isFinite).slice(0, 4)).toEqual([false, false, true, true]);
});
