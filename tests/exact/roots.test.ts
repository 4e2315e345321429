import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Budget, WorkLimit } from '../../src/exact/budget.js';
import { integerNodes, interpolate, type Polynomial, refinedRoot, times, valueAt } from '../../src/exact/polynomial.js';
import { polynomialGcd, squareFreePart } from '../../src/exact/polynomial-gcd.js';
import { negativeStretches, positiveRoots } from '../../src/exact/positivity.js';
import { fromDouble, integerRoot, rational } from '../../src/exact/rational.js';
import { type Gaussian, locateRoots, rootsInRightHalfPlane } from '../../src/exact/schur-cohn.js';

const SEEDED = { seed: 2, numRuns: 400 };
const budget = (): Budget => new Budget();
const small = (size: number) => fc.integer({ min: -size, max: size });
/** The polynomial with the roots n/7. */
const withRoots = (tops: number[]): Polynomial => tops.reduce((p, n) => times(p, [BigInt(-n), 7n]), [1n]);

test('every distinct positive root gets an interval of its own', () => {
  fc.assert(
    fc.property(fc.array(small(30), { minLength: 1, maxLength: 9 }), (tops) => {
      const wanted = [...new Set(tops)].filter((n) => n > 0).sort((p, q) => p - q);
      const found = positiveRoots(times(withRoots(tops), [3n, -1n, 5n]), budget());
      expect(found.length).toBe(wanted.length);
      for (const [i, { lower, upper }] of found.entries()) {
        expect(lower.lte(rational(wanted[i], 7)) && upper.gte(rational(wanted[i], 7))).toBe(true);
      }
    }),
    SEEDED,
  );
});

test('a dip of width 1e-50 is found, and a double root is no dip', () => {
  const square = times([-1n, 3n], [-1n, 3n]).map((x) => x * 10n ** 100n);
  expect(negativeStretches(square, budget())).toEqual([]);
  const [{ lower, upper }, ...others] = negativeStretches(square.with(0, square[0] - 1n), budget());
  expect(others).toEqual([]);
  expect(upper?.sub(lower).lt(rational(1n, 10n ** 50n))).toBe(true);
});

test('the gcd is the common factor that was put in', () => {
  const common = [10n ** 60n + 7n, -3n, 10n ** 45n + 1n];
  expect(polynomialGcd(times(common, withRoots([1, 2])), times(common, withRoots([3])), budget())).toEqual(common);
  expect(squareFreePart(withRoots([1, 1, 1, 2, 2]), budget())).toEqual(withRoots([1, 2]));
});

test('interpolation returns the polynomial, and Newton its root', () => {
  const [p, nodes] = [[5n, 0n, -7n, 11n], integerNodes(6)];
  const values = nodes.map((x) => valueAt(p, x));
  expect(interpolate(nodes, values)).toEqual(p);
  const miss = refinedRoot([-2n, 0n, 1n], fromDouble(Math.SQRT2), 2000) - integerRoot(2n << 4000n, 2);
  expect(Math.abs(Number(miss))).toBeLessThan(4);
});

test('Schur–Cohn places roots that were chosen, on the circle too', () => {
  const onCircle = fc.constantFrom([5, 0], [-5, 0], [0, 5], [3, 4], [3, -4], [-4, 3]);
  const root = fc.oneof(fc.tuple(small(4), small(4)), onCircle);
  fc.assert(
    fc.property(fc.array(root, { minLength: 1, maxLength: 6 }), (roots) => {
      let p: Gaussian[] = [[1n, 0n]];
      for (const [x, y] of roots.map((pair) => pair.map(BigInt))) {
        p = [...p, [0n, 0n] as Gaussian].map(([re, im], j, all) => {
          const [lowRe, lowIm] = all[j - 1] ?? [0n, 0n];
          return [5n * lowRe - x * re + y * im, 5n * lowIm - x * im - y * re];
        });
      }
      const on = roots.filter(([x, y]) => x * x + y * y === 25).map(String);
      const place = on.length === 0 ? 'inside' : new Set(on).size === on.length ? 'simple' : 'multiple';
      expect(locateRoots(p, budget())).toBe(roots.some(([x, y]) => x * x + y * y > 25) ? 'outside' : place);
    }),
    SEEDED,
  );
});

test('the half plane is open', () => {
  expect(rootsInRightHalfPlane(times(withRoots([1, 9]), [101n, -2n, 1n]), budget())).toBe(true);
  for (const factor of [
    [1n, 0n, 1n],
    [0n, 1n],
    [1n, 1n],
    [101n, 2n, 1n],
  ]) {
    expect(rootsInRightHalfPlane(times(withRoots([1, 9]), factor), budget())).toBe(false);
  }
});

test('work stops at its cap', () => {
  expect(() => positiveRoots(withRoots([1, 2, 3, 4]), new Budget(1e-9))).toThrow(WorkLimit);
});
