import { expect, test } from 'vitest';
import { analyze, loadMethod, multistepTableau, orderProperties, readTableau } from '../../src/index.js';
import { createRandom } from '../../src/optimize/random.js';
import { extrapolatedMidpoint, fixture, NYSTROM4, RK4, rewritten, SDIRK4 } from './known-methods.js';

const WRITINGS = {
  places: (x, digits) => x.toFixed(digits),
  significant: (x, digits) => x.toPrecision(digits),
  'places without trailing zeros': (x, digits) => Number(x.toFixed(digits)),
  'significant without trailing zeros': (x, digits) => Number(x.toPrecision(digits)),
  'cut off': (x, digits) => x.toFixed(digits + 9).slice(0, -9),
};
const named = (name, equationOrder = 1) => loadMethod(name, { equationOrder });

/** The orders and verdicts of the literature. */
const KNOWN = [
  ...[2, 3, 5, 9].map((s) => [`Gauss ${s}`, named(`gauss:${s}`), 2 * s, 'A']),
  ...[2, 4, 7].map((s) => [`Radau IIA ${s}`, named(`radau-iia:${s}`), 2 * s - 1, 'L']),
  ['Radau IA 3', named('radau-ia:3'), 5, 'L'],
  ['Lobatto IIIA 4', named('lobatto-iiia:4'), 6, 'A'],
  ['Lobatto IIIB 5', named('lobatto-iiib:5'), 8, 'A'],
  ['Lobatto IIIC 4', named('lobatto-iiic:4'), 6, 'L'],
  ["Gauss 3 for y''", named('gauss:3', 2), 6, 'A'],
  ["Radau IIA 3 for y''", named('radau-iia:3', 2), 5, 'A'],
  ['SDIRK4', SDIRK4, 4, 'L'],
  ['RK4', RK4, 4],
  ["Nyström's method", NYSTROM4, 4],
  ['the extrapolated midpoint rule', extrapolatedMidpoint(3), 6],
  ['Verner 6', fixture('verner6'), 6],
  ['Calvo, Montijano and Rández 6', fixture('cmr6-fractions'), 6],
];

test.each(KNOWN)('%s, however it is rounded, gets no wrong order or verdict', (_, method, order, stability) => {
  const random = createRandom(order, method.c.length);
  for (const [way, write] of Object.entries(WRITINGS)) {
    for (const digits of [4, 5 + random.below(3), 8 + random.below(10)]) {
      const leaveOut = method.kind === 'rk' && random.below(3) === 0 ? ['c'] : [];
      const found = analyze(rewritten(method, (x) => write(x, digits), leaveOut));
      const label = `${digits} ${way} ${leaveOut}`;
      if (found.failedCondition) expect(found.order, label).toBe(order);
      else {
        expect(found.order, label).toBeLessThanOrEqual(order);
        expect(found.reading.orderAtMost, label).toBeGreaterThanOrEqual(order);
        expect(digits, label).toBeLessThan(10);
      }
      expect(found.aStable, label).toBe(stability !== undefined);
      if (method.kind === 'rk') expect(found.lStable, label).toBe(stability === 'L');
    }
  }
});

test.each(KNOWN)('%s loses its order when two entries of a row are moved', (_, method, order) => {
  const random = createRandom(order, 1);
  const weights = method.d ?? method.b;
  const rows = [...method.A.keys()].filter((i) => weights[i] !== 0);
  for (let power = 2; power <= 7; power++) {
    const [i, j] = [rows[random.below(rows.length)], 1 + random.below(method.c.length - 1)];
    const A = method.A.map((row) => [...row]);
    A[i][0] += 10 ** -power;
    A[i][j] -= 10 ** -power;
    const moved = readTableau({ A, b: method.b, c: method.c, ...(method.d && { d: method.d }) });
    expect(orderProperties(moved).order, `row ${i}, column ${j}, by 1e-${power}`).toBeLessThan(order);
  }
});

test('BDF and Adams methods, however they are rounded, get no wrong order', () => {
  const adams = [475, 1427, -798, 482, -173, 27].toReversed().map((x) => x / 1440);
  const bdf = [10, -72, 225, -400, 450, -360, 147].map((x) => x / 147);
  for (const [alpha, beta] of [
    [[0, 0, 0, 0, -1, 1], adams],
    [bdf, [0, 0, 0, 0, 0, 0, 60 / 147]],
  ]) {
    for (const write of [WRITINGS.places, WRITINGS['significant without trailing zeros'], WRITINGS['cut off']]) {
      for (const digits of [4, 7]) {
        const [a, b] = [alpha, beta].map((row) => row.map((x) => write(x, digits)));
        expect(analyze(multistepTableau('rounded', a, b))).toMatchObject({ order: 6, aStable: false });
      }
    }
  }
});

test("Feagin's method has order 14 in doubles", () => {
  expect(orderProperties(fixture('feagin14'))).toMatchObject({ order: 14, failedCondition: { order: 15 } });
});

test('the narrow gap that ends the stability interval of DPRKN12 is found', () => {
  expect(analyze(fixture('dprkn12'))).toMatchObject({ order: 12, stabilityBoundary: expect.closeTo(9.8696039, 7) });
});

test('a block method of the largest size is analysed, although its small factors cluster', () => {
  const random = createRandom(1);
  const matrix = (entry) => Array.from({ length: 20 }, (_, i) => Array.from({ length: 20 }, (_, j) => entry(i, j)));
  const [c] = matrix((_, j) => `${j + 1}/20`);
  const [A, B] = [matrix(() => '1/20'), matrix(() => `${random.below(9) - 4}/200`)];
  const found = analyze(readTableau({ c, A, B, D: matrix((i, j) => (i === j ? `${20 + i}/20` : 0)) }));
  // A is the projection on the constants.
  expect(found).toMatchObject({ zeroStable: true, parasiticRoot: 0 });
  expect(found.alpha).toBeGreaterThan(0);
});

test.each([
  ['cheby-2-gauss:6', true],
  ['cheby-3-gauss:8', false],
])('%s cut off at four places keeps its verdict, which the digits alone would turn', (name, aStable) => {
  const found = analyze(rewritten(named(name), (x) => WRITINGS['cut off'](x, 4)));
  expect(found).toMatchObject({ aStable, rounding: expect.stringContaining(`the table is ${name}`) });
});

test('a corrector at three places has its own order, although higher conditions pass', () => {
  const found = analyze(rewritten(named('cheby-1-gauss:8'), (x) => x.toFixed(3)));
  expect(found).toMatchObject({ order: 8, failedCondition: { order: 9 } });
});
