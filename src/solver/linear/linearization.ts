import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { type Band, forEachEntry, type Layout, layoutOf, multiplyInto, rowAt } from './layout.js';
import type { ShiftedMatrix } from './tasks.js';
import { assign } from './vectors.js';
import { doubles, type Workspace } from './workspace.js';

export interface Shape {
  hasMass?: boolean;
  band?: Band;
  /** Where the diagonal blocks of a block lower triangular matrix begin and end. */
  bounds?: number[];
}

/**
 * The matrices of K y' = J y, dense or banded, with the factors of K − H·shift·J for each shift that is in use.
 * Whoever writes to them raises `revision`, which makes the factors stale.
 */
export class Linearization {
  revision = 0;
  readonly layout: Layout;
  /** A band is factorized as a whole. */
  readonly bounds: number[];
  readonly J: Float64Array;
  /** Null stands for the identity. */
  readonly K: Float64Array | null;
  private readonly factors: ShiftedMatrix[] = [];

  constructor(
    private readonly space: Workspace,
    readonly size: number,
    { hasMass, band, bounds }: Shape = {},
  ) {
    this.layout = layoutOf(size, band);
    this.bounds = (!band && bounds) || [0, size];
    this.J = doubles(space, size, this.layout.length);
    this.K = hasMass ? doubles(space, size, this.layout.length) : null;
  }

  /** out = factor · J x. */
  apply(out: Float64Array, x: Float64Array, factor = 1): void {
    multiplyInto(out, this.layout, this.J, x, factor);
  }

  /** out = factor · K x. */
  applyMass(out: Float64Array, x: Float64Array, factor = 1): void {
    if (this.K) multiplyInto(out, this.layout, this.K, x, factor);
    else assign(out, x, factor);
  }

  diagonal(i: number): number {
    return this.J[rowAt(this.layout, i) + i];
  }

  /** Sets the other entries of J and K to zero. */
  keep(isKept: (i: number, j: number) => boolean): void {
    forEachEntry(this.layout, (i, j, at) => {
      if (isKept(i, j)) return;
      this.J[at] = 0;
      if (this.K) this.K[at] = 0;
    });
  }

  /** The matrix for this shift. All who ask for an equal shift share one factorization. */
  shifted(shift: ComplexValue): ShiftedMatrix {
    const known = this.factors.find((m) => m.shift.re === shift.re && m.shift.im === shift.im);
    if (known) return known;
    const { space, size, layout, J, K } = this;
    // Row exchanges widen a band above the diagonal.
    const filled = layout.isBanded ? layoutOf(size, [layout.lower, layout.lower + layout.upper]) : layout;
    const re = doubles(space, size, filled.length);
    const im = shift.im === 0 ? null : doubles(space, size, filled.length);
    const pivots = space.threads.shares(size) ? new Int32Array(new SharedArrayBuffer(4 * size)) : new Int32Array(size);
    const matrix = { size, shift, layout, filled, J, K, re, im, pivots, H: Number.NaN, revision: -1 };
    this.factors.push(matrix);
    return matrix;
  }
}
