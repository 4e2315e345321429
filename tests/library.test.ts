import { expect, test } from 'vitest';
import {
  analyze,
  InputError,
  loadMethod,
  radiusAlongAxis,
  search,
  solve,
  testProblem,
  withIterationMatrix,
} from '../src/index.js';

const crout = loadMethod('radau-iia:2@LU');
const T = [
  [0.2, 0],
  [0, 0.9],
];

test.each([
  [() => analyze({ ...crout, iteration: { ...crout.iteration, T } }), /T disagrees with its copy in "exact"/],
  [() => solve({ ...crout, b: [0.5, 0.5] }, testProblem('kaps')), /b disagrees/],
  [() => analyze('IRC4'), /A method is needed/],
  [() => radiusAlongAxis(loadMethod('gauss:2')), /not a method with an iteration matrix/],
  [() => analyze(crout, { maxz: 1 }), /Did you mean "maxZ"/],
  [() => analyze(crout, { predictor: 'V' }), /Unknown predictor/],
  [() => withIterationMatrix(crout, { T: [[1]] }), /T/],
  [() => analyze(withIterationMatrix(crout, { T: [[1e-200], [0, 1e-200]] })), /T has the norm/],
])('misuse %# is an InputError', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test("a T of the user's keeps the corrector's digits", () => {
  const corrector = loadMethod('gauss:2');
  expect(withIterationMatrix(corrector, { T }).exact.A).toEqual(corrector.exact.A);
  expect(analyze(withIterationMatrix(crout, { T })).rhoInfinity).toBeCloseTo(0.8645, 4);
});

test('a small power of the stiff limit is not taken for 0', () => {
  const method = loadMethod('atlas-radau-iia-3-rk-triangular');
  const { rhoInfinity, averagedRatesAtInfinity } = analyze(method, { iterations: 26 });
  expect(Math.min(...averagedRatesAtInfinity)).toBeGreaterThanOrEqual(rhoInfinity);
  const repeated = withIterationMatrix(method, {
    T: method.iteration.T,
    sequence: new Array(14).fill(method.iteration.T),
  });
  expect(analyze(repeated).sequenceRateAtInfinity).toBeCloseTo(rhoInfinity, 6);
});

test('predictor IV has a pole where a node is negative', () => {
  const method = withIterationMatrix(loadMethod('nodes:-1/3,1'), {
    T: [
      [0.1, -0.3],
      [0.4, 0.6],
    ],
    predictor: 'IV',
  });
  expect(analyze(method).m1).toBeNull();
});

test('a search takes a method as its corrector, and an objective of any size', async () => {
  const objective = (D) => 1e9 * (1 + (D[0][0] - 0.3) ** 2 + (D[1][1] - 0.4) ** 2);
  const { method } = await search(
    { family: 'diagonal', corrector: crout, maxRhoInfinity: 0.9, starts: 3 },
    { objective },
  );
  expect(method.iteration.T[1][1]).toBeCloseTo(0.4, 3);
});
