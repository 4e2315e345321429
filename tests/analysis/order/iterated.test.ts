import { expect, test } from 'vitest';
import { iteratedOrder } from '../../../src/analysis/order/iterated.js';
import { orderProperties } from '../../../src/analysis/order/order.js';
import { croutIteration } from '../../../src/methods/closed-forms.js';
import { indirectNystrom } from '../../../src/methods/collocation.js';
import { namedCorrector } from '../../../src/methods/corrector.js';
import { implicitBlock } from '../../../src/methods/implicit-block.js';
import { diagonalCoefficients, type IteratedTableau, withIteration } from '../../../src/methods/tableau.js';
import { unroll } from '../../../src/methods/unroll.js';
import { constructedSingleNewton, printedSingleNewton } from '../../../src/papers/gauss/methods.js';
import { selectedMethod } from '../../../src/papers/rkn/methods.js';
import { SDIRK4 } from '../known-methods.js';

const orders = (method: IteratedTableau, count: number): number[] =>
  Array.from({ length: count }, (_, j) => iteratedOrder(method, j + 1));

test('the papers: min(p, 2m), and one more under (2.21)', () => {
  expect(orders(selectedMethod('IRC4'), 4)).toEqual([2, 4, 5, 5]);
  expect(orders(constructedSingleNewton(4), 4)).toEqual([3, 5, 7, 8]);
  expect(orders(printedSingleNewton(4), 4)).toEqual([2, 4, 6, 8]);
  const method = constructedSingleNewton(3);
  expect(orders({ ...method, iteration: { ...method.iteration, predictor: 'order-3' } }, 2)).toEqual([4, 6]);
  expect(iteratedOrder(croutIteration(namedCorrector('gauss:12')), 23)).toBe(23);
});

const CORRECTORS = [
  namedCorrector('newton-cotes:5'),
  namedCorrector('nodes:1/4,1/2,3/4,1'),
  namedCorrector('newton-cotes:5', 2),
  indirectNystrom(SDIRK4),
];

test.each(['last-value', 'I', 'II', 'III', 'IV'] as const)(
  'predictor %s: the order is that of the unrolled tableau',
  (predictor) => {
    for (const corrector of CORRECTORS) {
      const { c } = implicitBlock(corrector);
      const diagonals = [c.map((_, i) => `1/${i + 3}`), c.map((x) => `${Math.round(x * 20)}/40`)];
      for (const entries of diagonals) {
        for (const stepValue of ['stages', 'quadrature'] as const) {
          const method = withIteration(corrector, {
            type: 'diagonal',
            T: diagonalCoefficients(entries),
            predictor,
            stepValue,
          });
          expect(orders(method, 3)).toEqual([1, 2, 3].map((m) => orderProperties(unroll(method, m)).order));
        }
      }
    }
  },
);

test('T = M needs one iteration, and relaxation gains nothing', () => {
  const method = withIteration(SDIRK4, { type: 'triangular', T: SDIRK4.exact.A });
  expect(iteratedOrder(method, 1)).toBe(4);
  expect(orders(withIteration(SDIRK4, { type: 'triangular', T: SDIRK4.exact.A, relaxation: ['1.5'] }), 2)).toEqual([
    0, 1,
  ]);
  expect(() => iteratedOrder(method, 0)).toThrow(/whole number/);
});
