import { expect, test } from 'vitest';
import { loadMethod } from '../../src/formats/load.js';
import { solve } from '../../src/solver/solve.js';
import { dormandPrince, esdirk } from './pairs.js';

const radau = loadMethod('radau-iia:3');
const times = Array.from({ length: 41 }, (_, i) => i / 4);
const tracking = (rate) => ({ t0: 0, tEnd: 10, y0: [0], f: (t, [y]) => rate * (Math.sin(t) - y) + Math.cos(t) });
const worst = (output) => Math.max(...output.map(({ t, y }) => Math.abs(y[0] - Math.sin(t))));

test.each([
  [radau, 1],
  [radau, 1e3],
  [radau, 1e9],
  [loadMethod('gauss:3'), 1e3],
  [esdirk, 1e9],
  [dormandPrince, 1],
])('$name meets the tolerance between its steps, which stay as they are (%#)', (method, rate) => {
  for (const rtol of [1e-4, 1e-8]) {
    const [plain, dense] = [undefined, times].map((asked) =>
      solve(method, tracking(rate), { rtol, atol: rtol, times: asked }),
    );
    expect(dense.output.map(({ t }) => t)).toEqual(times);
    expect(worst(dense.output)).toBeLessThan(10 * rtol);
    expect([dense.steps, dense.y]).toEqual([plain.steps, plain.y]);
  }
});

test('on a smooth solution the output costs no call of f', () => {
  const [plain, dense] = [undefined, times].map((asked) =>
    solve(radau, tracking(1), { rtol: 1e-8, atol: 1e-8, times: asked }),
  );
  expect(dense.work).toEqual(plain.work);
});

test("y' comes with y, in the order in which a backward run meets the times", () => {
  const spring = { t0: 0, tEnd: -3, y0: [0], dy0: [1], f: (_t, [y]) => -y };
  for (const options of [{ rtol: 1e-8 }, { rtol: 1e-8, firstOrder: true }, { steps: 60 }]) {
    const { output } = solve(radau, spring, { ...options, times: [-2.345, 0, -1.01] });
    expect(output).toEqual(
      [0, -1.01, -2.345].map((t) => ({ t, y: [expect.closeTo(Math.sin(t), 7)], dy: [expect.closeTo(Math.cos(t), 7)] })),
    );
  }
});

test.each(['radau-iia:3', 'BDF5'])('equal steps of %s are as accurate between the step points as at them', (name) => {
  const { output, trajectory, warnings } = solve(loadMethod(name), tracking(1), { steps: 97, times, trajectory: true });
  expect(worst(output)).toBeLessThan(2 * worst(trajectory));
  expect(warnings).toBeUndefined();
});

test('equal steps that are too long to interpolate are warned of', () => {
  expect(solve(radau, tracking(1e9), { steps: 4, times }).warnings).toEqual([
    expect.stringMatching(/too long to interpolate/),
  ]);
});
