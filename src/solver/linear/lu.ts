/** A square matrix of order `size`, row by row, that its LU factors overwrite. `im` is null for a real one. */
export interface Factors {
  size: number;
  re: Float64Array;
  im: Float64Array | null;
  pivots: Int32Array;
}

/** Columns that are eliminated together, so that the rest of the matrix passes through the cache once for all. */
const PANEL = 32;

function subtractRow(C: Float64Array, to: number, factor: number, B: Float64Array, at: number, count: number): void {
  if (factor === 0) return;
  for (let j = 0; j < count; j++) C[to + j] -= factor * B[at + j];
}

/** Row i loses its entry in column p times row p, in columns from..to. */
function eliminate({ size: n, re, im }: Factors, i: number, p: number, from: number, to: number): void {
  const target = i * n + from;
  const source = p * n + from;
  subtractRow(re, target, re[i * n + p], re, source, to - from);
  if (!im) return;
  subtractRow(re, target, -im[i * n + p], im, source, to - from);
  subtractRow(im, target, re[i * n + p], im, source, to - from);
  subtractRow(im, target, im[i * n + p], re, source, to - from);
}

function swapRows(A: Float64Array, first: number, second: number, count: number): void {
  for (let j = 0; j < count; j++) {
    const kept = A[first + j];
    A[first + j] = A[second + j];
    A[second + j] = kept;
  }
}

function isZeroStrip(A: Float64Array, n: number, row: number, first: number, last: number): boolean {
  for (let i = row; i < row + 4; i++) {
    for (let p = first; p < last; p++) if (A[i * n + p] !== 0) return false;
  }
  return true;
}

/** C[i, j] −= sign · Σ A[i, p] B[p, j] over the panel first..last, for i and j in last..end. Tiles stay in registers. */
// biome-ignore format: the layout shows the 4 × 3 tile
function updateRest(
  C: Float64Array, A: Float64Array, B: Float64Array, sign: number, n: number, first: number, last: number, end: number,
): void {
  const tiledRows = end - ((end - last) % 4);
  const tiledColumns = end - ((end - last) % 3);
  for (let i = last; i < tiledRows; i += 4) {
    if (isZeroStrip(A, n, i, first, last)) continue;
    const r0 = i * n, r1 = r0 + n, r2 = r1 + n, r3 = r2 + n;
    for (let j = last; j < tiledColumns; j += 3) {
      let c00 = 0, c01 = 0, c02 = 0, c10 = 0, c11 = 0, c12 = 0, c20 = 0, c21 = 0, c22 = 0, c30 = 0, c31 = 0, c32 = 0;
      for (let p = first, at = first * n + j; p < last; p++, at += n) {
        const b0 = B[at], b1 = B[at + 1], b2 = B[at + 2];
        let a = A[r0 + p]; c00 += a * b0; c01 += a * b1; c02 += a * b2;
        a = A[r1 + p]; c10 += a * b0; c11 += a * b1; c12 += a * b2;
        a = A[r2 + p]; c20 += a * b0; c21 += a * b1; c22 += a * b2;
        a = A[r3 + p]; c30 += a * b0; c31 += a * b1; c32 += a * b2;
      }
      C[r0 + j] -= sign * c00; C[r0 + j + 1] -= sign * c01; C[r0 + j + 2] -= sign * c02;
      C[r1 + j] -= sign * c10; C[r1 + j + 1] -= sign * c11; C[r1 + j + 2] -= sign * c12;
      C[r2 + j] -= sign * c20; C[r2 + j + 1] -= sign * c21; C[r2 + j + 2] -= sign * c22;
      C[r3 + j] -= sign * c30; C[r3 + j + 1] -= sign * c31; C[r3 + j + 2] -= sign * c32;
    }
  }
  for (let i = last; i < end; i++) {
    const from = i < tiledRows ? tiledColumns : last;
    for (let p = first; p < last && from < end; p++) {
      subtractRow(C, i * n + from, sign * A[i * n + p], B, p * n + from, end - from);
    }
  }
}

