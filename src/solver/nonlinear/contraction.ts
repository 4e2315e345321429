import { assignAll, largest, type Vectors, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { Unknowns } from './confirmation.js';
import { SIGN_PATTERNS } from './residual-check.js';

/** Relative sizes of a correction: rounding, and what may be noise. */
const [ROUNDING, NOISE] = [1e-14, 1e-6];
/** Relative sizes of a residual that does not fall: one that matters, and one that rounding would hardly explain. */
const [SUSPECT, STUCK] = [1e-11, 1e-4];

type Probed = Pick<Unknowns, 'X' | 'residual'>;

/**
 * Watches a fixed number of iterations, at least two. It tells the workspace if the last correction is no smaller than
 * the first, or if an iteration left a large residual of some equation as it was, as a Jacobian that is far too large does.
 */
export class Contraction {
  private first = 0;
  private previous?: Vectors;
  private last?: Vectors;
  /** Relative residuals up to this are known to be rounding, or too small to matter. */
  private harmless = SUSPECT;

  constructor(private readonly space: Workspace) {}

  /** With the residual that iteration j of `count` starts from. */
  before(j: number, count: number, R: Vectors): void {
    if (count < 2 || j < count - 2) return;
    const kept = j === count - 1 ? 'last' : 'previous';
    if (this[kept]?.length !== R.length) this[kept] = vectors(R.length, R[0].length);
    assignAll(this[kept] as Vectors, R);
  }

  /** With `unknowns`, a small residual that has stayed is probed. Short steps on y'' = f have no larger ones. */
  after(j: number, count: number, corrections: Vectors, values: Vectors, unknowns?: Probed): void {
    if (count < 2) return;
    if (j === 0) this.first = largest(corrections);
    if (j + 1 < count) return;
    const [last, scale] = [largest(corrections), largest(values)];
    const isLarge = last > ROUNDING * scale && Math.max(last, largest(this.last ?? [])) > NOISE * scale;
    if ((isLarge && !(last < 0.9 * this.first)) || this.isStuck(values, scale, unknowns))
      this.space.isUncontracted = true;
  }

  private isStuck(values: Vectors, scale: number, unknowns?: Probed): boolean {
    const { previous = [], last = [] } = this;
    let changes: Float64Array | undefined;
    for (let j = 0; j < values[0].length; j++) {
      let [residual, change, size] = [0, 0, NOISE * scale];
      for (let i = 0; i < last.length; i++) {
        residual = Math.max(residual, Math.abs(last[i][j]));
        change = Math.max(change, Math.abs(last[i][j] - previous[i][j]));
      }
      if (change >= 0.02 * residual) continue;
      for (const value of values) size = Math.max(size, Math.abs(value[j]));
      if (residual > STUCK * size) return true;
      if (!unknowns || !(residual > this.harmless * size)) continue;
      changes ??= this.probe(unknowns, values);
      if (residual > changes[j]) return true;
      this.harmless = (10 * residual) / size;
    }
    return false;
  }

  /** How much the residual of each equation changes when the unknowns move by a few hundred roundings. */
  private probe({ X, residual }: Probed, values: Vectors): Float64Array {
    const { last = [] } = this;
    const kept = X.map((stage) => stage.slice());
    const shifts = X[0].map((_, j) => 10 * ROUNDING * Math.max(...values.map((value) => Math.abs(value[j]))));
    const changes = new Float64Array(shifts.length);
    for (const sign of SIGN_PATTERNS) {
      for (const [i, stage] of X.entries()) stage.set(kept[i].map((x, j) => x + sign(j) * shifts[j]));
      for (const [i, R] of residual().entries())
        changes.set(changes.map((most, j) => Math.max(most, Math.abs(R[j] - last[i][j]))));
    }
    assignAll(X, kept);
    return changes;
  }
}
