import { assignAll, type Vectors, vectors } from '../linear/vectors.js';

/** Signs by which a probe moves the components. What one pattern cancels in a row, another does not. */
export const SIGN_PATTERNS = [(j: number): number => 1 - 2 * (j % 2), (j: number): number => 0.6 + Math.sin(j * j)];

/**
 * Tells convergence from a stall. A Jacobian that is far too large makes the corrections tiny while the equations
 * stay unsolved, so their residual must be small too. How small depends on the stiffness, and that is measured, not
 * taken from the Jacobian: by how far the residual of each equation has moved when the unknowns did.
 */
export class ResidualCheck {
  private readonly last: Vectors;
  /** For each equation, over all stages: the residual, its last change, and the most change for a move of size 1. */
  private readonly size: Float64Array;
  private readonly change: Float64Array;
  private readonly gain: Float64Array;
  /** The change that a probe made. */
  private readonly probed: Float64Array;
  private kept?: Vectors;

  constructor(count: number, size: number) {
    this.last = vectors(count, size);
    [this.size, this.change, this.gain, this.probed] = vectors(4, size);
  }

  /** The residual at the start. */
  begin(R: Vectors): void {
    const { last, size, change, gain, probed } = this;
    for (let j = 0; j < size.length; j++) size[j] = change[j] = gain[j] = probed[j] = 0;
    for (let i = 0; i < R.length; i++) {
      const now = R[i];
      const before = last[i];
      for (let j = 0; j < now.length; j++) {
        before[j] = now[j];
        if (Math.abs(now[j]) > size[j]) size[j] = Math.abs(now[j]);
      }
    }
  }

  /** The residual after the unknowns have moved this far, in units of their weights. */
  record(R: Vectors, move: number): void {
    const { last, size, change, gain } = this;
    for (let j = 0; j < size.length; j++) size[j] = change[j] = 0;
    for (let i = 0; i < R.length; i++) {
      const now = R[i];
      const before = last[i];
      for (let j = 0; j < now.length; j++) {
        const difference = Math.abs(now[j] - before[j]);
        before[j] = now[j];
        if (difference > change[j]) change[j] = difference;
        if (Math.abs(now[j]) > size[j]) size[j] = Math.abs(now[j]);
      }
    }
    if (move > 0) for (let j = 0; j < size.length; j++) if (change[j] > gain[j] * move) gain[j] = change[j] / move;
  }

  /**
   * Whether each residual is at most `direct` times its weight, or what a move of size `move` would change, or
   * `recent` times its last change, or what a probe changed.
   */
  holds(weights: Float64Array, direct: number, move: number, recent: number): boolean {
    const { size, change, gain, probed } = this;
    for (let j = 0; j < size.length; j++) {
      const left = size[j];
      if (!(left <= direct * weights[j] || left <= move * gain[j] || left <= recent * change[j] || left <= probed[j]))
        return false;
    }
    return true;
  }

  /** Moves all stages X by about `shift` and back, to see which residual so small a move explains. Returns `holds()`. */
  probe(X: Vectors, shift: (j: number) => number, residual: () => Vectors, holds: () => boolean): boolean {
    const { last, probed } = this;
    this.kept ??= vectors(X.length, probed.length);
    const { kept } = this;
    assignAll(kept, X);
    const isExplained = SIGN_PATTERNS.some((sign) => {
      for (const [i, stage] of X.entries())
        for (let j = 0; j < stage.length; j++) stage[j] = kept[i][j] + sign(j) * shift(j);
      for (const [i, now] of residual().entries()) {
        for (let j = 0; j < now.length; j++) probed[j] = Math.max(probed[j], Math.abs(now[j] - last[i][j]));
      }
      return holds();
    });
    assignAll(X, kept);
    return isExplained;
  }
}
