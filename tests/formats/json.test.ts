import { expect, test } from 'vitest';
import { readTableau } from '../../src/formats/load.js';
import { namedCorrector } from '../../src/methods/corrector.js';
import { read, refusal, rows, words } from './reading.js';

const RADAU = { c: words('1/3 1'), A: rows('5/12 -1/12', '3/4 1/4'), b: words('3/4 1/4') };
const FACTORS = { gamma: '1/2', S: rows('1 1', '0 1'), L: rows('0 0', '1 0') };

test('the coefficients alone are a method', () => {
  expect(read('{"A": [["1/2"]], "b": [1]}').method).toEqual({
    name: 'm',
    kind: 'rk',
    c: [0.5],
    A: [[0.5]],
    b: [1],
    exact: { c: ['1/2'], A: [['1/2']], b: ['1'] },
  });
});

test('comments, trailing commas, a byte-order mark and any letter case change nothing', () => {
  const text =
    '\ufeff// Radau\r\n{"KIND": "RK", /* rows */ "a": [["5/12", "−1/12",], ["3/4", "1/4"]],\r\n"B": ["3/4", "1/4"],}';
  expect(read(text)).toEqual(read(RADAU));
});

test('a long number keeps its digits', () => {
  const digits = '0.292893218813452475599155637895150960715164062';
  expect(read(`{"A": [[${digits}]], "b": [1]}`).method.exact).toMatchObject({ A: [[digits]], c: [digits] });
});

test('the shapes that MATLAB writes are read', () => {
  expect(read({ A: 0.5, b: 1, c: 0.5 }).method.A).toEqual([[0.5]]);
  expect(read({ ...RADAU, b: [['3/4'], ['1/4']] }).method.exact).toEqual(RADAU);
});

test('a lower triangle is filled with zeros', () => {
  expect(read({ A: [[], [1]], b: [0.5, 0.5] }).method.exact.A).toEqual(rows('0 0', '1 0'));
  expect(read({ A: [[1], [2, 3]], b: [0.5, 0.5] }).method.exact.A).toEqual(rows('1 0', '2 3'));
});

test('square roots stay exact, also in the row sums, and have the doubles of the collocation method', () => {
  const { method } = read({ A: rows('1/4 1/4-sqrt(3)/6', '0.25+√12/12 1/4'), b: words('1/2 1/2') });
  expect(method.exact).toMatchObject({
    c: words('(3-sqrt(3))/6 (3+sqrt(3))/6'),
    A: rows('1/4 (3-2*sqrt(3))/12', '(3+2*sqrt(3))/12 1/4'),
  });
  expect(method.A).toEqual(namedCorrector('gauss:2').A);
});

test('other irrational entries have 40 digits', () => {
  expect(read({ A: [['2^(1/3)']], b: [1] }).method.exact.A).toEqual([['1.259921049894873164767210607278228350570']]);
});

test('row sums of doubles claim no more digits than doubles have', () => {
  const { A, b, c } = namedCorrector('gauss:5');
  const { method, warnings } = read({ A, b });
  expect(warnings).toEqual([]);
  for (const [i, text] of method.exact.c.entries()) {
    expect(text.replace(/^[0.]*/, '').length).toBeLessThanOrEqual(17);
    expect(method.c[i]).toBeCloseTo(c[i], 15);
  }
});

test('an expression of rounded decimals carries their uncertainty', () => {
  expect(read({ A: [['1-0.7071068']], b: [1] }).method.uncertainty).toBeCloseTo(1e-7, 9);
  expect(read({ A: [['1-sqrt(2)/2+1e-8']], b: [1] }).method.uncertainty).toBeUndefined();
});

test('T may be a diagonal, may be called D, and may have the zero row and column of qmat', () => {
  const { exact } = namedCorrector('lobatto-iiia:3');
  for (const iteration of [{ T: words('1/4 1/2') }, { D: words('1/4 1/2') }, { t: words('0 1/4 1/2') }]) {
    const { method } = read({ ...exact, iteration });
    expect(method).toMatchObject({
      iteration: { type: 'diagonal' },
      exact: { iteration: { T: rows('1/4 0', '0 1/2') } },
    });
  }
});

test('the first column of a T for an explicit stage multiplies zero, and its first row must be zero', () => {
  const { exact } = namedCorrector('lobatto-iiia:3');
  const { method } = read({ ...exact, iteration: { T: rows('0 0 0', '5/24 1/3 0', '1/6 2/3 1/4') } });
  expect(method.exact.iteration?.T).toEqual(rows('1/3 0', '2/3 1/4'));
  expect(refusal({ ...exact, iteration: { T: [1, 1, 1] } })).toMatch(/first row of iteration.T must be zero/);
});

