import { describe, expect, it } from 'vitest';
import { certify } from '../../../src/analysis/certify/certify.js';
import { subjectOf } from '../../../src/analysis/certify/subject.js';
import { Attained } from '../../../src/analysis/optimality/attained.js';
import { finished } from '../../../src/analysis/optimality/cover.js';
import { encloseExpansion } from '../../../src/analysis/optimality/expansion.js';
import { bracketSpectralRatio } from '../../../src/analysis/optimality/spectral-ratio.js';
import { proveStiffSolutions } from '../../../src/analysis/optimality/stiff-solutions.js';
import { parseRational } from '../../../src/exact/rational.js';
import { loadMethod } from '../../../src/formats/load.js';
import { namedCorrector } from '../../../src/methods/corrector.js';
import { mapButcher, rungeKuttaTableau } from '../../../src/methods/tableau.js';
import { sampledRho, withD } from './sampled.js';

const prove = (method, options = {}) => certify(method, { optimal: true, workers: 1, ...options });

const rounded = ({ c, A, b, d }, places) =>
  rungeKuttaTableau(
    'rounded',
    mapButcher({ c, A, b, d }, (x: number) => x.toFixed(places)),
  );

describe('the least sup ρ', () => {
  // For two stages and y'' = f the optimum is known in closed form.
  it.each([
    ['radau-iia:2', ['1/24', '3/8'], 1 / 3],
    ['lobatto-iiia:3', ['5/144', '5/36'], 1 / 5],
  ])('of %s is bracketed to any gap', (name, D, least) => {
    for (const gap of [undefined, 0.3, 1e-7]) {
      const certificate = prove(withD(namedCorrector(name, 2), D), { gap });
      expect(certificate).toMatchObject({
        optimal: true,
        gap: gap ?? 0.001,
        claims: { optimal: { verdict: 'proved' } },
      });
      expect(certificate.lowerBound).toBeGreaterThanOrEqual((1 - certificate.gap) * least);
      expect(certificate.lowerBound).toBeLessThan(least);
      expect(certificate.upperBound).toBeGreaterThanOrEqual(least);
    }
  });

  it('refutes a D just if another is better by more than the gap', () => {
    // Its sup ρ is 0.200475, and the least is 0.2.
    const printed = loadMethod('rkn-3-lagrange-3-printed');
    expect(prove(printed, { gap: 0.003 }).optimal).toBe(true);
    const { optimal, better, lowerBound } = prove(printed, { gap: 0.002 });
    expect(optimal).toBe(false);
    expect(sampledRho(withD(printed, better.D))).toBeLessThanOrEqual(better.supRho);
    expect(better.supRho).toBeLessThan(0.998 * sampledRho(printed));
    expect(lowerBound).toBeLessThan(0.2);
  });

  it('gives the bound that it has when the work runs out', () => {
    const { optimal, lowerBound, claims } = prove(loadMethod('rkn-3-radau-iia-4'), { effort: 3e-5 });
    expect(optimal).toBe(null);
    expect(claims.optimal.reason).toContain(`below ${lowerBound}`);
    expect(lowerBound).toBeGreaterThan(0);
    expect(lowerBound).toBeLessThan(0.556);
  });

  it('is that of the named method that few digits round', () => {
    const method = loadMethod('rkn-3-radau-iia-3');
    const D = method.exact.iteration.T.map((row, i) => row[i]);
    const { optimal, lowerBound, upperBound } = prove(withD(rounded(method, 5), D), { effort: 1e-3 });
    expect(optimal).toBe(true);
    expect(lowerBound).toBeLessThan(sampledRho(method));
    expect(upperBound).toBeGreaterThan(sampledRho(method));
  });

  it('keeps a useful bound, and names the digits, where they are too few', () => {
    const method = withD(rounded(namedCorrector('nodes:1/5,1/2,9/10', 1), 5), ['0.1', '0.2', '0.4']);
    const { optimal, lowerBound, claims } = prove(method, { effort: 1e-4, gap: 1e-6 });
    expect(optimal).toBe(null);
    expect(claims.optimal.reason).toContain('literal');
    expect(lowerBound).toBeGreaterThan(0.1);
    expect(lowerBound).toBeLessThan(0.4716);
  });

  it('is left open at 0 where the diagonal is irrational', () => {
    const [gamma, rest] = ['(2-sqrt(2))/2', 'sqrt(2)/2'];
    const sdirk = rungeKuttaTableau('sdirk', {
      c: [gamma, '1'],
      A: [
        [gamma, '0'],
        [rest, gamma],
      ],
      b: [rest, gamma],
    });
    const { optimal, upperBound, claims } = prove(withD(sdirk, [gamma, gamma]));
    expect([optimal, upperBound]).toEqual([null, 1e-6]);
    expect(claims.optimal.reason).toContain('at or near 0');
  });

  it('is 0 for a triangular corrector', () => {
    const sdirk = rungeKuttaTableau('sdirk', {
      c: ['1/3', '1'],
      A: [
        ['1/3', '0'],
        ['2/3', '1/3'],
      ],
      b: ['3/4', '1/4'],
    });
    expect(prove(withD(sdirk, ['1/3', '1/3']))).toMatchObject({ optimal: true, lowerBound: 0, upperBound: 0 });
    expect(prove(withD(sdirk, ['1/2', '1/3']))).toMatchObject({ optimal: false, lowerBound: 0 });
  });

  it.each([
    ['radau-iia:3', {}, /no iteration matrix/],
    ['block-3.14', {}, /block method/],
    ['atlas-gauss-3-rk-triangular', {}, /not diagonal/],
    ['gauss-3-single-newton', {}, /not diagonal/],
    ['atlas-gauss-7-rk-diagonal', {}, /k = 7/],
    ['IRC4', { gap: 0 }, /gap must be a number above 0/],
    ['IRC4', { gap: -0.1 }, /gap must be/],
    ['IRC4', { gap: 1 }, /below 1/],
    ['IRC4', { gap: 0.1, optimal: false }, /give optimal/],
  ])('is refused for %s with %j', (name, options, reason) => {
    expect(() => prove(loadMethod(name), options)).toThrow(reason);
  });
});

