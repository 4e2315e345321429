/** Replaces the lower triangle of a symmetric matrix by its Cholesky factor; false unless it is positive definite. */
export function cholesky(H: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let entry = H[i * n + j];
      for (let l = 0; l < j; l++) entry -= H[i * n + l] * H[j * n + l];
      if (j === i && !(entry > 0)) return false;
      H[i * n + j] = j === i ? Math.sqrt(entry) : entry / H[j * n + j];
    }
  }
  return true;
}
