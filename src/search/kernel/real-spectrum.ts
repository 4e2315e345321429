import { type Peak, refinePeak } from '../../numeric/supremum.js';
import { rowStart } from './pencil.js';

/** The least squared gap between eigenvalues, so that rounding D to doubles cannot make two of them complex. */
const MARGIN = 1e-10;
const MAX_LAGUERRE_STEPS = 30;

/**
 * The real interval [a, b] of H(z) = I − Z(z) on the negative axis, from a pencil. A point is θ = 1/(1 + |z|), and the
 * eigenvalues are taken as ν = μ/(1 − θ), which stay apart as z → 0.
 */
export class RealSpectrumKernel {
  /** Increasing values of θ. */
  points: number[] = [];
  private readonly k: number;
  private readonly pencil: Float64Array;
  /** The monic polynomial in ν at the last point, and two more for its Sturm chain. */
  private readonly monic: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly values = new Float64Array(3 * 1024);

  constructor(k: number, pencil: Float64Array) {
    this.k = k;
    this.pencil = pencil;
    [this.monic, this.first, this.second] = Array.from({ length: 3 }, () => new Float64Array(k + 1));
  }

  /**
   * b/a, or some value above `cutoff`. Where the spectrum is not real and positive it is minus how far that is.
   * `tolerance` is the relative width to which dips and peaks between the points are refined.
   */
  ratio(cutoff: number, tolerance: number): number {
    const { points, values } = this;
    const count = points.length;
    let shortfall = 0;
    for (let i = 0; i < count; i++) {
      values[i] = this.closeness(points[i]);
      if (!(values[i] < 0)) shortfall += Math.sqrt(values[i]);
      if (shortfall > 0 && cutoff < Infinity) return Infinity;
      if (shortfall !== 0) continue;
      values[count + i] = (1 - points[i]) * this.extremeRoot(1);
      values[2 * count + i] = (1 - points[i]) * this.extremeRoot(-1);
    }
    if (shortfall !== 0) return shortfall > 0 ? -shortfall : -1e3;
    const rough = this.highest(count, this.top, 0);
    if (rough < 1 && (1 + this.highest(2 * count, this.bottom, 0)) / (1 - rough) > cutoff) return Infinity;
    const closest = this.highest(0, this.closeness, tolerance);
    if (closest > 0) return -Math.sqrt(closest);
    const lower = 1 - this.highest(count, this.top, Math.sqrt(tolerance) / 10);
    const upper = 1 + this.highest(2 * count, this.bottom, Math.sqrt(tolerance) / 10);
    return lower > 0 ? upper / lower : Math.min(lower, -1e-12);
  }

  /** The maximum, at least 0, of a function whose samples start at `from`. */
  private highest(from: number, f: (theta: number) => number, tolerance: number): number {
    const { points, values } = this;
    const last = points.length - 1;
    const sample = (i: number): Peak => ({ at: points[i], value: values[from + i] });
    let largest = 0;
    for (let i = 0; i <= last; i++) largest = Math.max(largest, values[from + i]);
    for (let i = 0; i <= last && tolerance > 0; i++) {
      const left = Math.max(i - 1, 0);
      const right = Math.min(i + 1, last);
      const value = values[from + i];
      if (value < values[from + left] || value < values[from + right]) continue;
      if (value + 4 * (2 * value - values[from + left] - values[from + right]) < largest) continue;
      const width = tolerance * Math.min(points[right], 1 - points[left]);
      largest = Math.max(largest, refinePeak(f, sample(left), sample(i), sample(right), width).value);
    }
    return largest;
  }

  private readonly top = (theta: number): number => {
    this.evaluate(theta);
    return (1 - theta) * this.extremeRoot(1);
  };

  private readonly bottom = (theta: number): number => {
    this.evaluate(theta);
    return (1 - theta) * this.extremeRoot(-1);
  };

  /** The margin less the smallest β² in the Sturm chain pᵢ₋₁ = (ν − α)pᵢ − β²pᵢ₊₁. All roots are real if it is negative. */
  private readonly closeness = (theta: number): number => {
    this.evaluate(theta);
    const { k, monic } = this;
    let { first: higher, second: lower } = this;
    higher[0] = monic[0];
    for (let j = 1; j <= k; j++) {
      higher[j] = monic[j];
      lower[j - 1] = (j * monic[j]) / k;
    }
    let least = Infinity;
    for (let m = k - 1; m > 0 && least > 0; m--) {
      const shift = higher[m] - lower[m - 1];
      for (let j = 0; j < m; j++) higher[j] -= shift * lower[j] + (j > 0 ? lower[j - 1] : 0);
      const lead = higher[m - 1];
      least = Math.min(least, -lead);
      for (let j = 0; j < m; j++) higher[j] /= lead;
      const spare = higher;
      higher = lower;
      lower = spare;
    }
    return MARGIN - least;
  };

  private evaluate(theta: number): void {
    const { k, pencil, monic } = this;
    for (let j = 0; j <= k; j++) {
      const row = rowStart(j);
      let sum = pencil[row + j];
      for (let a = j - 1, power = 1; a >= 0; a--) {
        power *= 1 - theta;
        sum = pencil[row + a] * power - theta * sum;
      }
      monic[j] = sum;
    }
    const inverse = 1 / monic[k];
    for (let j = 0; j <= k; j++) monic[j] *= inverse;
  }

  /** The largest of the roots times `side`, by Laguerre's method from Samuelson's bound. */
  private extremeRoot(side: 1 | -1): number {
    const { k, monic } = this;
    const mean = -monic[k - 1] / k;
    const variance = (monic[k - 1] * monic[k - 1] - 2 * monic[k - 2]) / k - mean * mean;
    const spread = Math.sqrt(Math.max(0, variance * (k - 1)));
    let x = mean + side * spread;
    for (let step = 0; step < MAX_LAGUERRE_STEPS && k > 2; step++) {
      let value = 1;
      let slope = 0;
      let bend = 0;
      for (let j = k - 1; j >= 0; j--) {
        bend = bend * x + slope;
        slope = slope * x + value;
        value = value * x + monic[j];
      }
      const root = Math.sqrt(Math.max(0, (k - 1) * ((k - 1) * slope * slope - 2 * k * value * bend)));
      const move = (k * value) / (slope < 0 ? slope - root : slope + root);
      if (!(side * move > 0)) break;
      x -= move;
      if (side * move < 1e-8 * spread) break;
    }
    return side * x;
  }
}
