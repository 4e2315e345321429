import { expect, it } from 'vitest';
import type { Constraints } from '../../src/optimize/constraints.js';
import { differentialEvolution } from '../../src/optimize/differential-evolution.js';
import { seekFeasible } from '../../src/optimize/feasibility.js';
import { QuadraticProgram } from '../../src/optimize/quadratic-program.js';
import { createRandom } from '../../src/optimize/random.js';
import { lowerLevel } from '../../src/optimize/sqp.js';

function constraintsOf(functions: ((x: Float64Array) => number)[]): Constraints {
  let at = new Float64Array(0);
  return {
    count: functions.length,
    evaluate(x, values) {
      values.set(functions.map((h) => h(x)));
      return values.every(Number.isFinite);
    },
    linearize(x) {
      at = x.slice();
      return true;
    },
    gradient(j, out, offset) {
      const moved = (i: number, step: number): number => functions[j](at.map((x, l) => (l === i ? x + step : x)));
      for (let i = 0; i < at.length; i++) out[offset + i] = (moved(i, 1e-6) - moved(i, -1e-6)) / 2e-6;
    },
  };
}

const dot = (u: ArrayLike<number>, v: ArrayLike<number>): number => Array.from(u).reduce((s, x, i) => s + x * v[i], 0);

it('meets the Karush–Kuhn–Tucker conditions of random quadratic programs', () => {
  const random = createRandom(5);
  const [n, count] = [6, 25];
  const vector = (): Float64Array => Float64Array.from({ length: n }, random.normal);
  for (let trial = 0; trial < 50; trial++) {
    const factor = Array.from({ length: n }, vector);
    const H = factor.map((u, i) => factor.map((v, j) => dot(u, v) + (i === j ? 0.1 : 0)));
    const [g, inside] = [vector().map((x) => 10 * x), vector()];
    const rows = Array.from({ length: count }, vector).map((row) => [...row].map((x) => x / Math.hypot(...row)));
    const b = Float64Array.from(rows, (row) => -dot(row, inside) - random.uniform());
    const program = new QuadraticProgram(n);
    expect(program.solve(Float64Array.from(H.flat()), g, Float64Array.from(rows.flat()), b, count)).toBe(true);
    const slack = rows.map((row, j) => dot(row, program.step) + b[j]);
    const gradient = H.map((row, i) => dot(row, program.step) + g[i]);
    for (let l = 0; l < program.activeCount; l++) {
      expect(program.multipliers[l]).toBeGreaterThanOrEqual(0);
      expect(slack[program.active[l]]).toBeCloseTo(0, 9);
      for (let i = 0; i < n; i++) gradient[i] += program.multipliers[l] * rows[program.active[l]][i];
    }
    expect(Math.max(...slack, ...gradient.map(Math.abs))).toBeLessThan(1e-9);
  }
});

it('reports conflicting linear conditions', () => {
  const [one, opposed] = [Float64Array.of(1), Float64Array.of(1, -1)];
  expect(new QuadraticProgram(1).solve(one, one, opposed, Float64Array.of(1, 1), 2)).toBe(false);
});

it("finds Chebyshev's polynomial as a minimax problem", () => {
  const points = Array.from({ length: 13 }, (_, j) => Math.cos((Math.PI * j) / 12));
  const bounds = points.flatMap((t) =>
    [1, -1].map((sign) => (x: Float64Array) => sign * (t ** 4 + dot([1, t, t * t, t ** 3], x)) - x[4]),
  );
  const x = Float64Array.of(0, 0.5, 0, 0, 2);
  expect(lowerLevel(constraintsOf(bounds), x, { maxIterations: 100, tolerance: 1e-9, margin: 1e-10 })).toBe(true);
  for (const [i, expected] of [1 / 8, 0, -1, 0, 1 / 8].entries()) expect(x[i]).toBeCloseTo(expected, 7);
});

it('follows a curved boundary from outside, and keeps its clearance', () => {
  const disc = constraintsOf([(x) => (x[0] ** 2 + x[1] ** 2 - 1) / 2, (x) => x[0] + x[1] - x[2]]);
  const x = Float64Array.of(1.2, -0.1, 1.1);
  expect(lowerLevel(disc, x, { maxIterations: 100, tolerance: 1e-9, margin: 1e-12, clearance: 1e-4 })).toBe(true);
  expect(x[0]).toBeCloseTo(-(1 - 1e-4) * Math.SQRT1_2, 5);
  expect(x[1]).toBeCloseTo(x[0], 4);
});

it('reaches a narrow lens, and says when there is none', () => {
  const discs = (gap: number) => constraintsOf([0, gap].map((at) => (x) => (x[0] - at) ** 2 + x[1] ** 2 - 1));
  const options = { moving: 2, overshoot: 1e-3, maxIterations: 60 };
  const x = Float64Array.of(-3, 4);
  expect(seekFeasible(discs(1.98), x, options)).toBeLessThanOrEqual(0);
  expect(Math.max(Math.hypot(x[0], x[1]), Math.hypot(x[0] - 1.98, x[1]))).toBeLessThanOrEqual(1);
  expect(seekFeasible(discs(3), x, options)).toBeGreaterThan(1);
  expect(lowerLevel(discs(3), x, { maxIterations: 50, tolerance: 1e-6, margin: 1e-9 })).toBe(false);
});

it("finds the global minimum of Rastrigin's function by differential evolution", () => {
  const rastrigin = (x: Float64Array): number => x.reduce((s, t) => s + t * t + 10 - 10 * Math.cos(2 * Math.PI * t), 0);
  const options = { step: 5, maxEvaluations: 50_000, tolerance: 1e-7, random: createRandom(1), population: 80 };
  const { x, value } = differentialEvolution(rastrigin, Float64Array.of(2, -3), options);
  expect(Math.hypot(...x)).toBeLessThan(1e-6);
  expect(value).toBeLessThan(1e-10);
});
