import { expect, test } from 'vitest';
import { analyze, certify, loadMethod, readTableau } from '../../src/index.js';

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
