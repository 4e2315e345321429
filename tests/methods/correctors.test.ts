import { expect, test } from 'vitest';
import { analyze } from '../../src/analysis/analyze.js';
import { supremumOfRadius } from '../../src/analysis/iteration/radius.js';
import { dot } from '../../src/exact/matrix.js';
import { toDouble } from '../../src/exact/rational.js';
import { closedForm } from '../../src/methods/closed-forms.js';
import { indirectNystrom } from '../../src/methods/collocation.js';
import { namedCorrector } from '../../src/methods/corrector.js';
import { packFactors, singleNewtonConstruction } from '../../src/methods/single-newton.js';
import { parseMatrix, parseVector, rungeKuttaTableau } from '../../src/methods/tableau.js';

test('rational nodes give exact coefficients', () => {
  expect(namedCorrector('radau-iia:2').exact.A.flat()).toEqual(['5/12', '-1/12', '3/4', '1/4']);
  expect(namedCorrector('newton-cotes:4').exact.b).toEqual(['1/8', '3/8', '3/8', '1/8']);
  expect(namedCorrector('lobatto-iiia:3', 2).exact).toMatchObject({ b: ['1/6', '1/3', '0'], d: ['1/6', '2/3', '1/6'] });
});

test.each([
  ['gauss:12', 24],
  ['radau-iia:12', 23],
  ['lobatto-iiia:12', 22],
])('%s integrates polynomials to 40 digits, up to its order %i', (name, order) => {
  const { exact } = namedCorrector(name);
  const [c, b, A] = [parseVector(exact.c), parseVector(exact.b), parseMatrix(exact.A)];
  const defect = (weights, end, q) =>
    Math.abs(
      toDouble(
        dot(
          weights,
          c.map((x) => x.pow(q - 1)),
        )
          .mul(q)
          .sub(end),
      ),
    );
  expect(defect(b, 1, order)).toBeLessThan(1e-38);
  expect(defect(b, 1, order + 1)).toBeGreaterThan(1e-14);
  expect(defect(A[7], c[7].pow(12), 12)).toBeLessThan(1e-38);
});

test('the single-Newton construction gives the corrected entry of the Gauss paper', () => {
  const { S, L, gamma } = singleNewtonConstruction(namedCorrector('gauss:3', 2)).iteration;
  expect(gamma).toBeCloseTo(14400 ** (-1 / 3), 15);
  expect(packFactors(S, L)[2][0]).toBeCloseTo(-6.335137081232565, 12);
  expect(packFactors(S, L)[0][1]).toBeCloseTo(-0.341348058199334, 13);
});

test.each([
  ['gauss:6', 2, 0.8431, 12.514],
  ['lobatto-iiia:4', 2, 0.4751, 1.796],
  ['radau-iia:5', 1, 0.571, 2.598],
])('the construction for %s and equation order %i keeps (2.21) and a square-zero limit', (name, order, rho, norm) => {
  const properties = analyze(singleNewtonConstruction(namedCorrector(name, order)));
  expect(properties.supRho).toBeCloseTo(rho, 4);
  expect(properties.averagedRates[0]).toBeCloseTo(norm, 3);
  expect(properties.averagedRatesAtInfinity.slice(1)).toEqual([0, 0, 0]);
  expect(properties.extraOrderResidual).toBeLessThan(1e-28);
});

test.each([
  [2, 0.262, 0.1837],
  [3, 0.4721, 0.3726],
  [4, 0.6259, 0.5064],
  [8, 1.0224, 0.8637],
])("Radau IIA %i has the sup ρ of qmat's MIN-SR-S and LU", (s, ...expected) => {
  for (const [i, name] of ['min-sr-s', 'LU'].entries()) {
    expect(supremumOfRadius(closedForm(namedCorrector(`radau-iia:${s}`), name)).value).toBeCloseTo(expected[i], 4);
  }
});

