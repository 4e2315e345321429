import type { ComplexValue } from '../../../numeric/complex-matrix.js';
import { reciprocal } from '../../../numeric/complex-values.js';
import { eliminate } from '../../../numeric/elimination.js';
import { identity, type Matrix } from '../../../numeric/matrix.js';
import { type ChainData, type Pass, passesOf, type Structure } from './chain-code.js';

/** Errors of the stage values at one z, which each iteration multiplies by (wI − T)⁻¹(M − T), where w = 1/z. */
export interface ChainStart {
  w: ComplexValue;
  M: Matrix;
  errors: ComplexValue[][];
  /** With these, a step that is not counted comes first, in which each is added to (M − T) times its error. */
  sources?: ComplexValue[][];
}

interface ChainReadings {
  rows?: Matrix;
  hasSizes?: boolean;
}

export interface ChainLayout {
  structure: Structure;
  matrices: number;
  iterations: number;
}

/**
 * Follows errors through a sequence of iterations, and pulls the gradient of any function of their sizes and readings
 * back to the matrices. T holds the matrices one after another, and the last one repeats. Nothing is allocated.
 */
export class Chain implements ChainData {
  readonly w: ComplexValue;
  readonly M: Float64Array;
  readonly rows: Float64Array;
  readonly columns: number;
  readonly length: number;
  /** Iteration m ends in state m + lead. */
  readonly lead: number;
  /** 2 where the errors are complex, and otherwise 1. */
  readonly parts: number;
  /** The numbers in `readings` for one column and state. */
  readonly readingCount: number;
  /** For each state: the sum of the squared errors, and the caller's gradient with respect to that. */
  readonly sizes: Float64Array;
  readonly sizeSlopes: Float64Array;
  /** For each column, state, part and row: the row times the error, and the caller's gradient with respect to that. */
  readonly readings: Float64Array;
  readonly readingSlopes: Float64Array;
  readonly errors: Float64Array;
  readonly source: Float64Array;
  readonly resolvents: Float64Array;
  readonly adjoints: Float64Array;
  private readonly k: number;
  private readonly matrices: number;
  private readonly passes: [Pass, Pass];
  private readonly work?: [Float64Array, Float64Array];

  constructor(
    { w, M, errors, sources }: ChainStart,
    { structure, matrices, iterations }: ChainLayout,
    { rows = [], hasSizes = false }: ChainReadings,
  ) {
    const k = M.length;
    const isComplex = w.im !== 0 || [...errors, ...(sources ?? [])].flat().some(({ im }) => im !== 0);
    const flat = (vector: ComplexValue[]): number[] => [
      ...vector.map(({ re }) => re),
      ...(isComplex ? vector.map(({ im }) => im) : []),
    ];
    this.w = { re: w.re, im: w.im };
    this.k = k;
    this.M = Float64Array.from(M.flat());
    this.rows = Float64Array.from(rows.flat());
    this.columns = errors.length;
    this.matrices = Math.min(matrices, iterations);
    this.lead = sources ? 1 : 0;
    this.length = iterations + this.lead + 1;
    this.parts = isComplex ? 2 : 1;
    this.readingCount = this.parts * rows.length;
    this.sizes = new Float64Array(this.length);
    this.sizeSlopes = this.sizes.slice();
    this.readings = new Float64Array(this.columns * this.length * this.readingCount);
    this.readingSlopes = this.readings.slice();
    this.adjoints = new Float64Array(this.columns * this.parts * k);
    this.errors = new Float64Array(this.length * this.adjoints.length);
    for (const [column, error] of errors.entries()) this.errors.set(flat(error), column * this.length * this.parts * k);
    this.source = Float64Array.from(sources?.flatMap(flat) ?? []);
    this.resolvents = new Float64Array(structure === 'full' ? 2 * k * k * matrices : 0);
    this.work = structure === 'full' ? [new Float64Array(2 * k * k), new Float64Array(2 * k * k)] : undefined;
    this.passes = passesOf({ k, structure, isComplex, rowCount: rows.length, hasSource: this.lead > 0, hasSizes });
  }

  /** Where the real part of the first reading of a column stands after m iterations. */
  readingAt(column: number, m: number): number {
    return (column * this.length + m + this.lead) * this.readingCount;
  }

  /** To another z, which must be real if the first one was. */
  moveTo(z: ComplexValue): void {
    const { re, im } = reciprocal(z);
    this.w.re = re;
    this.w.im = im;
  }

  /** Fills `sizes` and `readings`. At a pole they are not finite. */
  forward(T: Float64Array): void {
    const { k, matrices, sizes } = this;
    for (let state = 0; state < sizes.length; state++) sizes[state] = 0;
    for (let n = 0; n < matrices; n++) {
      if (this.work) this.invert(T, n * k * k, this.work);
      this.passes[0](this, T, n * k * k, this.stateBefore(n), this.stateBefore(n + 1), T);
    }
  }

  /** After `forward`: adds the gradient that `sizeSlopes` and `readingSlopes` give, which are 0 beyond iteration `last`. */
  backward(T: Float64Array, slopes: Float64Array, last: number): void {
    const { k, adjoints } = this;
    for (let at = 0; at < adjoints.length; at++) adjoints[at] = 0;
    for (let n = Math.min(this.matrices, last) - 1; n >= 0; n--) {
      const to = Math.min(this.stateBefore(n + 1), last + this.lead);
      this.passes[1](this, T, n * k * k, this.stateBefore(n), to, slopes);
    }
  }

  private stateBefore(matrix: number): number {
    return matrix === 0 ? 0 : matrix === this.matrices ? this.length - 1 : matrix + this.lead;
  }

  private invert(T: Float64Array, at: number, [re, im]: [Float64Array, Float64Array]): void {
    const { k, w, resolvents } = this;
    for (let i = 0; i < k; i++) {
      for (let j = 0, to = 2 * k * i; j < k; j++, to++) {
        re[to] = (i === j ? w.re : 0) - T[at + i * k + j];
        im[to] = i === j ? w.im : 0;
        re[to + k] = i === j ? 1 : 0;
        im[to + k] = 0;
      }
    }
    const isRegular = eliminate(re, im, k, 2 * k);
    for (let i = 0; i < k; i++) {
      for (let j = 0, from = 2 * k * i + k; j < k; j++, from++) {
        resolvents[2 * at + from - k] = isRegular ? re[from] : Number.NaN;
        resolvents[2 * at + from] = im[from];
      }
    }
  }
}

/** The chain whose errors are the columns of Zₘ ⋯ Z₁ at z. */
export function identityChain(M: Matrix, z: ComplexValue, layout: ChainLayout, readings: ChainReadings): Chain {
  const errors = identity(M.length).map((column) => column.map((re) => ({ re, im: 0 })));
  return new Chain({ w: reciprocal(z), M, errors }, layout, readings);
}
