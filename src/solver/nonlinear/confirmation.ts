import { assignAll, largest, type Vectors, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import { StepFailure } from '../solution.js';
import { ResidualCheck } from './residual-check.js';

/** A relative change of the unknowns that is lost in rounding, and one that is small enough to be noise of f. */
const ROUNDING = 1e-12;
const NOISE = 1e-6;
/** A relative residual that rounding would explain only on a problem with |hλ| above 10¹². */
const STUCK = 1e-4;
const MAX_DOUBTS = 4;

/** Equations that are being iterated on. */
export interface Unknowns {
  X: Vectors;
  /** Those whose sizes are the sizes of the components. */
  values: Vectors;
  residual(): Vectors;
  /** Whether the residual is in the units of X, as it is not for an implicit equation. */
  isInUnits: boolean;
}

/** Confirms by the residual that an iteration whose corrections have reached rounding level has solved its equations. */
export class Confirmation {
  private readonly check: ResidualCheck;
  private readonly before: Vectors;
  private readonly weights: Float64Array;
  private unknowns!: Unknowns;
  private isFirst = true;
  private move = 0;
  private doubts = 0;

  constructor(count: number, size: number) {
    this.check = new ResidualCheck(count, size);
    this.before = vectors(count, size);
    this.weights = new Float64Array(size);
  }

  begin(unknowns: Unknowns): this {
    this.unknowns = unknowns;
    this.isFirst = true;
    this.doubts = 0;
    return this;
  }

  /** The residual of the present X. */
  record(R: Vectors): void {
    const { before, weights } = this;
    const { X, values } = this.unknowns;
    weights.fill(1e-9 * largest(values) + 1e-290);
    for (const value of values)
      for (let j = 0; j < value.length; j++) weights[j] = Math.max(weights[j], Math.abs(value[j]));
    this.move = 0;
    for (let i = 0; i < X.length; i++) {
      for (let j = 0; j < weights.length; j++)
        this.move = Math.max(this.move, Math.abs(X[i][j] - before[i][j]) / weights[j]);
    }
    assignAll(before, X);
    if (this.isFirst) this.check.begin(R);
    else this.check.record(R, this.move);
    this.isFirst = false;
  }

  /** False asks for another iteration. Throws when that has not helped. */
  holds(): boolean {
    if (this.isExplained()) return true;
    const { X, residual } = this.unknowns;
    const shift = (j: number): number => ROUNDING * this.weights[j];
    if (this.doubts++ === 0 && this.check.probe(X, shift, residual, () => this.isExplained())) return true;
    if (this.doubts < MAX_DOUBTS) return false;
    throw new StepFailure(
      'divergence',
      'the corrections vanished, but the residual did not, so the Jacobian does not fit',
    );
  }

  private isExplained(): boolean {
    return this.check.holds(
      this.weights,
      this.unknowns.isInUnits ? 100 * ROUNDING : 0,
      ROUNDING,
      this.move <= NOISE ? 30 : 0,
    );
  }
}

/** Watches a fixed number of iterations, and tells the workspace if the last correction is no smaller than the first. */
export class Contraction {
  private first = 0;
  private firstResidual = 0;

  constructor(private readonly space: Workspace) {}

  /** After iteration j of `count`, with the largest entry of the residual that it started from. */
  record(j: number, count: number, corrections: Vectors, residual: number, values: Vectors): void {
    if (j === 0) [this.first, this.firstResidual] = [largest(corrections), residual];
    if (j === 0 || j + 1 < count) return;
    const last = largest(corrections);
    if (last < 0.9 * this.first) return;
    const scale = largest(values);
    // Corrections at rounding level under a residual that is far above it mean a Jacobian that is far too large.
    const isStuck = residual > STUCK * scale && Math.abs(residual - this.firstResidual) < 0.1 * residual;
    if (isStuck || (last > 1e-14 * scale && Math.max(last, residual) > NOISE * scale)) this.space.isUncontracted = true;
  }
}
