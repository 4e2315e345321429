import { expect, test } from 'vitest';
import { analyze, certify, loadMethod, orderProperties, readTableau } from '../../src/index.js';
import { fixture, rewritten } from './known-methods.js';

test('what a program leaves of a zero refutes nothing', () => {
  const lobatto = readTableau(`
    A = [[-1.11022e-14, -3.75179e-29, 1.50105e-29], [0.208333, 0.333333, -0.0416667], [0.166667, 0.666667, 0.166667]]
    b = [0.166667, 0.666667, 0.166667]
    c = [-1.11022e-14, 0.5, 1]`);
  expect(certify(lobatto)).toMatchObject({ subject: expect.stringContaining('lobatto-iiia:3'), aStable: true });
});

test('NumPy prints one array to 9 significant digits and the next to 8 places', () => {
  const { A, b, c } = loadMethod('lobatto-iiia:6');
  const significant = (row: number[]): string[] => row.map((x) => x.toExponential(8));
  const printed = readTableau({ A: A.map(significant), b: b.map((x) => x.toFixed(8)), c: significant(c) });
  expect(orderProperties(printed).order).toBe(10);
});

test('a computed 3/4 may be cut off to 0.749999999, but a lone 0.499999999 is not 1/2', () => {
  const b = ['0.749999999', '0.249999999'];
  expect(orderProperties(readTableau({ A: [['0.416666666', '-0.083333333'], b], b })).order).toBe(3);
  expect(orderProperties(readTableau({ A: [['0.499999999']], b: [1] })).order).toBe(1);
});

test('a slip of 1e-10 among doubles is not put down to a node with few digits', () => {
  const { A, b, c } = loadMethod('gauss:3');
  expect(orderProperties(readTableau({ A: A.with(1, A[1].with(0, A[1][0] + 1e-10)), b, c })).order).toBeLessThan(6);
});

test('ten stages from an inverted Vandermonde matrix have their order, and a slip in them is noticed', () => {
  const { A, b, c } = fixture('numpy-gauss10');
  expect(orderProperties(readTableau({ A, b, c })).order).toBe(20);
  expect(orderProperties(readTableau({ A, b: b.with(0, b[0] + 1e-8), c })).order).toBe(0);
});

test('fractions that approximate doubles are no better than those, nor are their row sums', () => {
  // Lobatto IIIA 4, from Python's Fraction(x).limit_denominator(10**9).
  const lobatto = readTableau(`
    A = [[0, 0, 0, 0], [100469793/910872865, 54226531/285854997, -33250613/980631015, 8149677/791187263],
         [40774531/558304618, 254962392/565861267, 202615258/892707089, -1845493/68434644], [1/12, 5/12, 5/12, 1/12]]
    b = [1/12, 5/12, 5/12, 1/12]`);
  expect(analyze(lobatto)).toMatchObject({ order: 6, aStable: true });
  const theta = `${2 ** 49 - 1}/${2 ** 50}`;
  expect(certify(readTableau({ A: [[theta]], b: [1] }))).toMatchObject({ basis: 'exact', order: 1, aStable: false });
});

test('doubles that are written as exact fractions are not refuted', () => {
  const radau = rewritten(loadMethod('radau-iia:3'), (x: number) => `${BigInt(x * 2 ** 60)}/${2n ** 60n}`);
  expect(certify(radau).lStable).not.toBe(false);
});

test('noise that large entries magnify leaves the order as an alternative', () => {
  let count = 0;
  const noisy = rewritten(fixture('verner6'), (x: number) => (Number.isInteger(x) ? x : x + 1e-9 * Math.sin(++count)));
  expect(orderProperties(noisy)).toMatchObject({ reading: { alternatives: [{ order: 6 }] } });
});

test('three places are not taken as exact without a word', () => {
  const [ssp, calvo] = ['ssp75', 'cmr6-fractions'].map((name) => rewritten(fixture(name), (x: number) => x.toFixed(3)));
  expect(orderProperties(ssp)).toMatchObject({ order: 5, reading: { assumed: 'rounded to 3 places' } });
  const { failedCondition, reading } = orderProperties(calvo);
  expect([failedCondition, Number(reading?.orderAtMost) >= 6]).toEqual([null, true]);
});

test('no rounding makes an explicit method A-stable', () => {
  const found = analyze(rewritten(fixture('verner6'), (x: number) => x.toFixed(3)));
  expect(found).toMatchObject({ aStable: false, rInfinity: Infinity, rounding: expect.stringContaining('as typed') });
  expect(found.stabilityBoundary).toBeLessThan(10);
});

test('a large entry that has lost its point is rounded like the others', () => {
  expect(
    orderProperties(rewritten(fixture('verner6'), (x: number) => Number(x.toPrecision(3)))).failedCondition,
  ).toBeNull();
});

test('the certificate of a block method names the order that another reading gives', () => {
  const bdf2 = readTableau(
    'c = [0 1]; A = [0 1; -0.333333333333 1.333333333333]; B = [0 0; 0 0]; D = [0 0; 0 0.666666666767]',
  );
  expect(certify(bdf2).claims.order.reason).toMatch(/the stage order is 2/);
});
