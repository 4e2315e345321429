import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Algebra } from '../../src/exact/algebra.js';
import { Imprecise, type Interval, IntervalArithmetic, rationalArithmetic } from '../../src/exact/arithmetic.js';
import { Budget } from '../../src/exact/budget.js';
import { characteristicPolynomial } from '../../src/exact/matrix.js';
import { trim } from '../../src/exact/polynomial.js';
import { type Rational, rational } from '../../src/exact/rational.js';
import { rootsInRightHalfPlane } from '../../src/exact/schur-cohn.js';

const SEEDED = { seed: 3, numRuns: 500 };
const BITS = 8;
const coarse = new IntervalArithmetic(BITS, new Budget());
const fractions = new Algebra(rationalArithmetic(new Budget()));

const ends = ({ middle, radius }: Interval): Rational[] =>
  [middle - radius, middle + radius].map((x) => rational(x, 2 ** BITS));
const holds = (x: Interval, value: Rational): boolean => ends(x)[0].lte(value) && ends(x)[1].gte(value);
const interval = fc.record({ middle: fc.bigInt(-3000n, 3000n), radius: fc.bigInt(0n, 200n) });

test.each(['add', 'subtract', 'multiply', 'divide'] as const)('%s holds the result at every corner', (operation) => {
  fc.assert(
    fc.property(interval, interval, (x, y) => {
      fc.pre(coarse.sign(y) !== 0);
      const result = coarse[operation](x, y);
      return ends(x).every((p) => ends(y).every((q) => holds(result, fractions.numbers[operation](p, q))));
    }),
    SEEDED,
  );
});

test('a fraction lies in its interval, and a doubtful divisor is refused', () => {
  for (const x of [rational(1, 3), rational(-22, 7)]) expect(holds(coarse.of(x), x)).toBe(true);
  expect(holds(coarse.around(rational(1, 3), rational(1, 7)), rational(10, 21))).toBe(true);
  expect(() => coarse.divide(coarse.of(rational(1)), { middle: 3n, radius: 3n })).toThrow(Imprecise);
});

test('the resolvent inverts I − zA', () => {
  const A = [0, 1, 2].map((i) => [0, 1, 2].map((j) => rational(i * i - 2 * j + 1, j + 2)));
  const { determinant, adjugate } = fractions.resolvent(A);
  expect(determinant).toEqual(characteristicPolynomial(A).toReversed());
  const z = rational(2, 5);
  const inverse = adjugate.map((row) => row.map((p) => fractions.valueAt(p, z).div(fractions.valueAt(determinant, z))));
  const shifted = A.map((row, i) => row.map((x, j) => rational(Number(i === j)).sub(z.mul(x))));
  expect(fractions.product(inverse, shifted).flat().map(Number)).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1]);
});

test("Routh's scheme agrees with Schur–Cohn", () => {
  const verdicts = fc
    .sample(fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 1, maxLength: 5 }), SEEDED)
    .map((sizes) => {
      const p = trim([1, ...sizes].map((x, j) => BigInt(j % 2 ? -x : x)));
      const verdict = fractions.hasRootsOnRight(p.map((x) => rational(x)));
      expect(verdict).toBe(rootsInRightHalfPlane(p, new Budget()));
      return verdict;
    });
  expect(new Set(verdicts).size).toBe(2);
});
