import { expect, test } from 'vitest';
import { certify } from '../../../src/analysis/certify/certify.js';
import { withoutRoots } from '../../../src/exact/rational.js';
import { productOfTexts, sumOfTexts } from '../../../src/exact/surd.js';
import { readEntry } from '../../../src/formats/entry.js';
import { indirectNystrom } from '../../../src/methods/collocation.js';
import {
  blockTableau,
  mapButcher,
  type RungeKuttaTableau,
  rungeKuttaTableau,
  withIteration,
} from '../../../src/methods/tableau.js';
import { createRandom } from '../../../src/optimize/random.js';
import { printedBlockMethod } from '../../../src/papers/block/methods.js';

const matrix = (rows: string): string[][] =>
  rows.split('; ').map((row) => row.split(' ').map((x) => readEntry(x, 'test').text));

/** The last row holds the weights. Rows may leave out their trailing zeros. */
function method(rows: string): RungeKuttaTableau {
  const given = matrix(rows);
  const b = given.pop() as string[];
  const A = given.map((row) => b.map((_, j) => row[j] ?? '0'));
  return rungeKuttaTableau('roots', { c: A.map((row) => sumOfTexts(row)), A, b });
}

const TR_BDF2 = method('0; 1-√2/2 1-√2/2; √2/4 √2/4 1-√2/2; √2/4 √2/4 1-√2/2');
const crouzeix = (g: string) => method(`${g}; 1-2*(${g}) ${g}; 1/2 1/2`);

test.each([
  ['TR-BDF2', TR_BDF2, 2, true, true],
  ['Gauss 2', method('1/4 1/4-√3/6; 1/4+√3/6 1/4; 1/2 1/2'), 4, true, false],
  [
    'Radau IA 3',
    method(
      '1/9 (-1-√6)/18 (-1+√6)/18; 1/9 (88+7√6)/360 (88-43√6)/360; 1/9 (88+43√6)/360 (88-7√6)/360; 1/9 (16+√6)/36 (16-√6)/36',
    ),
    5,
    true,
    true,
  ],
  [
    'Lobatto IIIC 4',
    method(
      '1/12 -√5/12 √5/12 -1/12; 1/12 1/4 (10-7√5)/60 √5/60; 1/12 (10+7√5)/60 1/4 -√5/60; 1/12 5/12 5/12 1/12; 1/12 5/12 5/12 1/12',
    ),
    6,
    true,
    true,
  ],
  ["Crouzeix's SDIRK", crouzeix('(3+√3)/6'), 3, true, false],
  ['its conjugate', crouzeix('(3-√3)/6'), 3, false, false],
  ['the same with γ off by 1e-60', crouzeix('(3+√3)/6+1/10^60'), 2, true, false],
  ["Gill's method", method('0; 1/2; (√2-1)/2 1-√2/2; 0 -√2/2 1+√2/2; 1/6 (2-√2)/6 (2+√2)/6 1/6'), 4, false, false],
  [
    'midpoint steps of three lengths',
    method('√2/8; √2/4 √3/8; √2/4 √3/4 (4-√2-√3)/8; √2/4 √3/4 (4-√2-√3)/4'),
    2,
    true,
    false,
  ],
  ['a midpoint step backwards', method('√2/2; √2 (1-√2)/2; √2 1-√2'), 2, false, false],
  ['an unused stage with a pole on the left', method('√2/2; 0 -√3; 1 0'), 1, true, false],
  ['θ just above 1/2', method('1/2+(√2-1)^150; 1'), 1, true, false],
  ['θ just below 1/2', method('1/2-(√2-1)^150; 1'), 1, false, false],
])('%s', (_, given, order, aStable, lStable) => {
  expect(certify(given)).toMatchObject({
    basis: 'exact',
    order,
    aStable,
    lStable,
    claims: { order: { verdict: 'proved' } },
  });
});

test('the Nyström form is decided too, also where its factors touch 1', () => {
  expect(certify(indirectNystrom(TR_BDF2))).toMatchObject({ basis: 'exact', order: 2, aStable: true, lStable: true });
  expect(certify(indirectNystrom(crouzeix('(3-√3)/6')))).toMatchObject({ order: 3, aStable: false });
  // R(iy) is −1 at an irrational y, so a condition of Jury's has a double root there.
  const touching = method('√2/8; √2/4 (4-√2)/8; √2/4 (4-√2)/4');
  expect(certify(indirectNystrom(touching))).toMatchObject({ aStable: true, lStable: false });
});

