import { expect, test } from 'vitest';
import { loadMethod } from '../../src/formats/load.ts';
import { diagonalCoefficients, withIteration } from '../../src/methods/tableau.ts';
import { testProblem } from '../../src/solver/problems/registry.ts';
import { expectErrors, near, orderOf, RK4, run } from './measuring.js';

const third = testProblem('higher-order');
const coupled = {
  t0: 0,
  tEnd: 1,
  steps: 8,
  y0: [1, 0.5],
  derivatives: [
    [0, 1],
    [-1, 0.2],
    [0.3, 0],
  ],
  f: (t, [u, v]) => [-u * v + t, Math.sin(u) - 3 * v],
};

const iterated = (name) =>
  withIteration(loadMethod(name, { equationOrder: 4 }), { type: 'diagonal', T: diagonalCoefficients([0.01, 0.05]) });

test('Radau IIA has the reference errors, and keeps its order for ν = 5', () => {
  expectErrors(third, [3.663e-6, 4.638e-7, 5.835e-8]);
  expect(orderOf('radau-iia:3', testProblem('higher-order', { order: 5 }))).toBeCloseTo(5, 0);
});

test.each(['radau-iia:1', 'radau-iia:2', 'gauss:3', 'lobatto-iiia:3', RK4])(
  'method %# gives what it gives on the first-order form',
  (method) => {
    const [direct, system] = [false, true].map((firstOrder) => run(method, coupled, { firstOrder }));
    expect([...direct.y, ...direct.dy]).toEqual(near([...system.y, ...system.dy], 12));
  },
);

test('an iteration with a T for Aᵛ converges to the corrector', () => {
  for (const name of ['radau-iia:2', 'lobatto-iiia:3']) {
    expect(run(iterated(name), coupled).y).toEqual(near(run(name, coupled).y, 12));
  }
});

test('the stopping rule keeps the order', () => {
  const options = { scheme: 'crout', iterations: {}, predictor: 'variable-order' };
  expect(orderOf('lobatto-iiia:3', third, [20, 80], options)).toBeGreaterThan(3.6);
});

test('a T for another equation order is refused', () => {
  const method = iterated('radau-iia:2');
  expect(() => run(method, third)).toThrow(/order 4, but .* ν = 3/);
  expect(() => run(method, testProblem('kaps'))).toThrow(/order 4/);
  expect(() => run('radau-iia:2@crout', third)).toThrow(/--equation-order 3/);
  expect(() => run(RK4, { ...third, derivatives: [[1], [1, 2]] })).toThrow(/derivatives\[1\] has 2 entries/);
});