describe('the stiff solutions', () => {
  const solve = (method, listed) => finished(proveStiffSolutions(subjectOf(method, false), listed, 1));

  it('are one for two stages, with sup ρ = 1/2', () => {
    const { isComplete, brackets } = solve(namedCorrector('radau-iia:2', 2), [[1 / 18, 1 / 2]]);
    expect([isComplete, brackets]).toEqual([true, [[0.499999, 0.500001]]]);
  });

  it('are not complete with one left out, doubled or made up', () => {
    const method = loadMethod('rkn-2-radau-iia-3');
    const all = method.provenance.solutions.map(({ D }) => D);
    const lists = [all, all.slice(1), all.slice(0, 2), [...all, all[0]], [...all, [0.1, 0.1, 0.1]]];
    expect(lists.map((listed) => solve(method, listed).isComplete)).toEqual([true, false, false, false, false]);
  });
});

it('proves no spectrum that a D does not have', () => {
  const corrector = namedCorrector('radau-iia:2', 2);
  const enclosure = encloseExpansion(subjectOf(corrector, false), corrector);
  const attained = (D) =>
    new Attained(
      enclosure,
      D.map((d) => enclosure.numbers.of(parseRational(d).div(enclosure.expansion.unit))),
    );
  // The first has sup ρ = 1/3. The second has a complex pair at ∞, as D⁻¹M has the trace 5/3 and the determinant 1.
  const [least, complex] = [attained(['1/24', '3/8']), attained(['1/15', '5/12'])];
  expect(['0.333333', '0.333334'].map((r) => least.staysWithin(parseRational(r)))).toEqual([false, true]);
  expect(['0.333333', '0.333334'].map((r) => least.exceeds(parseRational(r), 0))).toEqual([true, false]);
  expect(complex.staysRealIn(parseRational('-9'), parseRational('9'))).toBe(false);
});

describe('the least b/a', () => {
  const bracket = (method) => finished(bracketSpectralRatio(subjectOf(method, false), method, 0.001, 1));

  it('is 2 for Radau IIA with two stages', () => {
    const { lowerBound, upperBound, isWithinGap } = bracket(loadMethod('rkn-4-radau-iia-2'));
    expect([lowerBound > 1.998, lowerBound < 2, upperBound > 2, isWithinGap]).toEqual([true, true, true, true]);
  });

  it('is not claimed for a worse D', () => {
    const { lowerBound, upperBound, isWithinGap } = bracket(withD(namedCorrector('radau-iia:2', 2), ['1/17', '0.53']));
    expect([lowerBound < 2, upperBound > 2.01, isWithinGap]).toEqual([true, true, false]);
  });
});
