import { type ComplexMatrix, type ComplexValue, combine, complexSolve, modulus } from '../../numeric/complex-matrix.js';
import { eigenvalues, spectrumOf } from '../../numeric/eigenvalues.js';
import { identity, infinityNorm, type Matrix, subtract } from '../../numeric/matrix.js';
import { logGrid } from '../../numeric/supremum.js';
import { boundaryGrid, containsInverse, type Domain } from './domain.js';

/**
 * w ↦ Z(1/w), where Z(z) = z(I − zT)⁻¹(M − T) multiplies the error in each iteration; null at a pole.
 * In terms of w = 1/z it is (wI − T)⁻¹(M − T), so the stiff limit needs no case of its own.
 */
export function errorMatrix(M: Matrix, T: Matrix): (w: ComplexValue) => ComplexMatrix | null {
  const [I, difference] = [identity(M.length), combine([1, subtract(M, T)])];
  return (w) => complexSolve(combine([w, I], [-1, T]), difference);
}

/** The eigenvalues of Z(z); none at a pole. */
export function errorEigenvalues(M: Matrix, T: Matrix, z: ComplexValue): ComplexValue[] {
  const size = modulus(z);
  if (size === 0) return M.map(() => ({ re: 0, im: 0 }));
  const w = size === Infinity ? { re: 0, im: 0 } : { re: z.re / size / size, im: -z.im / size / size };
  const Z = errorMatrix(M, T)(w);
  return Z ? eigenvalues(Z) : [];
}

/** Whether I − zT is singular at a finite point of the domain. */
export const hasPole = (T: Matrix, domain: Domain): boolean =>
  spectrumOf(T).some((w) => modulus(w) > 0 && containsInverse(domain, w));

/** Values of t on the boundary: dense where z meets the scales of M and T, and sparse for ten decades beyond. */
export function samplePoints(M: Matrix, T: Matrix, domain: Domain, perDecade: number): number[] {
  const largest = Math.max(infinityNorm(M), infinityNorm(T), 1e-100);
  const sizes = [...spectrumOf(T), ...eigenvalues(M)].map(modulus).filter((size) => size > 1e-12 * largest);
  const [lower, upper] = [Math.min(1e-2 / largest, domain.maxZ / 100), 1e3 / Math.min(largest, ...sizes)];
  const tail = logGrid(upper, 1e10 * upper, 4).slice(1);
  return boundaryGrid(domain, [...logGrid(lower, upper, perDecade), ...tail], perDecade);
}
