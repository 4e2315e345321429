import { expect, test } from 'vitest';
import { analyze, certify, loadMethod, orderProperties, readTableau } from '../../src/index.js';
import { fixture, rewritten } from './known-methods.js';

function typedTo(name, places, equationOrder = undefined) {
  const { exact, ...method } = loadMethod(name, { equationOrder });
  const round = (x) => (Array.isArray(x) ? x.map(round) : Number(x.toFixed(places)));
  return readTableau(Object.fromEntries(Object.keys(exact).map((key) => [key, round(method[key])])));
}

const theta = (x, y) => readTableau({ A: [[0], [y, x]], b: [y, x] });

test('a θ-method just below 1/2 is not taken for the trapezoidal rule', () => {
  expect(certify(theta(0.4999, 0.5001)).aStable).not.toBe(true);
  const { aStable, rInfinity, stabilityBoundary, rounding } = analyze(theta(0.4996, 0.5004));
  expect([aStable, rounding]).toEqual([false, expect.stringContaining('as typed')]);
  expect(rInfinity).toBeCloseTo(-0.5004 / 0.4996, 12);
  expect(stabilityBoundary).toBeCloseTo(2500, 6);
});

test("Newmark's method with β just below 1/4 has a finite boundary", () => {
  const newmark = readTableau({ c: [0, 1], A: [[0], [0.2509, 0.2491]], b: [0.2509, 0.2491], d: [0.5, 0.5] });
  expect(analyze(newmark).stabilityBoundary).toBeCloseTo(1 / 0.0009, 5);
});

test.each([
  ['gauss:3', 12, 1],
  ['gauss:3', 12, 2],
  ['radau-iia:3', 6, 1],
  ['radau-iia:3', 6, 2],
  ['block-3.14', 10, 1],
])('%s typed to %i places stays A-stable', (name, places, equationOrder) => {
  expect(analyze(typedTo(name, places, equationOrder)).aStable).toBe(true);
});

test.each([
  ['block-3.17', 0.832891],
  ['block-3.18', 0.881217],
])('%s typed to four places has the smallest factor that NumPy finds, and is not A-stable', (name, root) => {
  const { aStable, factorsAtZero, rounding } = analyze(typedTo(name, 4));
  expect([aStable, rounding]).toEqual([false, expect.stringContaining('as typed')]);
  expect(factorsAtZero[2]).toBeCloseTo(root, 5);
});

test('a small error constant survives the loss of the exact entries', () => {
  const { c, A, B, D } = loadMethod('block-k4-order7');
  const exact = analyze(loadMethod('block-k4-order7')).errorConstant;
  expect(analyze(readTableau({ c, A, B, D })).errorConstant / exact).toBeCloseTo(1, 1);
});

test('TeX fractions may leave out the braces around one digit', () => {
  const text = '\\begin{array}{c|c}\n\\frac12 & \\frac1{2} \\\\ \\hline\n& \\frac{3}3\n\\end{array}';
  expect(readTableau(text).exact).toEqual({ c: ['1/2'], A: [['1/2']], b: ['1'] });
});

test.each([
  ['verner6', 6],
  ['verner6-damaged', 2],
  ['gauss2-4sig', 4],
  ['trbdf2-4dec', 2],
  ['numpy-radau5', 9],
  ['numpy-gauss6', 12],
  ['ssp75', 5],
  ['cmr6-fractions', 6],
])('%s has order %i', (name, order) => {
  expect(orderProperties(fixture(name))).toMatchObject({ order, failedCondition: { order: order + 1 } });
});

test('a short decimal among doubles excuses nothing', () => {
  const { failedCondition, reading } = orderProperties(fixture('verner6-damaged'));
  expect(failedCondition).toMatchObject({ condition: 'bᵀAc = 1/6', residual: expect.closeTo(-0.0219, 4) });
  expect(reading).toMatchObject({ assumed: 'doubles', alternatives: [] });
});

test('what was assumed is said, with the order as typed', () => {
  const { aStable, reading, rounding } = analyze(fixture('gauss2-4sig'));
  expect(reading).toMatchObject({ assumed: 'rounded to 4 significant digits', alternatives: [{ order: 1 }] });
  expect([aStable, rounding]).toEqual([true, expect.stringContaining('A-stable only to within the rounding')]);
});