test.each(['gauss:3', 'radau-iia:5', 'lobatto-iiia:4'])(
  'the MIN-SR matrices of %s are nilpotent where they claim to be',
  (name) => {
    const of = (matrix) => analyze(closedForm(namedCorrector(name), matrix));
    expect(of('MIN-SR-NS').nonstiffRadius).toBe(0);
    expect(of('MIN-SR-S')).toMatchObject({ rhoInfinity: 0, nonstiffRadius: expect.not.closeTo(0, 3) });
    expect(of('MIN-SR-FLEX').sequenceRateAtInfinity).toBe(0);
  },
);

test.each([
  ['radau-ia:2', '1/4 -1/4 1/4 5/12'],
  ['lobatto-iiib:3', '1/6 -1/6 0 1/6 1/3 0 1/6 5/6 0'],
  ['lobatto-iiic:3', '1/6 -1/3 1/6 1/6 5/12 -1/12 1/6 2/3 1/6'],
  ['radau-left:2', '0 0 1/3 1/3'],
  ['direct-lobatto:3', '0 0 0 7/96 1/16 -1/96 1/6 1/3 0'],
])('%s has the matrix of the textbooks', (name, entries) => {
  expect(namedCorrector(name).exact.A.flat()).toEqual(entries.split(' '));
});

test.each([
  ['radau-ia:5', { order: 9, stageOrder: 4, lStable: true }],
  ['lobatto-iiib:5', { order: 8, stageOrder: 3, aStable: true, lStable: false }],
  ['lobatto-iiic:5', { order: 8, stageOrder: 4, lStable: true }],
  ['direct-gauss:2', { order: 4, stageOrder: 3, stabilityBoundary: expect.closeTo(9, 9) }],
])('%s has its known order and stability', (name, known) => {
  expect(analyze(namedCorrector(name))).toMatchObject(known);
});

// The nodes are sin²(θ/2), where θ = π(i + shift)/(s + more) for i = 0, …, s − 1.
test.each([
  ['cheby-1-gauss', 0.5, 0],
  ['cheby-1-lobatto', 0, -1],
  ['cheby-1-radau-left', 0, -0.5],
  ['cheby-1-radau-right', 0.5, -0.5],
  ['cheby-2-gauss', 1, 1],
  ['cheby-3-gauss', 1, 0.5],
  ['cheby-4-gauss', 0.5, 0.5],
])('%s has the nodes of its closed form', (family, shift, more) => {
  for (const s of [3, 12]) {
    const nodes = Array.from({ length: s }, (_, i) => Math.sin((Math.PI * (i + shift)) / (2 * (s + more))) ** 2);
    expect(namedCorrector(`${family}:${s}`).c).toEqual(nodes.map((x) => expect.closeTo(x, 14)));
  }
});

test("qmat's words name the same correctors, in any order", () => {
  const names = ['RADAU-RIGHT:3', 'legendre-lobatto:3', 'lobatto:3:equid', 'radau_left cheby2:3', 'direct:gauss:2'];
  expect(names.map((name) => namedCorrector(name).name)).toEqual([
    'radau-iia:3',
    'lobatto-iiia:3',
    'newton-cotes:3',
    'cheby-2-radau-left:3',
    'direct-gauss:2',
  ]);
  expect(namedCorrector('equid-radau-right:4').exact.c).toEqual(['1/4', '1/2', '3/4', '1']);
  expect(() => namedCorrector('direct-gauss:2', 1)).toThrow(/for y'' = f/);
  expect(() => namedCorrector('direct-radau-ia:2')).toThrow(/not a collocation method/);
  expect(() => namedCorrector('radau-rigth:2')).toThrow(/Did you mean "radau-right"/);
});

test('the Nyström form keeps square roots and embedded weights exact', () => {
  const A = [
    ['1/4', '(3-2*sqrt(3))/12'],
    ['(3+2*sqrt(3))/12', '1/4'],
  ];
  const gauss = { c: ['(3-sqrt(3))/6', '(3+sqrt(3))/6'], A, b: ['1/2', '1/2'], embedded: { b: ['1', '0'] } };
  expect(indirectNystrom(rungeKuttaTableau('gauss', gauss)).exact).toMatchObject({
    b: ['(3+sqrt(3))/12', '(3-sqrt(3))/12'],
    embedded: { b: A[0], d: ['1', '0'] },
  });
});
