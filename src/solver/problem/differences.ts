import { maxAbs } from '../../numeric/matrix.js';
import { assign, vectors } from '../linear/vectors.js';
import { StepFailure } from '../solution.js';

type VectorFunction = (value: Float64Array, x: Float64Array) => void;

const ROOT_EPSILON = Math.sqrt(Number.EPSILON);
/** An increment above this share of its component may miss how f curves. */
const COARSE = 1e-4;

const agree = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-3 * Math.abs(a);

/**
 * Jacobians by forward differences. Increments follow the largest size seen so far, as y may pass through zero. Where
 * such an increment swamps a component and halving it changes a quotient, one on the component's own scale is used.
 */
export class Differences {
  private typical = 0;
  private calls = 0;
  private readonly point: Float64Array;
  private readonly centre: Float64Array;
  private readonly column: Float64Array;
  private readonly half: Float64Array;
  private readonly fine: Float64Array;
  private readonly check: Float64Array;

  constructor(size: number) {
    [this.point, this.centre, this.column, this.half, this.fine, this.check] = vectors(6, size);
  }

  /** Returns the number of calls of f. */
  jacobian(out: Float64Array, at: Float64Array, f: VectorFunction, floor = 0): number {
    const { point, centre, column } = this;
    const n = point.length;
    this.typical = Math.max(this.typical, maxAbs(at), floor);
    this.calls = 1;
    assign(point, at);
    f(centre, point);
    for (let j = 0; j < n; j++) {
      const size = Math.abs(at[j]);
      const increment = ROOT_EPSILON * (Math.max(size, 1e-3 * this.typical) || 1);
      if (increment <= COARSE * size) this.quotient(column, f, j, increment);
      else this.smallColumn(f, j, increment, size || (increment > ROOT_EPSILON ? 1 : 0));
      for (let i = 0; i < n; i++) out[i * n + j] = column[i];
    }
    return this.calls;
  }

  private smallColumn(f: VectorFunction, j: number, increment: number, size: number): void {
    const { column, half, fine, check } = this;
    const own = 0.01 * COARSE * size;
    if (!(own > 1e-300)) {
      this.quotient(column, f, j, increment);
      return;
    }
    try {
      this.quotient(column, f, j, increment);
      this.quotient(half, f, j, increment / 2);
    } catch (error) {
      // The large increment may leave the domain of f.
      if (!(error instanceof StepFailure)) throw error;
      this.quotient(column, f, j, own);
      return;
    }
    if (column.every((x, i) => agree(x, half[i]))) return;
    this.quotient(fine, f, j, own);
    this.quotient(check, f, j, 10 * own);
    for (let i = 0; i < column.length; i++) {
      if (!agree(column[i], half[i]) && fine[i] !== 0 && agree(fine[i], check[i])) column[i] = fine[i];
    }
  }

  private quotient(column: Float64Array, f: VectorFunction, j: number, increment: number): void {
    const { point, centre } = this;
    const from = point[j];
    point[j] += increment;
    const taken = point[j] - from;
    this.calls++;
    try {
      f(column, point);
    } finally {
      point[j] = from;
    }
    for (let i = 0; i < column.length; i++) column[i] = (column[i] - centre[i]) / taken;
  }
}
