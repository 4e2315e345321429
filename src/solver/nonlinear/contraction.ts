import { assignAll, largest, type Vectors, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';

/** Relative sizes: a correction that is rounding, one that may be noise, and a residual that rounding would hardly explain. */
const [ROUNDING, NOISE, STUCK] = [1e-14, 1e-6, 1e-4];

/**
 * Watches a fixed number of iterations, at least two. It tells the workspace if the last correction is no smaller than
 * the first, or if an iteration left a large residual of some equation as it was, as a Jacobian that is far too large does.
 */
export class Contraction {
  private first = 0;
  private previous?: Vectors;
  private last?: Vectors;

  constructor(private readonly space: Workspace) {}

  /** With the residual that iteration j of `count` starts from. */
  before(j: number, count: number, R: Vectors): void {
    if (count < 2 || j < count - 2) return;
    const kept = j === count - 1 ? 'last' : 'previous';
    if (this[kept]?.length !== R.length) this[kept] = vectors(R.length, R[0].length);
    assignAll(this[kept] as Vectors, R);
  }

  after(j: number, count: number, corrections: Vectors, values: Vectors): void {
    if (count < 2) return;
    if (j === 0) this.first = largest(corrections);
    if (j + 1 < count) return;
    const [last, scale] = [largest(corrections), largest(values)];
    const isLarge = last > ROUNDING * scale && Math.max(last, largest(this.last ?? [])) > NOISE * scale;
    if ((isLarge && !(last < 0.9 * this.first)) || this.isStuck(values, scale)) this.space.isUncontracted = true;
  }

  private isStuck(values: Vectors, scale: number): boolean {
    const { previous = [], last = [] } = this;
    for (let j = 0; j < values[0].length; j++) {
      let [residual, change, size] = [0, 0, NOISE * scale];
      for (let i = 0; i < last.length; i++) {
        residual = Math.max(residual, Math.abs(last[i][j]));
        change = Math.max(change, Math.abs(last[i][j] - previous[i][j]));
      }
      if (change >= 0.02 * residual) continue;
      for (const value of values) size = Math.max(size, Math.abs(value[j]));
      if (residual > STUCK * size) return true;
    }
    return false;
  }
}
