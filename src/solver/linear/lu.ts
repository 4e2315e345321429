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

/** Rows top..bottom lose their entries in column p times row p, in columns from..to. */
function eliminate(
  { size: n, re, im }: Factors,
  top: number,
  bottom: number,
  p: number,
  from: number,
  to: number,
): void {
  const source = p * n;
  for (let row = top * n; row < bottom * n; row += n) {
    const a = re[row + p];
    if (!im) {
      if (a !== 0) for (let j = from; j < to; j++) re[row + j] -= a * re[source + j];
      continue;
    }
    const b = im[row + p];
    if (a === 0 && b === 0) continue;
    for (let j = from; j < to; j++) {
      const x = re[source + j];
      const y = im[source + j];
      re[row + j] = re[row + j] - a * x + b * y;
      im[row + j] = im[row + j] - a * y - b * x;
    }
  }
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
      eliminate(factors, p + 1, end, p, p + 1, last);
    }
    if (last === end) break;
    for (let p = first; p < last; p++) eliminate(factors, p + 1, last, p, last, end);
    updateRest(re, re, re, 1, n, first, last, end);
    if (!im) continue;
    updateRest(re, im, im, -1, n, first, last, end);
    updateRest(im, re, im, 1, n, first, last, end);
    updateRest(im, im, re, 1, n, first, last, end);
  }
  return true;
}

/** Row i of the matrix times the entries from..to of x. Two sums run side by side. */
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

function substituteReal({ size: n, re, pivots }: Factors, start: number, end: number, x: Float64Array): void {
  if (start > 0) for (let i = start; i < end; i++) x[i] -= rowTimes(re, i * n, x, 0, start);
  for (let i = start; i < end; i++) {
    const value = x[pivots[i]];
    x[pivots[i]] = x[i];
    x[i] = value - rowTimes(re, i * n, x, start, i);
  }
  for (let i = end - 1; i >= start; i--) x[i] = (x[i] - rowTimes(re, i * n, x, i + 1, end)) * re[i * n + i];
}

/** Entry i of x + iy loses a row of re + i·im times the entries from..to. Each of the four products is summed as in `rowTimes`. */
// biome-ignore format: the layout shows the four products
function reduce(
  re: Float64Array, im: Float64Array, row: number, x: Float64Array, y: Float64Array, i: number, from: number, to: number,
): void {
  let rx = 0, iy = 0, ry = 0, ix = 0, rx1 = 0, iy1 = 0, ry1 = 0, ix1 = 0, j = from;
  for (; j + 1 < to; j += 2) {
    const r0 = re[row + j], i0 = im[row + j], x0 = x[j], y0 = y[j];
    const r1 = re[row + j + 1], i1 = im[row + j + 1], x1 = x[j + 1], y1 = y[j + 1];
    rx += r0 * x0; iy += i0 * y0; ry += r0 * y0; ix += i0 * x0;
    rx1 += r1 * x1; iy1 += i1 * y1; ry1 += r1 * y1; ix1 += i1 * x1;
  }
  rx += rx1; iy += iy1; ry += ry1; ix += ix1;
  if (j < to) {
    const r0 = re[row + j], i0 = im[row + j], x0 = x[j], y0 = y[j];
    rx += r0 * x0; iy += i0 * y0; ry += r0 * y0; ix += i0 * x0;
  }
  x[i] = x[i] - rx + iy;
  y[i] -= ry + ix;
}

function substituteComplex(
  { size: n, re, pivots }: Factors,
  im: Float64Array,
  start: number,
  end: number,
  x: Float64Array,
  y: Float64Array,
): void {
  if (start > 0) for (let i = start; i < end; i++) reduce(re, im, i * n, x, y, i, 0, start);
  for (let i = start; i < end; i++) {
    if (pivots[i] !== i) {
      swapRows(x, i, pivots[i], 1);
      swapRows(y, i, pivots[i], 1);
    }
    if (i > start) reduce(re, im, i * n, x, y, i, start, i);
  }
  for (let i = end - 1; i >= start; i--) {
    if (i + 1 < end) reduce(re, im, i * n, x, y, i, i + 1, end);
    const real = x[i];
    x[i] = real * re[i * n + i] - y[i] * im[i * n + i];
    y[i] = real * im[i * n + i] + y[i] * re[i * n + i];
  }
}

/** Overwrites x + iy with the solution, for a block lower triangular matrix with factorized diagonal blocks. */
export function substitute(factors: Factors, bounds: number[], x: Float64Array, y: Float64Array | null): void {
  for (let block = 1; block < bounds.length; block++) {
    if (factors.im && y) substituteComplex(factors, factors.im, bounds[block - 1], bounds[block], x, y);
    else substituteReal(factors, bounds[block - 1], bounds[block], x);
  }
}
