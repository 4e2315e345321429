import { combine, complexZeros } from '../../numeric/complex-matrix.js';
import { eigenvalues } from '../../numeric/eigenvalues.js';
import { add, identity, type Matrix, scale, subtract } from '../../numeric/matrix.js';
import { type Domain, inversePoint } from './domain.js';

/** The eigenproblem below has size 2k². Past this k it costs seconds. */
export const MAX_LEVEL_SET_STAGES = 7;

const kronecker = (A: Matrix, B: Matrix): Matrix =>
  A.flatMap((outer) => B.map((inner) => outer.flatMap((x) => inner.map((y) => x * y))));

/**
 * Every |z| on the domain's ray at which an eigenvalue of Z(z) has modulus `level`, found with no grid, among a few
 * values that are no crossings. With 1/z = su and |u| = 1, the product of an eigenvalue and a conjugate one is level²
 * where (suI − T) ⊗ (sūI − T) − E ⊗ E is singular, E = (M − T)/level: a quadratic eigenvalue problem in s.
 * For larger k only the crossings of ±level on the negative axis are found, which make the narrow peaks.
 */
export function levelCrossings(M: Matrix, T: Matrix, { sector }: Domain, level: number): number[] {
  const E = scale(subtract(M, T), 1 / level);
  const realCrossings = sector === 0 ? [add(T, E), subtract(T, E)].flatMap((X) => eigenvalues(scale(X, -1))) : [];
  const all = M.length <= MAX_LEVEL_SET_STAGES ? eigenvalues(companion(T, E, sector)) : [];
  return [...realCrossings, ...all]
    .filter(({ re, im }) => re > 1e-100 && Math.abs(im) < 0.05 * re)
    .map(({ re }) => 1 / re)
    .sort((p, q) => p - q);
}

function companion(T: Matrix, E: Matrix, sector: number): ReturnType<typeof complexZeros> {
  const u = inversePoint({ sector, maxZ: Infinity }, 1);
  const I = identity(T.length);
  const linear = combine([u, kronecker(I, T)], [{ re: u.re, im: -u.im }, kronecker(T, I)]);
  const constant = subtract(kronecker(E, E), kronecker(T, T));
  const n = constant.length;
  const C = complexZeros(2 * n);
  for (let i = 0; i < n; i++) {
    C.re.set(linear.re.subarray(i * n, (i + 1) * n), 2 * n * i);
    C.im.set(linear.im.subarray(i * n, (i + 1) * n), 2 * n * i);
    C.re.set(constant[i], 2 * n * i + n);
    C.re[2 * n * (n + i) + i] = 1;
  }
  return C;
}
