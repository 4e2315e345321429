import { expect, test } from 'vitest';
import { blockProperties } from '../../../src/analysis/block/properties.js';
import { epsilonBound, nystromStability, rungeKuttaStability } from '../../../src/analysis/stability/rk-stability.js';
import { indirectNystrom } from '../../../src/methods/collocation.js';
import { namedCorrector } from '../../../src/methods/corrector.js';
import { blockTableau } from '../../../src/methods/tableau.js';
import { logGrid } from '../../../src/numeric/supremum.js';
import { SDIRKN_NAMES, sdirknMethod } from '../../../src/papers/rkn/sdirkn.js';
import { LOBATTO_IIIC, RK4, rounded, SDIRK4, typed, VERLET } from '../known-methods.js';

test('stability functions are the Padé approximants', () => {
  const { stabilityFunction, lStable } = rungeKuttaStability(LOBATTO_IIIC);
  expect(stabilityFunction.exact).toEqual({ numerator: ['1', '1/4'], denominator: ['1', '-3/4', '1/4', '-1/24'] });
  expect(lStable).toBe(true);
  const { numerator, denominator } = rungeKuttaStability(namedCorrector('radau-iia:3')).stabilityFunction;
  expect([numerator, denominator]).toEqual([
    [1, 2 / 5, 1 / 20],
    [1, -3 / 5, 3 / 20, -1 / 60],
  ]);
});

test.each([2, 3, 12])('rounding leaves the verdicts on %d stages as they are', (stages) => {
  for (const [family, limit] of [
    ['gauss', (-1) ** stages],
    ['radau-iia', 0],
    ['lobatto-iiia', -((-1) ** stages)],
  ] as const) {
    const result = rungeKuttaStability(rounded(namedCorrector(`${family}:${stages}`), 12));
    expect(result).toMatchObject({ aStable: true, alpha: 90, lStable: limit === 0 });
    expect(result.rInfinity).toBeCloseTo(limit, 7);
    expect(nystromStability(rounded(namedCorrector(`${family}:${stages}`, 2), 12)).aStable).toBe(true);
  }
});

test('methods that are not A-stable get their boundary and no false angle', () => {
  expect(rungeKuttaStability(RK4)).toMatchObject({ alpha: 0, rInfinity: Infinity, aStable: false });
  expect(rungeKuttaStability(RK4).stabilityBoundary).toBeCloseTo(2.785293563405282, 12);
  expect(rungeKuttaStability(typed('1/4', '1/4', '1'))).toMatchObject({
    alpha: 0,
    rInfinity: -3,
    stabilityBoundary: 4,
  });
  // R = 1/(1 + z) has modulus at most 1 on the imaginary axis, but a pole on the left.
  expect(rungeKuttaStability(typed('-1', '-1', '-1'))).toMatchObject({ aStable: false, alpha: 0 });
  expect(rungeKuttaStability(SDIRK4).lStable).toBe(true);
  expect(rungeKuttaStability(typed('0.4999', '0.4999', '1'))).toMatchObject({
    aStable: false,
    alpha: 0,
    stabilityBoundary: expect.closeTo(1e4, 6),
  });
});

test('α is where the stability function first exceeds 1 on a ray', () => {
  const { alpha, stabilityFunction } = rungeKuttaStability(namedCorrector('nodes:1/10,1/5,1'));
  const size = (p: number[], r: number, angle: number): number =>
    Math.hypot(
      ...[Math.cos, Math.sin].map((part) => p.reduce((sum, a, j) => sum + a * (-r) ** j * part(j * angle), 0)),
    );
  const peak = (degrees: number): number => {
    const angle = (degrees * Math.PI) / 180;
    const { numerator, denominator } = stabilityFunction;
    return Math.max(...logGrid(0.1, 1e3, 2000).map((r) => size(numerator, r, angle) / size(denominator, r, angle)));
  };
  expect(peak(alpha - 0.01)).toBeLessThan(1);
  expect(peak(alpha + 0.01)).toBeGreaterThan(1);
});

test.each(['nodes:1/10,1/5,1', 'nodes:0,1/4,1', 'nodes:1/9,1/6,1/3,1', 'newton-cotes:10'])(
  '%s has the angles of its block form',
  (name) => {
    const method = namedCorrector(name);
    const D = [...method.exact.A, method.exact.b].map((row) => [...row, '0']);
    const A = D.map((row) => row.map((_, j) => Number(j === row.length - 1)));
    const wanted = blockProperties(
      blockTableau(name, { c: [...method.exact.c, 1], A, B: D.map((row) => row.map(() => 0)), D }),
    );
    for (const given of [method, rounded(method, 14)]) {
      const found = rungeKuttaStability(given);
      for (const key of ['alpha', 'beta', 'gamma'] as const) expect(found[key]).toBeCloseTo(wanted[key], 5);
    }
  },
);

test('RKN boundaries: 4 for Verlet, 6 for Fox–Goodwin, 8 for RK4', () => {
  expect(nystromStability(VERLET)).toMatchObject({ stabilityBoundary: 4, rInfinity: Infinity, aStable: false });
  // Newmark's method with β = 1/12 is stable up to 4/(1 − 4β).
  expect(nystromStability(typed('0 1', '0; 5/12 1/12', '5/12 1/12', '1/2 1/2')).stabilityBoundary).toBeCloseTo(6, 13);
  expect(nystromStability(indirectNystrom(RK4)).stabilityBoundary).toBeCloseTo(8, 13);
});

test('the SDIRKN methods are A-stable, with the limits that 60-digit sampling gives', () => {
  const results = SDIRKN_NAMES.map((name) => nystromStability(sdirknMethod(name)));
  expect(results.every(({ aStable }) => aStable)).toBe(true);
  expect(results.map(({ rInfinity }) => rInfinity.toFixed(3))).toEqual(['0.732', '0.630', '0.732', '0.996', '0.641']);
});

test.each([2, 4, 7])('at order %d the least ε puts the preconditioned spectrum just on the boundary', (order) => {
  const [boundary, h] = [9.5, 0.3];
  const { sigma, coefficient } = epsilonBound(order, boundary);
  const epsilon = coefficient * h ** (2 * sigma);
  const largest = Math.max(...logGrid(1, 1e10, 2000).map((x) => x / (1 + epsilon * x ** sigma)));
  expect(h * h * largest).toBeCloseTo(boundary, 4);
});
