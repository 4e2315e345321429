import { expect } from 'vitest';

/** The gradient of a descent's smooth function at x agrees with central differences. */
export function expectGradient(descent, x, step = 1e-6) {
  const y = descent.place(x, 0.05);
  const [gradient, unused] = [y.slice(), y.slice()];
  expect(descent.smooth(y, gradient)).toBeLessThan(Infinity);
  const size = 1 + Math.hypot(...gradient);
  for (const [i, value] of y.entries()) {
    const [above, below] = [step, -step].map((move) => descent.smooth(y.with(i, value + move), unused));
    expect(Math.abs((above - below) / (2 * step) - gradient[i]) / size).toBeLessThan(1e-4);
  }
}
