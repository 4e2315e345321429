import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { type Factors, factorize, substitute } from './lu.js';

/** The matrix K − H·shift·J and its factors. A null K is the identity. */
export interface ShiftedMatrix extends Factors {
  shift: ComplexValue;
  J: Float64Array;
  K: Float64Array | null;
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

function form({ size: n, re, im, shift, J, K }: ShiftedMatrix, H: number, start: number, end: number): void {
  const real = -H * shift.re;
  const imaginary = -H * shift.im;
  for (let i = start; i < end; i++) {
    const stop = i * n + end;
    if (K) for (let at = i * n; at < stop; at++) re[at] = K[at] + real * J[at];
    else for (let at = i * n; at < stop; at++) re[at] = real * J[at];
    if (im) for (let at = i * n; at < stop; at++) im[at] = imaginary * J[at];
    const diagonal = i * n + i;
    if (!K) re[diagonal] += 1;
    // What is left of a complete cancellation is rounding, and would hide a singular matrix.
    if (Math.abs(re[diagonal]) <= 2 * Number.EPSILON * Math.abs(real * J[diagonal])) re[diagonal] = 0;
  }
}

/** A task is one diagonal block of one matrix, or one slot. Every thread runs this code, so results are identical. */
export function runTask({ bounds, matrices, slots, state }: Batch, operation: Operation, task: number): void {
  if (operation === SOLVE) {
    const { matrix, re, im } = slots[task];
    substitute(matrices[matrix], bounds, re, im);
    return;
  }
  const matrix = matrices[task % matrices.length];
  const block = Math.floor(task / matrices.length);
  form(matrix, state[0], bounds[block], bounds[block + 1]);
  if (!factorize(matrix, bounds[block], bounds[block + 1])) state[1] = 1;
}
