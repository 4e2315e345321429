import { expect, test } from 'vitest';
import { orderProperties } from '../../../src/analysis/order/order.js';
import { Forest } from '../../../src/analysis/order/trees.js';
import { indirectNystrom } from '../../../src/methods/collocation.js';
import { namedCorrector } from '../../../src/methods/corrector.js';
import { sdirknMethod } from '../../../src/papers/rkn/sdirkn.js';
import { extrapolatedMidpoint, LOBATTO_IIIC, NYSTROM4, RK4, rounded, SDIRK4, typed, VERLET } from '../known-methods.js';

test.each([
  [1, [1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842, 4766, 12486, 32973]],
  [2, [1, 1, 2, 3, 6, 10, 20, 36, 72, 137]],
] as const)('the trees for equation order %d are as many as the literature counts', (equationOrder, counts) => {
  const forest = new Forest({ equationOrder, one: 0, leaves: [0], stageDegree: 1, times: () => 0, graft: () => 0 });
  expect(counts.map((_, degree) => [...forest.trees(degree)].length)).toEqual(counts);
});

test.each([
  ['gauss', 0],
  ['radau-iia', 1],
  ['lobatto-iiia', 2],
])('%s has order 2s − %d, in full and to 12 decimals', (family, loss) => {
  for (const stages of [2, 3, 7, 12]) {
    for (const equationOrder of [1, 2] as const) {
      const method = namedCorrector(`${family}:${stages}`, equationOrder);
      for (const given of [method, rounded(method, 12)]) {
        expect(orderProperties(given)).toMatchObject({ order: 2 * stages - loss, stageOrder: stages });
      }
    }
  }
});

test.each([
  ['RK4', RK4, 4, 1],
  ['Lobatto IIIC', LOBATTO_IIIC, 4, 2],
  ['SDIRK4', SDIRK4, 4, 1],
  ['SDIRK4 as an RKN method', indirectNystrom(SDIRK4), 4, 1],
  ['Verlet', VERLET, 2, 2],
  ["Nyström's method", NYSTROM4, 4, 2],
  ['Lobatto IIIB, whose c is not Ae', typed('0 1', '1/2; 1/2', '1/2 1/2'), 2, 0],
  ['Heun with a wrong c', typed('0 1/2', '0; 1', '1/2 1/2'), 1, 0],
  ['an inconsistent method', typed('0', '0', '2'), 0, 0],
  ['B4, printed to 10 decimals', sdirknMethod('B4'), 3, 1],
])('%s', (_, method, order, stageOrder) => {
  expect(orderProperties(method)).toMatchObject({ order, stageOrder });
});

test('trees alone find the order 14 of extrapolation', () => {
  expect(orderProperties(extrapolatedMidpoint(7))).toMatchObject({ order: 14, simplifyingAssumptions: { C: 1, D: 0 } });
});

test('the first condition that fails is named with its residual', () => {
  expect(orderProperties(RK4).failedCondition).toEqual({
    order: 5,
    condition: 'bᵀc⁴ = 1/5',
    residual: 1 / 120,
    tolerance: 0,
  });
  // With a₃₁ = a₃₂ = 1/4, bᵀAc is 1/24 + 1/12.
  const slip = typed('0 0.5 0.5 1', '0; 0.5; 0.25 0.25; 0 0 1', '1/6 1/3 1/3 1/6');
  expect(orderProperties(slip).failedCondition).toMatchObject({ order: 3, condition: 'bᵀAc = 1/6', residual: -1 / 24 });
  expect(orderProperties(namedCorrector('gauss:2')).failedCondition?.residual).toBeCloseTo(-1 / 180, 15);
});

test('fractions are exact, and short decimals loosen nothing', () => {
  const tiny = `${10n ** 30n + 2n}/${2n * 10n ** 30n}`;
  expect(orderProperties(typed(tiny, tiny, '1')).failedCondition).toMatchObject({ order: 2, residual: 1e-30 });
  expect(orderProperties(typed('0.25 0.75', '0.25; 0.5 0.25', '0.5 0.5')).order).toBe(2);
  for (const x of ['0.499', '0.4999', '0.5000001']) expect(orderProperties(typed(x, x, '1')).order).toBe(1);
  expect(orderProperties(typed(tiny, tiny, '1'), { uncertainty: 1e-20 }).order).toBe(2);
});

test('one wrong digit among twelve is noticed', () => {
  const method = rounded(namedCorrector('radau-iia:3'), 12);
  expect(orderProperties(method).order).toBe(5);
  method.exact.A[1][0] = (method.A[1][0] + 1e-10).toFixed(12);
  expect(orderProperties(method).order).toBe(1);
});
