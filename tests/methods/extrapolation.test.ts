import { expect, test } from 'vitest';
import { namedCorrector } from '../../src/methods/corrector.js';
import { highestPredictorOrder, predictorCoefficients } from '../../src/methods/extrapolation.js';
import { chebyshevFittingPoints, fittedPreconditioner } from '../../src/methods/preconditioner.js';
import { add, dot, identity, maxAbs, multiply, scale, subtract } from '../../src/numeric/matrix.js';

test.each([
  [1, 31.86, 3.732],
  [2, 131.4, 17.66],
  [3, 338.3, 48.25],
])('the fourth-order predictor of two-stage Gauss has the printed factors at ratio %d', (ratio, a, d) => {
  const predictor = predictorCoefficients(namedCorrector('gauss:2', 2), 4, ratio);
  expect(Number(predictor.a[1].toPrecision(4))).toBe(a);
  expect(Number(predictor.d[1].toPrecision(4))).toBe(d);
});

test.each(['gauss:3', 'radau-iia:4', 'lobatto-iiia:4'])('%s: predictors extrapolate polynomials', (name) => {
  const method = namedCorrector(name, 1);
  const c = method.c.filter((x) => x !== 0);
  expect(highestPredictorOrder(method)).toBe(c.length + 1);
  for (let order = 1; order <= c.length + 1; order++) {
    const y = (t: number): number => (t + 0.3) ** (order - 1);
    const { a, B, amplification } = predictorCoefficients(method, order, 1.5);
    for (const [i, x] of c.entries()) expect(a[i] * y(0) + dot(B[i], c.map(y))).toBeCloseTo(y(1 + 1.5 * x), 9);
    expect(amplification === 0).toBe(order <= c.length);
  }
});

test('an order that does not exist is refused', () => {
  expect(() => predictorCoefficients(namedCorrector('gauss:2', 2), 5)).toThrow(/order 1 to 4/);
});

test('the fitting points are the zeros of the shifted Chebyshev polynomial', () => {
  for (const point of chebyshevFittingPoints([-5, -1], 3)) {
    const x = (point + 3) / 2;
    expect(4 * x ** 3 - 3 * x).toBeCloseTo(0, 13);
  }
});

test('a fitted preconditioner turns I − wM into I − wT', () => {
  const { A } = namedCorrector('radau-iia:3');
  const T = scale(identity(3), 0.3);
  const product = multiply(fittedPreconditioner(A, T, -2) ?? [], add(identity(3), scale(A, 2)));
  expect(maxAbs(subtract(product, scale(identity(3), 1.6)).flat())).toBeLessThan(1e-14);
});
