import { describe, expect, test } from 'vitest';
import { namedCorrector } from '../../src/methods/corrector.js';
import { printedBlockMethod } from '../../src/papers/block/methods.js';
import { solve } from '../../src/solver/solve.js';

const radau = namedCorrector('radau-iia:3');
const runs = [
  ['Newton', radau, {}],
  ['Crout', radau, { scheme: 'crout' }],
  ['two iterations', radau, { scheme: 'crout', iterations: 2 }],
  ['block', printedBlockMethod('BDF3'), {}],
  ['waveform', radau, { waveform: { splitting: 'jacobi', blocks: [1, 1] } }],
];
const beside = (large, g, y0 = 1) => ({
  kind: 'first-order',
  t0: 0,
  tEnd: 1,
  y0: [large, y0],
  steps: 10,
  f: (_t, [x, y]) => [-x, g(y)],
});

describe('a small component does not feel an unrelated large one', () => {
  const equations = [
    [(y) => -5 * y ** 3, 1],
    [(y) => 1 - y - y * y, 0],
    [(y) => -Math.sqrt(2 - y) * y, 1],
  ];

  test.each(runs)('%s', (_name, method, options) => {
    for (const [g, y0] of equations) {
      const alone = solve(method, beside(1, g, y0), options).y[1];
      for (const large of [1e6, 1e9, 1e12, 1e15]) {
        expect(solve(method, beside(large, g, y0), options).y[1]).toBeCloseTo(alone, 5);
      }
    }
  });

  test('also where simplified Newton fails on it', () => {
    const g = (y) => -400 * (y ** 3 - 8);
    for (const large of [1, 1e6, 1e9, 1e12]) expect(solve(radau, beside(large, g)).y[1]).toBeCloseTo(2, 8);
  });
});

describe('a component that is only rounding noise does not hold up the iteration', () => {
  test.each([[{}], [{ scheme: 'crout' }]])('the zero in the middle of an odd profile, %o', (options) => {
    const n = 21;
    const y0 = Array.from({ length: n }, (_, i) => Math.sin((2 * Math.PI * (i + 1)) / (n + 1)));
    const f = (_t, y) => y.map((x, i) => (n + 1) ** 2 * ((y[i - 1] ?? 0) - 2 * x + (y[i + 1] ?? 0)) - x ** 3);
    const { y, work } = solve(radau, { kind: 'first-order', t0: 0, tEnd: 0.1, y0, f }, { ...options, steps: 20 });
    expect(Math.abs(y[10])).toBeLessThan(1e-14);
    expect(work.jacobians).toBe(20);
  });

  test('an amplified difference in an algebraic equation', () => {
    const phi = (_t, dy, [u, v, z]) => [dy[0] + u, 3 * dy[1] + 3 * v, z - 1e5 * (u - v / 7)];
    const { y } = solve(radau, { kind: 'implicit', t0: 0, tEnd: 1, y0: [1, 7, 0], phi }, { steps: 20 });
    expect(y[0]).toBeCloseTo(Math.exp(-1), 9);
    expect(Math.abs(y[2])).toBeLessThan(1e-9);
  });
});
