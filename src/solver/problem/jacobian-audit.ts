import { maxAbs } from '../../numeric/matrix.js';
import { endColumn, firstColumn, type Layout, rowAt } from '../linear/layout.js';
import { clear, vectors } from '../linear/vectors.js';
import { SIGN_PATTERNS } from '../nonlinear/residual-check.js';
import { StepFailure } from '../solution.js';
import type { VectorFunction } from './differences.js';

/** A row can hide an error only if its terms are this many times f. So an approximate Jacobian is left alone. */
const STIFF = 1e6;
/** An entry of y or f counts as at least this share of the largest, since it may be passing through zero. */
const FLOOR = 1e-3;
/** A row is refuted if it foretells this many times the change of f. */
const EXCESS = 30;
/** A Jacobian is tried when a row has grown by this factor, and after so many others, as it may have gone stale. */
const [GROWTH, PERIOD] = [10, 100];
/** Relative moves of y. The later ones acquit an f that has a kink, is coarsely rounded, or saturates. */
const MOVES = [1e-7, -1e-7, 1e-3, 1e-12];

/**
 * Finds a Jacobian that is far larger than the derivative of f. On y'' = f the residual of a short step cannot: all of
 * h²f may lie within the rounding of y, and an iteration that such a Jacobian has stalled then leaves hf out of y'.
 */
export class JacobianAudit {
  private untried = 0;
  /** The sum of each row's moduli when it was last found to have grown. */
  private readonly tried: Float64Array;
  private readonly centre: Float64Array;
  private readonly point: Float64Array;
  private readonly value: Float64Array;
  /** The largest change of each entry of f under a move: by the Jacobian, and in fact. */
  private readonly foretold: Float64Array;
  private readonly found: Float64Array;

  constructor(private readonly layout: Layout) {
    [this.tried, this.centre, this.point, this.value, this.foretold, this.found] = vectors(6, layout.size);
  }

  /** A row of J that is far too large at y, if J is due to be tried and has one. */
  refutedRow(J: Float64Array, y: Float64Array, f: VectorFunction): number | undefined {
    if (!this.isDue(J)) return undefined;
    const { centre, foretold, found } = this;
    const floor = FLOOR * maxAbs(y) || 1;
    const sizeOf = (j: number): number => Math.max(Math.abs(y[j]), floor);
    if (!succeeds(f, centre, y)) return undefined;
    const least = FLOOR * maxAbs(centre);
    let suspects = [...y.keys()].filter(
      (i) =>
        this.rowSum(J, i, (entry, j) => Math.abs(entry) * sizeOf(j)) > STIFF * Math.max(Math.abs(centre[i]), least),
    );
    for (const move of MOVES) {
      if (suspects.length === 0 || !this.probe(J, y, f, (j) => move * sizeOf(j))) return undefined;
      suspects = suspects.filter((i) => foretold[i] > EXCESS * found[i]);
    }
    return suspects[0];
  }

  private isDue(J: Float64Array): boolean {
    const { layout, tried } = this;
    let hasGrown = false;
    for (let i = 0; i < tried.length; i++) {
      const at = rowAt(layout, i);
      let sum = 0;
      for (let j = firstColumn(layout, i), end = endColumn(layout, i); j < end; j++) sum += Math.abs(J[at + j]);
      if (!(sum > GROWTH * tried[i])) continue;
      tried[i] = sum;
      hasGrown = true;
    }
    if (!hasGrown && ++this.untried < PERIOD) return false;
    this.untried = 0;
    return true;
  }

  private rowSum(J: Float64Array, i: number, term: (entry: number, j: number) => number): number {
    const { layout } = this;
    const [at, end] = [rowAt(layout, i), endColumn(layout, i)];
    let sum = 0;
    for (let j = firstColumn(layout, i); j < end; j++) sum += term(J[at + j], j);
    return sum;
  }

  /** Sets `foretold` and `found`. Returns false if the move leaves the domain of f. */
  private probe(J: Float64Array, y: Float64Array, f: VectorFunction, shift: (j: number) => number): boolean {
    const { point, value, centre, foretold, found } = this;
    clear(foretold);
    clear(found);
    for (const sign of SIGN_PATTERNS) {
      for (let j = 0; j < y.length; j++) point[j] = y[j] + sign(j) * shift(j);
      if (!succeeds(f, value, point)) return false;
      for (let i = 0; i < y.length; i++) {
        foretold[i] = Math.max(foretold[i], Math.abs(this.rowSum(J, i, (entry, j) => entry * (point[j] - y[j]))));
        found[i] = Math.max(found[i], Math.abs(value[i] - centre[i]));
      }
    }
    return true;
  }
}

function succeeds(f: VectorFunction, value: Float64Array, x: Float64Array): boolean {
  try {
    f(value, x);
    return true;
  } catch (error) {
    if (error instanceof StepFailure) return false;
    throw error;
  }
}