test('a T with roots is taken exactly', () => {
  const T = TR_BDF2.exact.A.slice(1).map((row) => row.slice(1));
  const solved = withIteration(TR_BDF2, { type: 'triangular', T });
  expect(certify(solved, { iterations: 1 })).toMatchObject({ aStable: true, lStable: true, rhoBounded: true });
  const gauss = method('1/4 1/4-√3/6; 1/4+√3/6 1/4; 1/2 1/2');
  // For T = I/√12 the supremum is 2 sin(π/12) = 0.51764, at infinity.
  const scalar = withIteration(gauss, { type: 'diagonal', T: matrix('1/√12 0; 0 1/√12') });
  expect(['0.5176', '0.5177'].map((rho) => certify(scalar, { rho }).rhoBounded)).toEqual([false, true]);
});

test('on random methods with three roots, the verdict is that for their decimals', () => {
  const random = createRandom(2);
  const entry = (size: number): string => `(${size}+${random.below(5)}*√${[2, 3, 5][random.below(3)]})/20`;
  const verdicts = Array.from({ length: 12 }, () => {
    const rows = [0, 1, 2].map((i) => [0, 1, 2].map((j) => entry(i === j ? 4 : -4)).join(' '));
    const [first, second] = [entry(2), entry(2)];
    const given = method([...rows, `${first} ${second} 1-${first}-${second}`].join('; '));
    const { aStable } = certify(given);
    expect(
      certify(rungeKuttaTableau('decimals', mapButcher(given.exact, withoutRoots)), { literal: true }).aStable,
    ).toBe(aStable);
    return aStable;
  });
  expect(new Set(verdicts)).toEqual(new Set([true, false]));
});

test('too many roots fall back to an enclosure, and the limit is named', () => {
  const many = method('(√2+√3+√5+√7+√11+√13+√17)/20; 1');
  const { basis, aStable, subject, claims } = certify(many);
  expect([basis, aStable, claims.order.verdict]).toEqual(['enclosure', true, 'undecided']);
  expect(subject).toMatch(/7 independent square roots.* at most 6/);
});

test.each(['3.11', '3.14', '3.10', 'BDF2', 'BDF3'])(
  'the block method %s keeps its stability in a basis with roots',
  (id) => {
    const original = printedBlockMethod(id);
    const { c, A, B, D } = original.exact;
    const shear = (x: string): string[][] =>
      c.map((_, i) => c.map((_, j) => (i === j ? '1' : i === 0 && j === 1 ? x : '0')));
    const moved = (X: string[][]) => productOfTexts(productOfTexts(shear('sqrt(2)'), X), shear('-sqrt(2)'));
    const { zeroStable, aStable, lStable } = certify(original);
    const certificate = certify(blockTableau(id, { c, A: moved(A), B: moved(B), D: moved(D) }));
    expect(certificate).toMatchObject({
      basis: 'exact',
      subject: expect.stringMatching(/square roots/),
      zeroStable,
      aStable,
      lStable,
    });
  },
);

test('TR-BDF2 as a block method has its order and is L-stable', () => {
  const [A, B, D] = ['0 1; 0 1', '0 1-√2/2; 0 √2/4', '1-√2/2 0; √2/4 1-√2/2'].map(matrix);
  const block = blockTableau('TR-BDF2', { c: matrix('2-√2 1')[0], A, B, D });
  expect(certify(block)).toMatchObject({
    basis: 'exact',
    order: 2,
    stageOrder: 2,
    zeroStable: true,
    aStable: true,
    lStable: true,
  });
});

test('the Nyström form of six midpoint steps with six roots takes a small share of the cap', () => {
  const steps = ['9+√2+√13', '10+√3', '11+√5', '12+√7', '13+√11'].map((x) => `(${x})/100`);
  steps.push(`1-(${steps.join('+')})`);
  const rows = steps.map((step, i) => [...steps.slice(0, i), `(${step})/2`].join(' '));
  const nystrom = indirectNystrom(method([...rows, steps.join(' ')].join('; ')));
  expect(certify(nystrom, { effort: 0.1 })).toMatchObject({ basis: 'exact', aStable: true, lStable: false });
});

test.each(['1e-5', '1/10^12', '1e-30'])('Radau IIA 3 with %s added to b₁ alone is another method', (change) => {
  // R(∞) = 1 − bᵀA⁻¹e moves with b₁, since the first entry of A⁻¹e is not 0.
  const rest = '(16+√6)/36 1/9';
  const rows = '(88-7√6)/360 (296-169√6)/1800 (-2+3√6)/225; (296+169√6)/1800 (88+7√6)/360 (-2-3√6)/225';
  const near = method(`${rows}; (16-√6)/36 ${rest}; (16-√6)/36+${change} ${rest}`);
  expect(certify(near)).toMatchObject({ basis: 'exact', order: 0, lStable: false });
});
