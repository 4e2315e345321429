import { type ComplexMatrix, type ComplexValue, combine, complexCopy, entrySize, modulus } from './complex-matrix.js';
import { balance, reduceToHessenberg } from './hessenberg.js';
import { diagonalOf, isLowerTriangular, type Matrix, maxAbs } from './matrix.js';

const MAX_SWEEPS_PER_EIGENVALUE = 300;

/**
 * Eigenvalues by the shifted complex QR algorithm. Throws on an entry that is not finite and at the sweep cap.
 * ml-matrix's routine is not used: its loop has no cap, and it hangs on some finite matrices.
 */
export function eigenvalues(matrix: ComplexMatrix | Matrix): ComplexValue[] {
  if (Array.isArray(matrix) && matrix.length === 0) return [];
  const H = Array.isArray(matrix) ? combine([1, matrix]) : complexCopy(matrix);
  const largest = Math.max(maxAbs(H.re), maxAbs(H.im));
  if (!Number.isFinite(largest)) throw new RangeError('eigenvalues of a matrix with an entry that is not finite');
  const unit = largest > 0 ? 2 ** Math.floor(Math.log2(largest)) : 1;
  for (let at = 0; at < H.re.length; at++) {
    H.re[at] /= unit;
    H.im[at] /= unit;
  }
  balance(H);
  reduceToHessenberg(H);

  const n = H.rows;
  const rotations = new Float64Array(4 * n);
  const values: ComplexValue[] = [];
  for (let last = n - 1, sweeps = 0; last >= 0; ) {
    const first = activeBlockStart(H, last, sweeps);
    if (first === last) {
      values.push({ re: H.re[last * n + last] * unit, im: H.im[last * n + last] * unit });
      last--;
      sweeps = 0;
    } else if (++sweeps > MAX_SWEEPS_PER_EIGENVALUE) {
      throw new RangeError(`the QR iteration did not converge in ${MAX_SWEEPS_PER_EIGENVALUE} sweeps`);
    } else {
      sweep(H, first, last, chooseShift(H, last, sweeps), rotations);
    }
  }
  return values;
}

/** The eigenvalues of a real matrix. Those of a lower triangular one are read off, so that repeated ones stay exact. */
export const spectrumOf = (A: Matrix): ComplexValue[] =>
  isLowerTriangular(A) ? diagonalOf(A).map((re) => ({ re, im: 0 })) : eigenvalues(A);

export const spectralRadius = (matrix: ComplexMatrix | Matrix): number => maxAbs(eigenvalues(matrix).map(modulus));

/** After many sweeps a subdiagonal entry is judged against the whole matrix, which has been scaled to size 1. */
function activeBlockStart(H: ComplexMatrix, last: number, sweeps: number): number {
  const n = H.rows;
  const floor = sweeps > 60 ? 1 : 1e-100;
  for (let i = last; i > 0; i--) {
    const neighbours = entrySize(H, i * n + i) + entrySize(H, (i - 1) * n + i - 1);
    if (entrySize(H, i * n + i - 1) <= Number.EPSILON * Math.max(neighbours, floor)) return i;
  }
  return 0;
}

/** Wilkinson's shift, with an unrelated one every tenth sweep to break cycles. */
function chooseShift(H: ComplexMatrix, last: number, sweeps: number): ComplexValue {
  const { re, im, rows: n } = H;
  const d = last * n + last;
  const c = d - 1;
  const b = d - n;
  if (sweeps % 10 === 0) {
    return { re: re[d] + Math.cos(sweeps) * entrySize(H, c), im: im[d] + Math.sin(sweeps) * entrySize(H, c) };
  }
  const halfRe = (re[b - 1] - re[d]) / 2;
  const halfIm = (im[b - 1] - im[d]) / 2;
  const squareRe = halfRe * halfRe - halfIm * halfIm + re[b] * re[c] - im[b] * im[c];
  const squareIm = 2 * halfRe * halfIm + re[b] * im[c] + im[b] * re[c];
  const major = Math.sqrt((Math.hypot(squareRe, squareIm) + Math.abs(squareRe)) / 2);
  const minor = major === 0 ? 0 : squareIm / (2 * major);
  const rootRe = squareRe >= 0 ? major : minor;
  const rootIm = squareRe >= 0 ? minor : major;
  const sign = halfRe * rootRe + halfIm * rootIm > 0 ? -1 : 1;
  return { re: re[d] + halfRe + sign * rootRe, im: im[d] + halfIm + sign * rootIm };
}

/** One explicit QR step on rows and columns first..last. */
function sweep(H: ComplexMatrix, first: number, last: number, shift: ComplexValue, rotations: Float64Array): void {
  const { re, im, rows: n } = H;
  for (let i = first; i <= last; i++) {
    re[i * n + i] -= shift.re;
    im[i * n + i] -= shift.im;
  }
  for (let i = first; i < last; i++) {
    const top = i * n + i;
    const below = top + n;
    const norm = Math.sqrt(re[top] * re[top] + im[top] * im[top] + re[below] * re[below] + im[below] * im[below]);
    rotations[4 * i] = norm === 0 ? 1 : re[top] / norm;
    rotations[4 * i + 1] = norm === 0 ? 0 : im[top] / norm;
    rotations[4 * i + 2] = norm === 0 ? 0 : re[below] / norm;
    rotations[4 * i + 3] = norm === 0 ? 0 : im[below] / norm;
    rotate(H, top, n, 1, last - i + 1, rotations, 4 * i, -1);
    re[below] = 0;
    im[below] = 0;
  }
  for (let i = first; i < last; i++) rotate(H, first * n + i, 1, n, i - first + 2, rotations, 4 * i, 1);
  for (let i = first; i <= last; i++) {
    re[i * n + i] += shift.re;
    im[i * n + i] += shift.im;
  }
}

/** Applies (x, y) ← (c·x + s·y, c̄·y − s̄·x) to `count` pairs of entries; `sign` −1 conjugates c and s. */
function rotate(
  { re, im }: ComplexMatrix,
  start: number,
  partner: number,
  stride: number,
  count: number,
  rotations: Float64Array,
  offset: number,
  sign: number,
): void {
  const cRe = rotations[offset];
  const cIm = sign * rotations[offset + 1];
  const sRe = rotations[offset + 2];
  const sIm = sign * rotations[offset + 3];
  for (let done = 0, at = start; done < count; done++, at += stride) {
    const xRe = re[at];
    const xIm = im[at];
    const yRe = re[at + partner];
    const yIm = im[at + partner];
    re[at] = cRe * xRe - cIm * xIm + sRe * yRe - sIm * yIm;
    im[at] = cRe * xIm + cIm * xRe + sRe * yIm + sIm * yRe;
    re[at + partner] = cRe * yRe + cIm * yIm - sRe * xRe - sIm * xIm;
    im[at + partner] = cRe * yIm - cIm * yRe - sRe * xIm + sIm * xRe;
  }
}
