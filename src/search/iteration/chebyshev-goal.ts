import { findPeaks, type Peak, refinePeak } from '../../numeric/supremum.js';
import type { Pencil } from '../kernel/pencil.js';
import { RealSpectrumKernel } from '../kernel/real-spectrum.js';
import { INFEASIBLE } from '../problem.js';
import { type Goal, united } from './term.js';

const thetaOf = (s: number): number => (s === Infinity ? 1 : s / (1 + s));

/**
 * log(b/a), where the spectrum of I − Z(z) lies in [a, b] on the whole negative axis, with a barrier that keeps it
 * real. Two eigenvalues can leave the axis in a window far narrower than any grid, so each evaluation finds the points
 * at which they come closest.
 */
export class ChebyshevGoal implements Goal {
  readonly levelSlope = 0;
  readonly needsFeasibleStart = true;
  private readonly pencil: Pencil;
  private readonly kernel: RealSpectrumKernel;
  private readonly slopes: Float64Array;
  private readonly base: number[];
  private points: number[];

  constructor(k: number, pencil: Pencil, points: number[]) {
    this.pencil = pencil;
    this.kernel = new RealSpectrumKernel(k, pencil.coefficients);
    this.slopes = pencil.coefficients.slice();
    this.base = [...points, Infinity].map(thetaOf);
    this.points = this.base;
  }

  reset(): void {
    this.points = this.base;
  }

  watch(points: number[]): void {
    this.points = united(this.points, points.map(thetaOf));
  }

  score(T: Float64Array, cutoff: number): number {
    this.pencil.load(T);
    const shortfall = this.approaches(cutoff < Infinity).reduce(
      (sum, { value }) => sum + Math.sqrt(Math.max(0, value)),
      0,
    );
    if (shortfall !== 0) return cutoff < Infinity ? Infinity : INFEASIBLE + shortfall;
    const [top, bottom] = ([1, -1] as const).map((side) => Math.max(0, this.extremes(side)[0].value));
    return top < 1 ? Math.min((1 + bottom) / (1 - top), INFEASIBLE / 2) : INFEASIBLE + top - 1;
  }

  feasibleLevel(): number {
    return 0;
  }

  value(T: Float64Array, _level: number, epsilon: number, gradient: Float64Array): number {
    const { pencil, kernel, slopes, points } = this;
    pencil.load(T);
    const approaches = this.approaches(true);
    if (!approaches.every(({ value }) => value < 0)) return Infinity;
    slopes.fill(0);
    const barrier = approaches.reduce((sum, { value }) => sum - 1 / value, 0);
    for (const { at, value } of approaches) {
      if (-1 / value > 1e-7 * barrier) kernel.pullBackCloseness(at, epsilon / (barrier * value * value), slopes);
    }
    let total = epsilon * Math.log(barrier);
    for (const side of [1, -1] as const) {
      const extremes = points.map((theta) => kernel.extreme(theta, side));
      const logarithms = extremes.map((x) => -side * Math.log(1 - side * x));
      const largest = Math.max(...logarithms);
      const weights = logarithms.map((x) => Math.exp((x - largest) / epsilon));
      const sum = weights.reduce((p, q) => p + q);
      if (!(sum >= 1)) return Infinity;
      for (const [i, theta] of points.entries()) {
        if (weights[i] > 1e-8)
          kernel.pullBackExtreme(theta, side, extremes[i], weights[i] / sum / (1 - side * extremes[i]), slopes);
      }
      total += largest + epsilon * Math.log(sum);
    }
    pencil.pullBack(slopes, gradient);
    return total;
  }

  review(T: Float64Array, _level: number, epsilon: number): boolean {
    const { kernel, points } = this;
    this.pencil.load(T);
    const missed = ([1, -1] as const).flatMap((side) => {
      const seen = Math.max(...points.map((theta) => kernel.extreme(theta, side)));
      return this.extremes(side).flatMap(({ at, value }) =>
        value > seen + 0.02 * epsilon ? { at, value: value - seen } : [],
      );
    });
    this.points = united(
      points,
      missed.map(({ at }) => at),
    );
    return missed.some(({ value }) => value > epsilon);
  }

  private extremes(side: 1 | -1): Peak[] {
    return findPeaks((theta) => this.kernel.extreme(theta, side) || 0, this.points, { tolerance: 1e-6, most: 4 });
  }

  /** The closeness at the points, each local maximum moved to its peak. It may stop at the first that is not negative. */
  private approaches(mayStop: boolean): Peak[] {
    const { closeness } = this.kernel;
    const samples: Peak[] = [];
    for (const at of this.points) {
      const value = closeness(at);
      samples.push({ at, value });
      if (mayStop && !(value < 0)) return samples;
    }
    return samples.map((inner, i) => {
      const [left, right] = [samples[Math.max(i - 1, 0)], samples[i + 1] ?? inner];
      if (inner.value < left.value || inner.value < right.value) return inner;
      return refinePeak(closeness, left, inner, right, 1e-7 * Math.min(right.at, 1 - left.at));
    });
  }
}
