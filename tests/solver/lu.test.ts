import { expect, test } from 'vitest';
import { dot, maxAbs } from '../../src/numeric/matrix.js';
import { factorize, substitute } from '../../src/solver/linear/lu.js';

const noise = (count: number, seed: number): Float64Array =>
  Float64Array.from({ length: count }, (_, i) => Math.sin((i + seed) ** 2));

test.each([
  [[0, 1], false],
  [[0, 33], true],
  [[0, 101], false],
  [[0, 101], true],
  [[0, 40, 41, 110], false],
  [[0, 40, 41, 110], true],
])('blocks at %j (complex: %s) are solved with a small residual', (bounds, isComplex) => {
  const n = bounds[bounds.length - 1];
  const blockOf = (i: number): number => bounds.findIndex((bound) => bound > i);
  const matrix = (seed: number): Float64Array =>
    noise(n * n, seed).map((x, at) => (blockOf(at % n) > blockOf(Math.floor(at / n)) ? 0 : x));
  const [A, B] = [matrix(1), matrix(0.5).map((x) => x * Number(isComplex))];
  const [p, q] = [noise(n, 2), noise(n, 3).map((x) => x * Number(isComplex))];
  const factors = { size: n, re: A.slice(), im: isComplex ? B.slice() : null, pivots: new Int32Array(n) };
  for (let block = 1; block < bounds.length; block++)
    expect(factorize(factors, bounds[block - 1], bounds[block])).toBe(true);
  const [x, y] = [p.slice(), q.slice()];
  substitute(factors, bounds, x, isComplex ? y : null);
  const row = (M: Float64Array, i: number): Float64Array => M.subarray(i * n, (i + 1) * n);
  const residual = [...p.keys()].flatMap((i) => [
    dot(row(A, i), x) - dot(row(B, i), y) - p[i],
    dot(row(A, i), y) + dot(row(B, i), x) - q[i],
  ]);
  expect(maxAbs(residual)).toBeLessThan(1e-12 * (1 + maxAbs(x) + maxAbs(y)));
});

test('a singular matrix is reported', () => {
  expect(factorize({ size: 2, re: Float64Array.of(1, 2, 2, 4), im: null, pivots: new Int32Array(2) }, 0, 2)).toBe(
    false,
  );
});