/** Brings the largest entry of column p to the diagonal, stores its reciprocal there and scales the column by that. */
function pivot({ size: n, re, im, pivots }: Factors, p: number, start: number, end: number): boolean {
  let largest = 0;
  for (let i = p; i < end; i++) {
    const size = Math.abs(re[i * n + p]) + (im ? Math.abs(im[i * n + p]) : 0);
    if (size > largest) {
      largest = size;
      pivots[p] = i;
    }
  }
  if (!(largest > 0 && largest < Infinity)) return false;
  if (pivots[p] !== p) {
    swapRows(re, p * n + start, pivots[p] * n + start, end - start);
    if (im) swapRows(im, p * n + start, pivots[p] * n + start, end - start);
  }
  const diagonal = p * n + p;
  if (!im) {
    re[diagonal] = 1 / re[diagonal];
    for (let i = p + 1; i < end; i++) re[i * n + p] *= re[diagonal];
    return true;
  }
  const x = re[diagonal] / largest;
  const y = im[diagonal] / largest;
  re[diagonal] = x / ((x * x + y * y) * largest);
  im[diagonal] = -y / ((x * x + y * y) * largest);
  for (let at = diagonal + n; at < end * n; at += n) {
    const real = re[at] * re[diagonal] - im[at] * im[diagonal];
    im[at] = re[at] * im[diagonal] + im[at] * re[diagonal];
    re[at] = real;
  }
  return true;
}

/** Factorizes the diagonal block start..end in place, with partial pivoting. False if it is singular. */
export function factorize(factors: Factors, start: number, end: number): boolean {
  const { size: n, re, im } = factors;
  for (let first = start; first < end; first += PANEL) {
    const last = Math.min(first + PANEL, end);
    for (let p = first; p < last; p++) {
      if (!pivot(factors, p, start, end)) return false;
      for (let i = p + 1; i < end; i++) eliminate(factors, i, p, p + 1, last);
    }
    if (last === end) break;
    for (let i = first + 1; i < last; i++) {
      for (let p = first; p < i; p++) eliminate(factors, i, p, last, end);
    }
    updateRest(re, re, re, 1, n, first, last, end);
    if (!im) continue;
    updateRest(re, im, im, -1, n, first, last, end);
    updateRest(im, re, im, 1, n, first, last, end);
    updateRest(im, im, re, 1, n, first, last, end);
  }
  return true;
}

function rowTimes(A: Float64Array, row: number, x: Float64Array, from: number, to: number): number {
  let even = 0;
  let odd = 0;
  let j = from;
  for (; j + 1 < to; j += 2) {
    even += A[row + j] * x[j];
    odd += A[row + j + 1] * x[j + 1];
  }
  return j < to ? even + odd + A[row + j] * x[j] : even + odd;
}

/** Entry i of x + iy loses row i of the matrix times the entries from..to. */
function reduce(factors: Factors, x: Float64Array, y: Float64Array | null, i: number, from: number, to: number): void {
  const { size: n, re, im } = factors;
  x[i] -= rowTimes(re, i * n, x, from, to);
  if (!im || !y) return;
  x[i] += rowTimes(im, i * n, y, from, to);
  y[i] -= rowTimes(re, i * n, y, from, to) + rowTimes(im, i * n, x, from, to);
}

/** Overwrites x + iy with the solution, for a block lower triangular matrix with factorized diagonal blocks. */
export function substitute(factors: Factors, bounds: number[], x: Float64Array, y: Float64Array | null): void {
  const { size: n, re, im, pivots } = factors;
  for (let block = 1; block < bounds.length; block++) {
    const start = bounds[block - 1];
    const end = bounds[block];
    for (let i = start; i < end && start > 0; i++) reduce(factors, x, y, i, 0, start);
    for (let i = start; i < end; i++) {
      swapRows(x, i, pivots[i], 1);
      if (y) swapRows(y, i, pivots[i], 1);
      reduce(factors, x, y, i, start, i);
    }
    for (let i = end - 1; i >= start; i--) {
      reduce(factors, x, y, i, i + 1, end);
      const real = x[i];
      x[i] *= re[i * n + i];
      if (!im || !y) continue;
      x[i] -= y[i] * im[i * n + i];
      y[i] = real * im[i * n + i] + y[i] * re[i * n + i];
    }
  }
}
