import type { Matrix } from './matrix.js';

/** A complex value as plain data. Instances of complex.js have this shape too. */
export interface ComplexValue {
  re: number;
  im: number;
}

/** A complex matrix, stored flat and row by row. */
export interface ComplexMatrix {
  rows: number;
  columns: number;
  re: Float64Array;
  im: Float64Array;
}

export const modulus = ({ re, im }: ComplexValue): number => Math.hypot(re, im);

export const distance = (x: ComplexValue, y: ComplexValue): number => Math.hypot(x.re - y.re, x.im - y.im);

export function complexZeros(rows: number, columns: number = rows): ComplexMatrix {
  return { rows, columns, re: new Float64Array(rows * columns), im: new Float64Array(rows * columns) };
}

/** Σ factor · matrix over real matrices of one shape, such as I − zT. */
export function combine(...terms: [factor: number | ComplexValue, matrix: Matrix][]): ComplexMatrix {
  const result = complexZeros(terms[0][1].length, terms[0][1][0].length);
  for (const [factor, matrix] of terms) {
    const { re, im } = typeof factor === 'number' ? { re: factor, im: 0 } : factor;
    for (let i = 0, at = 0; i < result.rows; i++) {
      for (let j = 0; j < result.columns; j++, at++) {
        result.re[at] += re * matrix[i][j];
        result.im[at] += im * matrix[i][j];
      }
    }
  }
  return result;
}

export const complexCopy = (A: ComplexMatrix): ComplexMatrix => ({ ...A, re: A.re.slice(), im: A.im.slice() });

export function complexProduct(A: ComplexMatrix, B: ComplexMatrix): ComplexMatrix {
  const C = complexZeros(A.rows, B.columns);
  for (let i = 0; i < A.rows; i++) {
    for (let l = 0; l < A.columns; l++) addRow(C, i, B, l, A.re[i * A.columns + l], A.im[i * A.columns + l]);
  }
  return C;
}

/** Row `row` of the target gains (re + i·im) times row `from` of the source. */
export function addRow(
  target: ComplexMatrix,
  row: number,
  source: ComplexMatrix,
  from: number,
  re: number,
  im: number,
): void {
  const width = target.columns;
  for (let j = 0, to = row * width, at = from * width; j < width; j++, to++, at++) {
    const x = source.re[at];
    const y = source.im[at];
    target.re[to] += re * x - im * y;
    target.im[to] += re * y + im * x;
  }
}

export function swapEntries(A: ComplexMatrix, first: number, second: number): void {
  const re = A.re[first];
  const im = A.im[first];
  A.re[first] = A.re[second];
  A.im[first] = A.im[second];
  A.re[second] = re;
  A.im[second] = im;
}

export function swapRows(A: ComplexMatrix, first: number, second: number): void {
  for (let j = 0; j < A.columns; j++) swapEntries(A, first * A.columns + j, second * A.columns + j);
}

export const entrySize = (A: ComplexMatrix, at: number): number => Math.abs(A.re[at]) + Math.abs(A.im[at]);

/** The row from `first` down that has the largest entry in a column. */
export function pivotRow(A: ComplexMatrix, column: number, first: number): number {
  let best = first;
  for (let i = first + 1; i < A.rows; i++) {
    if (entrySize(A, i * A.columns + column) > entrySize(A, best * A.columns + column)) best = i;
  }
  return best;
}

/** Quotient of two entries of A, scaled so that it neither overflows nor underflows early. */
export function entryRatio(A: ComplexMatrix, top: number, bottom: number): ComplexValue {
  const size = entrySize(A, bottom);
  const x = A.re[bottom] / size;
  const y = A.im[bottom] / size;
  const norm = (x * x + y * y) * size;
  return { re: (A.re[top] * x + A.im[top] * y) / norm, im: (A.im[top] * x - A.re[top] * y) / norm };
}

/** A⁻¹B by elimination with partial pivoting, or null where a pivot vanishes. */
export function complexSolve(A: ComplexMatrix, B: ComplexMatrix): ComplexMatrix | null {
  const n = A.rows;
  const U = complexCopy(A);
  const right = complexCopy(B);
  for (let column = 0; column < n; column++) {
    const pivot = pivotRow(U, column, column);
    if (!(entrySize(U, pivot * n + column) > 0)) return null;
    swapRows(U, column, pivot);
    swapRows(right, column, pivot);
    for (let i = column + 1; i < n; i++) {
      const { re, im } = entryRatio(U, i * n + column, column * n + column);
      addRow(U, i, U, column, -re, -im);
      addRow(right, i, right, column, -re, -im);
    }
  }
  const X = complexZeros(n, B.columns);
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) addRow(right, i, X, j, -U.re[i * n + j], -U.im[i * n + j]);
    const size = Math.hypot(U.re[i * n + i], U.im[i * n + i]);
    addRow(X, i, right, i, U.re[i * n + i] / size / size, -U.im[i * n + i] / size / size);
  }
  return X;
}

export function complexInfinityNorm(A: ComplexMatrix): number {
  let largest = 0;
  for (let i = 0; i < A.rows; i++) {
    let total = 0;
    for (let at = i * A.columns; at < (i + 1) * A.columns; at++) total += Math.hypot(A.re[at], A.im[at]);
    largest = Math.max(largest, total);
  }
  return largest;
}
