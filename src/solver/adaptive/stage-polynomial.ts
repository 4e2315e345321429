import { addScaled, assign, type Vectors, vectors } from '../linear/vectors.js';
import type { Stages } from '../nonlinear/stage-equations.js';
import type { Point } from './stepper.js';

/**
 * Predicts stages from the polynomial through those of an earlier step and its start, for any ratio of the steps.
 * After a rejection that step is the rejected one. Terms of Newton's form that have begun to grow are left out, as they
 * carry errors of stiff components or of the iteration, and not the solution.
 */
export class StagePolynomial {
  /** The length of the step that is remembered; 0 if there is none. */
  private h = 0;
  private t = 0;
  /** The stages from the last to the first, and then the start unless a stage lies there. */
  private readonly nodes: number[];
  private readonly differences: Vectors;
  private readonly y: Float64Array;

  constructor(c: number[], size: number, terms = Infinity) {
    this.nodes = [...c.toReversed(), ...(c.every((x) => Math.abs(x) > 1e-6) ? [0] : [])].slice(0, terms);
    this.differences = vectors(this.nodes.length, size);
    this.y = new Float64Array(size);
  }

  forget(): void {
    this.h = 0;
  }

  remember(from: Point, h: number, { Y }: Stages): void {
    const { nodes, differences, y } = this;
    this.t = from.t;
    this.h = h;
    assign(y, from.y);
    for (let q = 0; q < nodes.length; q++) {
      const value = q < Y.length ? Y[Y.length - 1 - q] : y;
      const out = differences[q];
      for (let j = 0; j < out.length; j++) out[j] = value[j] - y[j];
      for (let p = 0; p < q; p++) {
        const before = differences[p];
        const factor = 1 / (nodes[q] - nodes[p]);
        for (let j = 0; j < out.length; j++) out[j] = (out[j] - before[j]) * factor;
      }
    }
  }

  /** Sets X, for stages whose times and bases are set. False if nothing is remembered. */
  predict({ times, base, X }: Stages, weights: Float64Array): boolean {
    if (this.h === 0) return false;
    const { y } = this;
    const count = this.usefulTerms((times[times.length - 1] - this.t) / this.h, weights);
    for (let i = 0; i < X.length; i++) {
      const out = X[i];
      const from = base[i];
      for (let j = 0; j < out.length; j++) out[j] = y[j] - from[j];
      this.addTerms(out, (times[i] - this.t) / this.h, count);
    }
    return true;
  }

  /** y at t, roughly: by the first three terms. False if nothing is remembered. */
  estimate(t: number, out: Float64Array): boolean {
    if (this.h === 0) return false;
    assign(out, this.y);
    this.addTerms(out, (t - this.t) / this.h, Math.min(3, this.nodes.length));
    return true;
  }

  private addTerms(out: Float64Array, theta: number, count: number): void {
    const { nodes, differences } = this;
    for (let q = 0, factor = 1; q < count; factor *= theta - nodes[q++]) addScaled(out, factor, differences[q]);
  }

  private usefulTerms(theta: number, weights: Float64Array): number {
    let count = this.nodes.length;
    if (count < 3) return count;
    for (let last = this.sizeOf(count - 1, weights); count > 2; count--) {
      const before = this.sizeOf(count - 2, weights);
      if (last * Math.abs(theta - this.nodes[count - 2]) <= before) break;
      last = before;
    }
    return count;
  }

  private sizeOf(q: number, weights: Float64Array): number {
    const term = this.differences[q];
    let size = 0;
    for (let j = 0; j < term.length; j++) size = Math.max(size, Math.abs(term[j]) / weights[j]);
    return size;
  }
}
