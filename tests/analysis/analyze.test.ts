import { expect, test } from 'vitest';
import { analyze, certify, iteratedOrder, loadMethod, orderProperties, readTableau, solve } from '../../src/index.js';
import { RK4, SDIRK4, typed, VERLET } from './known-methods.js';

test("the embedded weights of Hairer and Wanner's SDIRK have order 3 and R(∞) = 10/3", () => {
  const pair = readTableau({ ...SDIRK4.exact, bhat: ['59/48', '-17/96', '225/32', '-85/12', 0] });
  const embedded = { embeddedOrder: 3, embeddedFailedCondition: { condition: 'b̂ᵀc³ = 1/4' } };
  expect(orderProperties(pair)).toMatchObject({ order: 4, ...embedded });
  expect(analyze(pair)).toMatchObject({
    lStable: true,
    ...embedded,
    embeddedAStable: false,
    embeddedRInfinity: 10 / 3,
  });
});

test('the interval on the imaginary axis is 2√2 for RK4, √3 at order 3, and empty for Heun', () => {
  expect(analyze(RK4).imaginaryBoundary).toBeCloseTo(2 * Math.SQRT2, 14);
  expect(analyze(typed('0 1/2 1', '0; 1/2; -1 2', '1/6 2/3 1/6')).imaginaryBoundary).toBeCloseTo(Math.sqrt(3), 14);
  expect(analyze(typed('0 1', '0; 1', '1/2 1/2')).imaginaryBoundary).toBe(0);
  expect(analyze(SDIRK4).imaginaryBoundary).toBe(Infinity);
});

test('Verlet is periodic up to v² = 4 and runs ahead by v³/24; Gauss 2 is P-stable and lags by v⁵/720', () => {
  expect(analyze(VERLET)).toMatchObject({
    periodicityBoundary: 4,
    pStable: false,
    dispersion: { order: 2, constant: -1 / 24 },
    dissipation: null,
  });
  expect(analyze(loadMethod('gauss:2', { equationOrder: 2 }))).toMatchObject({
    pStable: true,
    dispersion: { order: 4, constant: expect.closeTo(1 / 720, 15) },
    dissipation: null,
  });
});

test("Radau IIA 2 for y'' = f loses what |R(iv)| = 1 − v⁴/72 + … says", () => {
  expect(analyze(loadMethod('radau-iia:2', { equationOrder: 2 }))).toMatchObject({
    aStable: true,
    pStable: false,
    periodicityBoundary: 0,
    dissipation: { order: 3, constant: expect.closeTo(1 / 72, 15) },
  });
});

test('the pole of a stage that has no effect does not end the stability of an RKN method', () => {
  const method = typed('1/2 1/2', '1/4 0; 0 -1', '1/2 0', '1 0');
  expect([analyze(method).aStable, certify(method).aStable]).toEqual([true, true]);
});

test('nor does a pole that cancels only in exact arithmetic, where two stages are equal', () => {
  const A = [
    ['sqrt(2)/4', 'sqrt(2)/4'],
    ['sqrt(2)', '-sqrt(2)/2'],
  ];
  const b = ['sqrt(3)/3', '1-sqrt(3)/3'];
  // R = (1 + (1 − 1/√2)z)/(1 − z/√2).
  expect(analyze(readTableau({ A, b })).aStable).toBe(true);
  expect(analyze(readTableau({ A, b: ['1/4', '1/4'], d: b, c: ['1/2', '1/2'] })).aStable).toBe(true);
  expect(analyze(readTableau({ A: A.with(0, ['sqrt(2)/4', 'sqrt(2)/4+1/10^20']), b })).aStable).toBe(false);
});

test('ending the step by quadrature gains an order', () => {
  const method = loadMethod('gauss:2@LU');
  expect(analyze(method).iteratedOrders).toEqual([1, 2, 3, 4]);
  expect(analyze(method, { stepValue: 'quadrature' }).iteratedOrders).toEqual([2, 3, 4]);
});

test("the order after one iteration on y''' = −y is the one that is measured", () => {
  const method = loadMethod('radau-iia:3@LU', { equationOrder: 3 });
  const f = (_, y) => [-y[0]];
  const problem = { kind: 'higher-order', f, t0: 0, tEnd: 2, y0: [1], derivatives: [[-1], [1]] };
  const [coarse, fine] = [20, 40].map((steps) => solve(method, problem, { steps, iterations: 1 }).y[0] - Math.exp(-2));
  expect(Math.log2(coarse / fine)).toBeCloseTo(iteratedOrder(method, 1), 0);
});

test('work that passes its cap is left out by name, and progress is told', () => {
  const parts = new Set();
  const found = analyze(loadMethod('gauss:8'), { effort: 1e-5, onProgress: (_done, _total, part) => parts.add(part) });
  expect(found).toMatchObject({ order: 16, omitted: [expect.stringMatching(/^stability.*cap.*effort 0.00001/)] });
  expect([...parts]).toEqual([expect.stringContaining('order'), expect.stringContaining('stability')]);
});

test('a block method above the size limit keeps its stage order', () => {
  const diagonal = (entry) =>
    Array.from({ length: 21 }, (_, i) => Array.from({ length: 21 }, (_, j) => entry * Number(i === j)));
  const c = Array.from({ length: 21 }, (_, i) => `${i + 1}/21`);
  // Each component takes a step of the trapezoidal rule.
  const found = analyze(readTableau({ c, A: diagonal(1), B: diagonal(0.5), D: diagonal(0.5) }));
  expect(found).toMatchObject({ stageOrder: 2, failedCondition: null, omitted: [expect.stringContaining('size 20')] });
});
