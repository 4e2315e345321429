import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import * as matrix from '../../src/exact/matrix.js';
import {
  convergentWithin,
  formatDecimal,
  formatFraction,
  fromDouble,
  gcd,
  nthRoot,
  parseRational,
  rational,
  toDouble,
} from '../../src/exact/rational.js';
import { preciseSpectralRadius } from '../../src/exact/spectral-radius.js';

const SEEDED = { seed: 1, numRuns: 300 };
const long = fc.integer({ min: 1, max: 1500 }).chain((bits) => fc.bigInt(-(1n << BigInt(bits)), 1n << BigInt(bits)));

function euclid(x: bigint, y: bigint): bigint {
  let [a, b] = [x, y];
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

test("Lehmer's gcd equals Euclid's", () => {
  fc.assert(
    fc.property(long, long, long, (a, b, common) => gcd(a * common, b * common) === euclid(a * common, b * common)),
    SEEDED,
  );
  const fibonacci = [0n, 1n];
  while (fibonacci.length <= 3000) fibonacci.push(fibonacci[fibonacci.length - 1] + fibonacci[fibonacci.length - 2]);
  expect(gcd(fibonacci[3000], fibonacci[2400])).toBe(fibonacci[600]);
  expect(gcd((1n << 900n) - 1n, (1n << 600n) - 1n)).toBe((1n << 300n) - 1n);
});

test('long fractions are reduced as fraction.js reduces them', () => {
  fc.assert(
    fc.property(long, long, (top, bottom) => {
      fc.pre(bottom !== 0n);
      expect({ ...rational(top * 6n, bottom * 6n) }).toEqual({ ...new Fraction(top, bottom) });
    }),
    SEEDED,
  );
});

test('doubles and their shortest decimals survive the round trip', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => {
      return toDouble(fromDouble(x)) === x && toDouble(parseRational(String(x))) === x;
    }),
    SEEDED,
  );
});

test('roots, decimals and convergents have their known digits', () => {
  const root = nthRoot(rational(2), 2, 40);
  expect(formatDecimal(root.value, 30)).toBe('1.41421356237309504880168872421');
  expect(root.exact).toBe(false);
  expect(nthRoot(rational(8, 27), 3, 40)).toEqual({ value: rational(2, 3), exact: true });
  expect(formatDecimal(parseRational('0.99996'), 4)).toBe('1.000');
  expect(formatFraction(convergentWithin(fromDouble(Math.PI), parseRational('1e-6')))).toBe('355/113');
  expect(() => parseRational('1/0')).toThrow(RangeError);
});

test('the Hilbert matrix has its known determinant and inverse', () => {
  const H = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => rational(1, i + j + 1)));
  expect(formatFraction(matrix.determinant(H))).toBe('1/6048000');
  expect(matrix.inverse(H)?.[3].map(formatFraction)).toEqual(['-140', '1680', '-4200', '2800']);
  expect(matrix.characteristicPolynomial(H).map(formatFraction).slice(3)).toEqual(['-176/105', '1']);
  expect(matrix.inverse([H[0], H[0], H[2], H[3]])).toBeNull();
});

test('the spectral radius of a hidden Jordan block keeps twelve digits', () => {
  const S = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => rational(1, i + j + 1)));
  const jordan = S.map((row, i) => row.map((_, j) => (j === i ? rational(1, 3) : rational(Number(j === i + 1)))));
  const A = matrix.solve(S, matrix.multiply(jordan, S)) as matrix.RationalMatrix;
  expect(preciseSpectralRadius(A)).toBeCloseTo(1 / 3, 11);
});