test('an order that holds less well than the digits promise is given beside the one that they allow', () => {
  const { order, rounding } = analyze(fixture('ssp53'));
  expect([order, rounding]).toEqual([0, expect.stringContaining('order 3 holds to 3e-10')]);
  expect(analyze(fixture('ssp53'), { uncertainty: 1e-9 }).order).toBe(3);
  expect(() => analyze(fixture('ssp53'), { uncertainty: -1 })).toThrow(/uncertainty must be a number from 0/);
});

test('a leading coefficient that is only rounding does not decide R(∞)', () => {
  const found = analyze(fixture('esdirk-embedded-row'));
  expect(found).toMatchObject({ aStable: true, lStable: false, rInfinity: expect.closeTo(-0.075, 9) });
});

test('fractions with long denominators are read as approximations', () => {
  // Convergents of the continued fraction of 1 − √2/2, and what they leave of 1.
  const [gamma, rest] = ['7645370045/26102926097', '18457556052/26102926097'];
  const found = analyze(readTableau({ A: [[gamma], [rest, gamma]], b: [rest, gamma] }));
  expect(found).toMatchObject({ order: 2, lStable: true, reading: { assumed: 'fractions that only approximate' } });
});

test("Alexander's SDIRK keeps order 3 with its entries typed to different lengths", () => {
  const [gamma, b] = [0.4358665215, [1.208496649, -0.644363171, 0.4358665215]];
  expect(analyze(readTableau({ A: [[gamma], [0.28206673925, gamma], b], b }))).toMatchObject({
    order: 3,
    lStable: true,
  });
});

test('an error of 1e-10 is noticed in any entry of Radau IIA 3 at 12 places, also in one that lost its zeros', () => {
  const { A, b, c } = rewritten(loadMethod('radau-iia:3'), (x) => Number(x.toFixed(12)));
  expect(orderProperties(readTableau({ A, b, c })).order).toBe(5);
  for (const at of A.flat().keys()) {
    const moved = A.map((row, i) => row.map((x, j) => (3 * i + j === at ? Number((x + 1e-10).toFixed(12)) : x)));
    expect(orderProperties(readTableau({ A: moved, b, c })).order).toBeLessThan(5);
  }
});

test('single precision is recognised', () => {
  expect(orderProperties(rewritten(loadMethod('gauss:3'), Math.fround))).toMatchObject({
    order: 6,
    reading: { assumed: 'single-precision numbers' },
  });
});

test('large entries at six places are not taken for single precision', () => {
  const { reading } = orderProperties(rewritten(fixture('verner6'), (x) => x.toFixed(6)));
  expect(reading.assumed).toBe('rounded to 6 places');
});

test('nodes that are summed from rounded rows inherit their errors, also where one of them comes out as 0', () => {
  const A = [
    [0.833333],
    [-0.576923, 0.833333],
    [3.98148, -4.81481, 0.833333],
    [0.659588, -1.277, -0.0492593, 0.833333],
  ];
  expect(orderProperties(readTableau({ A, b: [0.406667, 1.04619, 0.19, -0.642857] })).order).toBe(4);
});

test('near misses of simple numbers are changes on purpose', () => {
  const method = readTableau({
    A: [[0], [0.5, 0], [0.5000001, 0.4999999, 0]],
    b: ['1/3', '1/3', '1/3'],
    c: [0, 0.5, 1],
  });
  expect(orderProperties(method).reading).toBeUndefined();
  expect(orderProperties(readTableau({ A: [[0.5000001]], b: [1] })).order).toBe(1);
});

test('with too few digits the order is a lower bound, and the upper one is given', () => {
  const { order, failedCondition, reading } = orderProperties(rewritten(fixture('verner6'), (x) => x.toPrecision(5)));
  expect(failedCondition).toBeNull();
  expect(order).toBeLessThanOrEqual(6);
  expect(reading.orderAtMost).toBeGreaterThanOrEqual(6);
});