test('Lobatto IIID has nodes other than its row sums, and Gauss has not', () => {
  expect(read({ c: [0, 1], A: rows('1/2 1/2', '-1/2 1/2'), b: words('1/2 1/2') }).warnings).toEqual([]);
  const { c, b } = namedCorrector('gauss:2');
  expect(read({ c, b, A: rows('1/4 1/4+sqrt(3)/6', '1/4-sqrt(3)/6 1/4') }).warnings).toEqual([
    expect.stringMatching(/transposed/),
  ]);
});

test('T follows from its single-Newton factors', () => {
  expect(read({ ...RADAU, iteration: FACTORS }).method.exact).toMatchObject({
    iteration: { T: rows('1 -1/2', '1/2 0') },
  });
});

test('the equation order turns an RK method into its Nyström form, and nothing else', () => {
  expect(readTableau(RADAU, { equationOrder: 2 }).exact).toEqual(namedCorrector('radau-iia:2', 2).exact);
  expect(() => readTableau(namedCorrector('gauss:2', 2), { equationOrder: 1 })).toThrow(/RKN method/);
});

test.each([
  [{ ...RADAU, c: words('1/3 0.9') }, /c differs from the row sums.*row 2/],
  [{ ...RADAU, A: rows('5/12 3/4', '-1/12 1/4') }, /A looks transposed/],
  [{ A: rows('0 1/2', '0 0'), b: [0, 1] }, /A looks transposed/],
  [{ ...RADAU, b: words('3/4 1/3') }, /b sum to 1.083/],
  [{ ...RADAU, order: 4 }, /declared order is 4, but the computed order is 3/],
  [{ c: [0, 1], A: rows('0 -1/3', '1 4/3'), B: rows('0 0', '0 0'), D: words('0 2/3') }, /A looks transposed/],
])('warns of %j', (document, message) => {
  expect(read(document).warnings).toEqual([expect.stringMatching(message)]);
});

test('rounded coefficients draw no warning', () => {
  expect(read({ c: [0.3333, 1], A: rows('0.4167 -0.0833', '0.75 0.25'), b: [0.75, 0.25] }).warnings).toEqual([]);
});

test.each([
  [{ ...RADAU, formatVersion: 2, novel: true }, /formatVersion 2.*reads up to 1/],
  [{ A: RADAU.A }, /b \(the weights\) is missing/],
  [{ ...RADAU, itteration: {} }, /Did you mean "iteration"/],
  [{ ...RADAU, a: RADAU.A }, /"A" and "a" are the same field/],
  [{ ...RADAU, D: [1, 2] }, /belongs in "iteration"/],
  [{ ...RADAU, kind: 'rkn' }, /d .* is missing/],
  [{ ...RADAU, b: [1, null] }, /b, entry 2 must be a number/],
  [{ ...RADAU, b: [1, 'NaN'] }, /b, entry 2.*not a finite number/],
  [{ ...RADAU, A: rows('1 2', '3') }, /A, row 2 has 1 entry/],
  [{ ...RADAU, A: rows('1 2', '3 process.exit(1)') }, /A, row 2, column 2.*not a number/],
  [{ ...RADAU, exact: { b: words('3/4 1/5') } }, /b, entry 2 is "1\/4", but exact.b, entry 2 is "1\/5"/],
  [{ ...RADAU, iteration: { T: [1, 2, 3] } }, /3 rows, but the corrector has 2 implicit stages/],
  [{ ...RADAU, iteration: { type: 'Diagonal', T: rows('1 0', '1 1') } }, /"diagonal", but iteration.T is not/],
  [{ ...RADAU, iteration: { ...FACTORS, T: [1, 1] } }, /iteration.T is not .* gamma, S and L/],
  [{ ...RADAU, iteration: { T: [1, 1], predictor: 'V' } }, /iteration.predictor must be one of/],
  [{ family: 'diagonal', corrector: 'gauss:2' }, /search spec/],
  ['{"A": [[1/2]], "b": [1], "formatVersion": 1}', /line 1, column 9.*double quotes/],
  ['{"A": [[1]], "b": [1], "b": [2]}', /given twice/],
  ['{"A": [[1]],\n"b": [1', /line 2.*cut short/],
  [
    [
      [1, 2],
      [3, 4],
    ],
    /must be an object/,
  ],
  ['{"A": [[1 0], [0 1]], "b": [1, 0]}', /expected a comma/],
])('refuses %j', (input, message) => {
  expect(refusal(input)).toMatch(message);
});
