import { add, identity, inverse, type Matrix, multiply, scale } from '../numeric/matrix.js';

/** The zeros of the Chebyshev polynomial of this degree on [a, b], from b down: (2.8) of the preconditioning paper. */
export function chebyshevFittingPoints([a, b]: readonly [number, number], count: number): number[] {
  const angle = (j: number): number => ((2 * j + 1) * Math.PI) / (2 * count);
  return Array.from({ length: count }, (_, j) => (a + b) / 2 + ((b - a) / 2) * Math.cos(angle(j)));
}

/**
 * P = (I − wT)(I − wM)⁻¹ with w = h^ν ω, the matrix (2.4) that makes one iteration exact for the eigenvalue ω.
 * Null where 1/w is an eigenvalue of M.
 */
export function fittedPreconditioner(M: Matrix, T: Matrix, w: number): Matrix | null {
  const I = identity(M.length);
  const right = inverse(add(I, scale(M, -w)));
  return right && multiply(add(I, scale(T, -w)), right);
}
