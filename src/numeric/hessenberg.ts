import {
  addRow,
  type ComplexMatrix,
  entryRatio,
  entrySize,
  pivotRow,
  swapEntries,
  swapRows,
} from './complex-matrix.js';

const MAX_BALANCING_PASSES = 40;

/** Evens out row and column norms by a similarity with powers of two, in place. */
export function balance(A: ComplexMatrix): void {
  const n = A.rows;
  for (let pass = 0, changed = true; changed && pass < MAX_BALANCING_PASSES; pass++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        row += entrySize(A, i * n + j);
        column += entrySize(A, j * n + i);
      }
      if (row === 0 || column === 0 || (row < 4 * column && column < 4 * row)) continue;
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      changed = true;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        A.re[i * n + j] /= factor;
        A.im[i * n + j] /= factor;
        A.re[j * n + i] *= factor;
        A.im[j * n + i] *= factor;
      }
    }
  }
}

/** Reduces A to upper Hessenberg form by pivoted elementary similarities, in place. */
export function reduceToHessenberg(A: ComplexMatrix): void {
  const n = A.rows;
  for (let lead = 1; lead < n - 1; lead++) {
    const pivot = pivotRow(A, lead - 1, lead);
    if (entrySize(A, pivot * n + lead - 1) === 0) continue;
    swapRows(A, lead, pivot);
    for (let i = 0; i < n; i++) swapEntries(A, i * n + lead, i * n + pivot);
    for (let i = lead + 1; i < n; i++) {
      const { re, im } = entryRatio(A, i * n + lead - 1, lead * n + lead - 1);
      addRow(A, i, A, lead, -re, -im);
      A.re[i * n + lead - 1] = 0;
      A.im[i * n + lead - 1] = 0;
      for (let at = 0; at < n * n; at += n) {
        A.re[at + lead] += re * A.re[at + i] - im * A.im[at + i];
        A.im[at + lead] += re * A.im[at + i] + im * A.re[at + i];
      }
    }
  }
}
