import type { Matrix } from '../../numeric/matrix.js';
import { assignAll, largest, type Vectors, vectors } from '../linear/vectors.js';
import { StepFailure } from '../solution.js';
import { ResidualCheck } from './residual-check.js';

/** A relative change of the unknowns that is lost in rounding, and one that is small enough to be noise of f. */
const ROUNDING = 1e-12;
const NOISE = 1e-6;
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

  constructor(count: number, size: number, unmix: Matrix | null) {
    this.check = new ResidualCheck(count, size, unmix);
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
    const { check, weights } = this;
    const { X, residual, isInUnits } = this.unknowns;
    const allowance = {
      weights,
      direct: isInUnits ? 100 * ROUNDING : 0,
      move: ROUNDING,
      recent: this.move <= NOISE ? 30 : 0,
    };
    if (check.holds(allowance)) return true;
    if (this.doubts++ === 0 && check.probe(X, (j) => ROUNDING * weights[j], residual, allowance)) return true;
    if (this.doubts < MAX_DOUBTS) return false;
    throw new StepFailure(
      'divergence',
      'the corrections vanished, but the residual did not, so the Jacobian does not fit',
    );
  }
}
