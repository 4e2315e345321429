/**
 * The polynomial det(μ(wI − T) − (M − T)) in μ and w = 1/z, whose roots μ are the eigenvalues of Z(z).
 * It is formed once for each T, after which a point z costs no matrix work. Matrices are flat, row by row.
 */
export interface PencilKernel {
  /** The coefficient of μʲwᵃ, for a ≤ j ≤ k, is at `rowStart(j) + a`. */
  readonly coefficients: Float64Array;
  load(T: Float64Array): void;
  /** Given a gradient with respect to the coefficients, adds that with respect to T. Once after each `load`. */
  pullBack(slopes: Float64Array, gradient: Float64Array): void;
}

export const rowStart = (j: number): number => (j * (j + 1)) >> 1;
