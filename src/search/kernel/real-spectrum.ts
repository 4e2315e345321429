import { rowStart } from './pencil.js';

/** The least squared gap between eigenvalues, so that rounding D to doubles cannot make two of them complex. */
const MARGIN = 1e-11;
const MAX_LAGUERRE_STEPS = 30;

/**
 * The real spectrum of Z(z) on the negative axis, from a pencil. A point is θ = 1/(1 + |z|), and the eigenvalues are
 * taken as ν = μ/(1 − θ), which stay apart as z → 0. Nothing is allocated.
 */
export class RealSpectrumKernel {
  private readonly k: number;
  private readonly pencil: Float64Array;
  /** The monic polynomial in ν at the last point, two more for its Sturm chain, and a gradient with respect to it. */
  private readonly monic: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly back: Float64Array;
  private inverseLead = 1;

  constructor(k: number, pencil: Float64Array) {
    this.k = k;
    this.pencil = pencil;
    [this.monic, this.first, this.second, this.back] = Array.from({ length: 4 }, () => new Float64Array(k + 1));
  }

  /** Negative where all eigenvalues are real. It passes smoothly through 0 as two of them meet. */
  readonly closeness = (theta: number): number => {
    this.evaluate(theta);
    return MARGIN - this.leastCoupling();
  };

  /** The largest eigenvalue times `side`. */
  extreme(theta: number, side: 1 | -1): number {
    this.evaluate(theta);
    return (1 - theta) * this.extremeRoot(side);
  }

  /** Adds `weight` times the gradient of `closeness` with respect to the pencil. */
  pullBackCloseness(theta: number, weight: number, slopes: Float64Array): void {
    const { k, monic, back } = this;
    this.evaluate(theta);
    const coupling = this.leastCoupling();
    for (let j = 0; j < k; j++) {
      const coefficient = monic[j];
      const step = 1e-8 * Math.abs(coefficient) + 1e-11;
      monic[j] += step;
      back[j] = (weight * (coupling - this.leastCoupling())) / step;
      monic[j] = coefficient;
    }
    this.pullBack(theta, slopes);
  }

  /** The same for `extreme`, whose value there is given. */
  pullBackExtreme(theta: number, side: 1 | -1, extreme: number, weight: number, slopes: Float64Array): void {
    if (theta === 1) return;
    const { k, monic, back } = this;
    this.evaluate(theta);
    const root = (side * extreme) / (1 - theta);
    let derivative = 0;
    for (let j = k; j > 0; j--) derivative = derivative * root + j * monic[j];
    for (let j = 0, term = (-weight * side * (1 - theta)) / derivative; j < k; j++, term *= root) back[j] = term;
    this.pullBack(theta, slopes);
  }

  private pullBack(theta: number, slopes: Float64Array): void {
    const { k, monic, back, first: powers } = this;
    back[k] = 0;
    powers[0] = 1;
    for (let j = 0; j < k; j++) {
      back[k] -= back[j] * monic[j];
      powers[j + 1] = powers[j] * (1 - theta);
    }
    for (let j = 0, at = 0; j <= k; j++) {
      for (let a = 0, term = back[j] * this.inverseLead; a <= j; a++, term *= -theta)
        slopes[at++] += term * powers[j - a];
    }
  }

  /** The smallest β² in the Sturm chain pᵢ₋₁ = (ν − α)pᵢ − β²pᵢ₊₁. All roots are real just if it is positive. */
  private leastCoupling(): number {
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
    return least;
  }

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
    this.inverseLead = inverse;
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
