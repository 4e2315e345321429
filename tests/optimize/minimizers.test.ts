import { describe, expect, test } from 'vitest';
import { Bfgs } from '../../src/optimize/bfgs.js';
import { cmaEs } from '../../src/optimize/cma-es.js';
import { differentialEvolution } from '../../src/optimize/differential-evolution.js';
import { nelderMead } from '../../src/optimize/nelder-mead.js';
import { createRandom } from '../../src/optimize/random.js';

const rosenbrock = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;
const options = () => ({ step: 1, tolerance: 1e-10, maxEvaluations: 20_000, random: createRandom(1) });

describe.each([nelderMead, cmaEs, differentialEvolution].map((minimize) => ({ minimize, name: minimize.name })))(
  '$name',
  ({ minimize }) => {
    test('finds the end of a curved valley, and leaves its start alone', () => {
      const start = Float64Array.of(-1.2, 1);
      const { x, converged } = minimize(rosenbrock, start, options());
      expect([converged, ...start]).toEqual([true, -1.2, 1]);
      expect(Math.hypot(x[0] - 1, x[1] - 1)).toBeLessThan(1e-6);
    });

    test('takes the same path when evaluations stop at the cut-off', () => {
      const lazy = (x, cutoff) => (rosenbrock(x) > cutoff ? Infinity : rosenbrock(x));
      const [eager, cut] = [rosenbrock, lazy].map((f) => minimize(f, Float64Array.of(2, -1), options()));
      expect(cut).toEqual(eager);
    });

    test('ends, and says so, where the objective has no value', () => {
      const { converged, evaluations } = minimize(() => Number.NaN, Float64Array.of(0, 0), {
        ...options(),
        maxEvaluations: 500,
      });
      expect(converged).toBe(false);
      expect(evaluations).toBeLessThan(600);
    });
  },
);

test('BFGS reaches a minimum beside a barrier', () => {
  const f = ([x, y], gradient) => {
    if (!(x > 0)) return Infinity;
    gradient.set([1 - 1e-4 / x + 2 * (x - y), 2 * (y - x)]);
    return x - 1e-4 * Math.log(x) + (x - y) ** 2;
  };
  const [bfgs, x] = [new Bfgs(2), Float64Array.of(3, -2)];
  bfgs.rescale(0, 1);
  bfgs.minimize(f, x, 1e-16, 200);
  expect(x[0]).toBeCloseTo(1e-4, 9);
  expect(x[1]).toBeCloseTo(1e-4, 7);
});

test('streams depend on the seed and the index, and are uniform', () => {
  const first = (seed, index) => createRandom(seed, index).uniform();
  expect(new Set([first(1, 0), first(1, 1), first(0, 1), first(2 ** 32 + 1, 0), first(1, 0)]).size).toBe(4);
  const draws = Array.from({ length: 20_000 }, (_, index) => first(1, index));
  expect(draws.reduce((sum, x) => sum + x) / draws.length).toBeCloseTo(0.5, 2);
});
