import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { type BandFactors, factorizeBand, substituteBand } from './band-lu.js';
import { endColumn, firstColumn, type Layout, rowAt } from './layout.js';
import { factorize, substitute } from './lu.js';

/** The matrix K − H·shift·J and its factors. A null K is the identity. */
export interface ShiftedMatrix extends BandFactors {
  shift: ComplexValue;
  /** That of J and K. */
  layout: Layout;
  J: Float64Array;
  K: Float64Array | null;
  /** What the factors were made from. Only the calling thread keeps these two. */
  H: number;
  revision: number;
}

/** A right-hand side that its solution overwrites. `matrix` is −1 where the matrix is the identity. */
export interface Slot {
  matrix: number;
  re: Float64Array;
  im: Float64Array | null;
}

/** Linear systems as plain data, which threads can share. */
export interface Batch {
  /** Where the diagonal blocks begin and end: [0, size] for a full matrix. Entries above them are ignored. */
  bounds: number[];
  matrices: ShiftedMatrix[];
  slots: Slot[];
  /** H, then a flag that is set when a matrix is singular. */
  state: Float64Array;
}

export const FACTORIZE = 0;
export const SOLVE = 1;
export type Operation = typeof FACTORIZE | typeof SOLVE;

function form({ re, im, shift, J, K, layout, filled }: ShiftedMatrix, H: number, start: number, end: number): void {
  const real = -H * shift.re;
  const imaginary = -H * shift.im;
  if (layout.isBanded) {
    re.fill(0);
    im?.fill(0);
  }
  for (let i = start; i < end; i++) {
    const from = rowAt(layout, i);
    const to = rowAt(filled, i);
    const first = firstColumn(layout, i);
    const stop = Math.min(end, endColumn(layout, i));
    if (K) for (let j = first; j < stop; j++) re[to + j] = K[from + j] + real * J[from + j];
    else for (let j = first; j < stop; j++) re[to + j] = real * J[from + j];
    if (im) for (let j = first; j < stop; j++) im[to + j] = imaginary * J[from + j];
    if (!K) re[to + i] += 1;
    // What is left of a complete cancellation is rounding, and would hide a singular matrix.
    if (Math.abs(re[to + i]) <= 2 * Number.EPSILON * Math.abs(real * J[from + i])) re[to + i] = 0;
  }
}

/** A task is one diagonal block of one matrix, or one slot. Every thread runs this code, so results are identical. */
export function runTask({ bounds, matrices, slots, state }: Batch, operation: Operation, task: number): void {
  if (operation === SOLVE) {
    const { matrix, re, im } = slots[task];
    if (matrices[matrix].layout.isBanded) substituteBand(matrices[matrix], re, im);
    else substitute(matrices[matrix], bounds, re, im);
    return;
  }
  const matrix = matrices[task % matrices.length];
  const block = Math.floor(task / matrices.length);
  form(matrix, state[0], bounds[block], bounds[block + 1]);
  if (!(matrix.layout.isBanded ? factorizeBand(matrix) : factorize(matrix, bounds[block], bounds[block + 1])))
    state[1] = 1;
}
