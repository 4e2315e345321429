// On y'' = f, steps can be so short that no residual gives a wrong Jacobian away.
import { describe, expect, test } from 'vitest';
import { loadMethod, solve, testProblem } from '../../dist/index.js';

const radau = loadMethod('radau-iia:3');

describe("a Jacobian of y'' = f that is far too large gives way to differences", () => {
  const spring = { t0: 0, tEnd: 1e-3, y0: [1], dy0: [0], f: (_t, [y]) => [-y] };

  test.each([
    ['by a tolerance', () => [-1e16], { rtol: 1e-6 }],
    ['in equal steps', () => [-1e20], { steps: 200 }],
    ['with fixed iterations', () => [-1e20], { steps: 1000, iterations: 3 }],
    ['when it grows', (t) => [t < 5e-4 ? -1 : -1e20], { steps: 200 }],
  ])('%s', (_name, jacobian, options) => {
    const { dy, warnings } = solve(radau, { ...spring, jacobian }, options);
    expect(dy[0]).toBeCloseTo(-Math.sin(1e-3), 12);
    expect(warnings).toEqual([expect.stringMatching(/row 0 of the jacobian is far larger/)]);
  });

  test('when it has gone stale', () => {
    const f = (t, [y]) => [t < 1e-4 ? 1e20 * (1 - y) : -y];
    const { warnings } = solve(radau, { ...spring, f, jacobian: () => [-1e20] }, { steps: 200 });
    expect(warnings).toEqual([expect.stringMatching(/far larger/)]);
  });

  test.each([
    ['a kink', (y) => -1e8 * Math.max(0, y - 1), (y) => (y >= 1 ? -1e8 : 0)],
    ['single precision', (y) => -1e8 * (Math.fround(y) - 1), () => -1e8],
    ['cancellation', (y) => 1e8 * (1e10 + 1 - (1e10 + y)), () => -1e8],
    ['saturation', (y) => -Math.tanh(1e10 * (y - 1)), () => -1e10],
    ['a bound on its domain', (y) => (y > 1 ? Number.NaN : 1e8 * (1 - y)), () => -1e8],
    ['a rough Jacobian', (y) => -Math.cos(y - 1), () => -1],
  ])('but not where f has %s', (_name, f, slope) => {
    const problem = { ...spring, f: (_t, [y]) => [f(y)], jacobian: (_t, [y]) => [slope(y)] };
    expect(solve(radau, problem, { steps: 2 }).warnings).toBeUndefined();
  });
});

test('the transposed Jacobian of the Gauss paper is used as it is', () => {
  const problem = testProblem('outer-solar-system', { exactJacobian: 0, tEnd: 200_000 });
  const { warnings = [] } = solve(loadMethod('gauss:2'), problem, {
    steps: 200,
    iterations: 2,
    scheme: 'single-newton',
  });
  expect(warnings.join()).not.toMatch(/far larger/);
});
