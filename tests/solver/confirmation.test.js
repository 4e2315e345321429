// Corrections that stop shrinking are noise of f, or an iteration that is still far from done.
import { expect, test } from 'vitest';
import { loadMethod, solve } from '../../dist/index.js';

const radau = loadMethod('radau-iia:3');

test.each([
  ['single precision', Math.fround],
  ['cancellation', (x) => 1e7 + x - 1e7],
])('a stiff f with the noise of %s is solved as far as that allows', (_name, round) => {
  for (const k of [1e4, 1e6]) {
    const f = (t, [y]) => [k * (Math.cos(t) - round(y)) - Math.sin(t)];
    const { y } = solve(radau, { t0: 0, tEnd: 1, y0: [1], f, jacobian: () => [-k] }, { steps: 25 });
    expect(y[0]).toBeCloseTo(Math.cos(1), 6);
  }
});

test.each([
  ["y' = −y", radau, {}, -754],
  ["y'' = −y", loadMethod('gauss:2'), { dy0: [0] }, -142_600],
])('an iteration on %s that a wrong Jacobian has slowed is not taken for noise', (_name, method, more, entry) => {
  const problem = { t0: 0, tEnd: 1, y0: [1], f: (_t, [y]) => [-y], jacobian: () => [entry], ...more };
  expect(() => solve(method, problem, { steps: 30 })).toThrow(/check the problem's jacobian/);
});
