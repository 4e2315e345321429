import { type ComplexMatrix, complexProduct, complexZeros } from './complex-matrix.js';
import { eigenvalues } from './eigenvalues.js';

function adjoint({ rows, columns, re, im }: ComplexMatrix): ComplexMatrix {
  const result = complexZeros(columns, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      result.re[j * rows + i] = re[i * columns + j];
      result.im[j * rows + i] = -im[i * columns + j];
    }
  }
  return result;
}

const largestEigenvalue = (H: ComplexMatrix): number => Math.max(...eigenvalues(H).map(({ re }) => re));

export const euclideanNorm = (A: ComplexMatrix): number =>
  Math.sqrt(Math.max(0, largestEigenvalue(complexProduct(adjoint(A), A))));

/** μ[A], the largest eigenvalue of the Hermitian part of A. */
export function logarithmicNorm(A: ComplexMatrix): number {
  const { re, im } = adjoint(A);
  return largestEigenvalue({
    ...A,
    re: A.re.map((x, at) => (x + re[at]) / 2),
    im: A.im.map((x, at) => (x + im[at]) / 2),
  });
}
