import type { BlockTableau } from '../../methods/tableau.js';
import { addCombination, addScaled, assign, mix, type Vectors, vectors } from '../linear/vectors.js';
import type { Field } from '../problem/equation.js';
import type { VolterraProblem } from '../problem/problem.js';
import { type Guarded, guard } from '../problem/user-function.js';
import type { BlockMemory } from './block.js';
import type { BlockStart, Sample, StartListener } from './block-start.js';

/**
 * The (A, B, D)-reducible quadrature of the block paper's section 4. For each stage time t, the block method itself
 * integrates ∂z(t, s)/∂s = k(t, s, y(s)) over all stored blocks. Stage i then sees z = lagᵢ + weightᵢ k(t, t, Yᵢ).
 */
export class ReducibleQuadrature implements Field, BlockMemory {
  readonly jacobian?: Field['jacobian'];
  prepare?: Field['prepare'];
  private readonly user: Guarded;
  private readonly kernel: Guarded;
  private readonly past?: Guarded;
  private readonly z: Float64Array;
  private readonly value: Float64Array;
  private readonly blocks: { times: number[]; Y: Vectors }[] = [];
  /** For each component of the first block, the rule that integrates from t0 to it. */
  private firstRules: Sample[][] = [];
  private lags: Vectors = [];
  private weights: number[] = [];

  constructor(
    private readonly method: BlockTableau,
    problem: VolterraProblem,
  ) {
    this.user = guard('f', problem, 3);
    this.kernel = guard('kernel', problem, 3);
    this.past = problem.past && guard('past', problem, 1);
    [this.z, this.value] = vectors(2, problem.integrals ?? problem.y0.length);
    const jacobian = problem.jacobian && guard('jacobian', problem, 3);
    this.jacobian = jacobian && ((out, t, y, stage) => jacobian(out, t, y, this.integral(t, y, stage)));
  }

  f(out: Float64Array, t: number, y: Float64Array, stage: number): void {
    this.user(out, t, y, this.integral(t, y, stage));
  }

  /** The computed start is a Runge–Kutta method of Pouzet's type: its own matrix integrates within the step. */
  readonly followStart: StartListener = (earlier, times, weights) => {
    const known = times.map((t) => this.quadrature(t, earlier));
    this.lags = known.map((z) => z.slice());
    this.weights = weights.map((row, i) => row[i]);
    this.prepare = (Y) => {
      for (const [i, lag] of this.lags.entries()) {
        assign(lag, known[i]);
        for (const [j, x] of times.entries()) if (j !== i) this.addKernel(lag, weights[i][j], times[i], x, Y[j]);
      }
    };
  };

  begin(start: BlockStart, times: number[], Y: Vectors): void {
    this.prepare = undefined;
    this.firstRules = times.map((_, i) => start.samples(i));
    this.lags = times.map((t, i) => this.quadrature(t, this.firstRules[i]));
    this.weights = times.map(() => 0);
    this.record(times, Y);
  }

  record(times: number[], Y: Vectors): void {
    this.blocks.push({ times: [...times], Y: Y.map((y) => y.slice()) });
  }

  approach(times: number[], h: number): void {
    const { A, B, D } = this.method;
    this.weights = D.map((row, i) => h * row[i]);
    this.lags = times.map((t, stage) => {
      let Z = this.firstRules.map((rule) => this.quadrature(t, rule));
      let next = vectors(A.length, this.z.length);
      const K = vectors(A.length, this.z.length);
      for (const [m, block] of this.blocks.entries()) {
        for (let j = 0; j < A.length; j++) {
          this.kernel(K[j], t, block.times[j], block.Y[j]);
          if (m > 0) addScaled(Z[j], this.weights[j], K[j]);
        }
        mix(next, A, Z);
        for (let j = 0; j < A.length; j++) addCombination(next[j], h, B[j], K);
        [Z, next] = [next, Z];
      }
      return Z[stage];
    });
  }

  private addKernel(total: Float64Array, weight: number, t: number, x: number, y: Float64Array): void {
    if (weight === 0) return;
    this.kernel(this.value, t, x, y);
    addScaled(total, weight, this.value);
  }

  private quadrature(t: number, rule: Sample[]): Float64Array {
    const total = new Float64Array(this.z.length);
    this.past?.(total, t);
    for (const { x, weight, y } of rule) this.addKernel(total, weight, t, x, y);
    return total;
  }

  private integral(t: number, y: Float64Array, stage: number): Float64Array {
    assign(this.z, this.lags[stage]);
    this.addKernel(this.z, this.weights[stage], t, t, y);
    return this.z;
  }
}
