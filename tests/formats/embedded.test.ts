import { expect, test } from 'vitest';
import { exportMethod } from '../../src/formats/export/export.js';
import { readTableau } from '../../src/formats/load.js';
import { checkMethod } from '../../src/methods/check.js';
import { embeddedMethod, type RungeKuttaTableau } from '../../src/methods/tableau.js';
import { read, refusal, rows, words } from './reading.js';

/** Bogacki and Shampine's pair of orders 3 and 2. */
const BS3 = { A: [[], ...rows('1/2', '0 3/4', '2/9 1/3 4/9')], b: words('2/9 1/3 4/9 0') };
const BHAT = words('7/24 1/4 1/3 1/8');
const DIFFERENCE = words('-5/72 1/12 1/9 -1/8');
const STAGES = '0 |\n1/2 | 1/2\n3/4 | 0 3/4\n1 | 2/9 1/3 4/9\n | 2/9 1/3 4/9 0\n';
const PAIR = readTableau({ ...BS3, bhat: BHAT }, { name: 'm' }) as RungeKuttaTableau;

test.each([
  [{ ...BS3, embedded: { b: BHAT } }],
  [{ ...BS3, embedded: BHAT }],
  [{ ...BS3, b_hat: BHAT, order: 3, embeddedOrder: 2, stageOrder: 1 }],
  [{ ...BS3, b: [BS3.b, BHAT], order: '3(2)' }],
  [`${STAGES} | ${BHAT.join(' ')}`],
  [`${STAGES}b* ${BHAT.join(' ')}\norder: 3(2)`],
])('embedded weights are read from %j', (input) => {
  expect(read(input)).toEqual({ method: PAIR, warnings: [] });
  expect(PAIR.exact.embedded).toEqual({ b: BHAT });
});

test.each([[{ ...BS3, btilde: DIFFERENCE }], [`${STAGES} | ${DIFFERENCE.join(' ')}`]])(
  'a row that sums to 0 is a difference: %j',
  (input) => {
    expect(read(input)).toEqual({ method: PAIR, warnings: [expect.stringMatching(/sums to 0.*difference b − b̂/)] });
  },
);

test('a difference of decimals keeps their places', () => {
  const { method } = read({ A: [[], ['0.6667']], b: ['0.2501', '0.7499'], btilde: ['-0.7499', '0.7499'] });
  expect(method.exact).toMatchObject({ embedded: { b: ['1.0000', '0'] } });
});

test('one weight more than stages adds the slope at the new point', () => {
  const { method, warnings } = read({ A: BS3.A.slice(0, 3), b: BS3.b.slice(0, 3), bhat: BHAT });
  expect(method).toEqual(PAIR);
  expect(warnings).toEqual([expect.stringMatching(/added as a last stage/)]);
});

test.each([[[1, 0]], [[...BHAT, 0]], [[]], [true], ['none'], [{ row: BHAT }]])(
  'embedded weights %j cannot be used, and the method is kept',
  (bhat) => {
    expect(read({ ...BS3, bhat })).toEqual({
      method: read(BS3).method,
      warnings: [expect.stringMatching(/not used/)],
    });
  },
);

test('a fault in the method itself is not put down to its embedded weights', () => {
  expect(refusal({ ...BS3, b: [1], bhat: [1] })).toMatch(/: b has 1 entry/);
});

test.each([
  [{ ...BS3, bhat: words('7/24 1/4 1/3 1/9') }, /embedded weights b̂ sum to 0.986/],
  [{ ...BS3, bhat: BHAT, order: '4(2)' }, /declared order is 4, but the computed order is 3/],
  [{ ...BS3, bhat: BHAT, embedded_order: 3 }, /declared embedded order is 3, but the computed embedded order is 2/],
  [{ ...BS3, embeddedOrder: 2 }, /there are no embedded weights/],
  [{ ...BS3, c: words('0 1/2 3/4 1'), d: BHAT }, /read as an RKN method. Call embedded weights bhat/],
  [{ c: [1], A: [[1]], B: [[0]], D: [[1]], order: 2 }, /declared order is 2, but the computed order is 1/],
])('warns of %j', (input, message) => {
  expect(read(input).warnings).toEqual([expect.stringMatching(message)]);
});

test('the Nyström form of a pair is a pair', () => {
  const nystrom = readTableau(PAIR, { equationOrder: 2 }) as RungeKuttaTableau;
  expect(nystrom.exact.embedded).toEqual({ b: words('11/72 7/24 1/18 0'), d: BHAT });
  expect(embeddedMethod(nystrom)?.exact).toMatchObject({ A: nystrom.exact.A, d: BHAT });
  for (const format of ['json', 'csv'] as const) expect(readTableau(exportMethod(nystrom, format))).toEqual(nystrom);
});

test('an RKN pair has four rows, told apart by their sums', () => {
  const { method } = read('0 |\n1 | 1/2\n| 1/3 1/6\n| 1/2 0\n| 1/2 1/2\n| 1 0');
  expect(method.exact).toMatchObject({
    b: words('1/3 1/6'),
    d: words('1/2 1/2'),
    embedded: { b: words('1/2 0'), d: words('1 0') },
  });
});

test('edited embedded weights are noticed', () => {
  expect(() => checkMethod({ ...PAIR, embedded: { b: [1, 0, 0, 0] } })).toThrow(/embedded disagrees/);
});

test.each([
  ['csv', 'bhat,7/24,1/4,1/3,1/8'],
  ['latex', ' & \\frac{7}{24} & \\frac{1}{4} & \\frac{1}{3} & \\frac{1}{8} \\\\'],
  ['python', 'bhat = np.array([0.2916666666666667, 0.25, 0.3333333333333333, 0.125])'],
  ['nodepy', 'ExplicitRungeKuttaPair(A, b, bhat, name=name)'],
  ['julia', 'bhat = Rational{BigInt}[7//24, 1//4, 1//3, 1//8]'],
  ['matlab', 'method.bhat = [0.2916666666666667; 0.25; 0.3333333333333333; 0.125];'],
  ['c', 'm_bhat[4] = {ODESMITH_REAL_C(0.29166666'],
  ['arkode', 'ARKodeButcherTable_Create(4, 3, 2, c, A, b, bhat)'],
  ['typescript', 'b: ["7/24", "1/4", "1/3", "1/8"]'],
] as const)('%s carries the embedded weights', (format, line) => {
  expect(exportMethod(PAIR, format)).toContain(line);
});

test('the export for ARKODE reads back with no warning', () => {
  expect(read(exportMethod(PAIR, 'arkode'))).toMatchObject({ method: { embedded: PAIR.embedded }, warnings: [] });
});

test('ARKODE is not given a row that estimates nothing', () => {
  const warnings: string[] = [];
  const broken = readTableau({ ...BS3, bhat: words('7/24 1/4 1/3 1/9') });
  expect(exportMethod(broken, 'arkode', { onWarning: (text) => warnings.push(text) })).toContain('3, 0, c, A, b, NULL');
  expect(warnings).toEqual([expect.stringMatching(/have order 0/)]);
});
