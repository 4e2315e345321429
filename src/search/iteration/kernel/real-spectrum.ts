import { rowStart } from './pencil.js';

const MAX_LAGUERRE_STEPS = 40;

/**
 * The real spectrum of Z(z) on the negative axis, from a pencil. A point is θ = 1/(1 + |z|), and the eigenvalues are
 * taken as ν = μ/(1 − θ), which stay apart as z → 0. Nothing is allocated.
 */
export class RealSpectrumKernel {
  /** Decreasing. */
  readonly roots: Float64Array;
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
    this.roots = new Float64Array(k);
    [this.monic, this.first, this.second, this.back] = Array.from({ length: 4 }, () => new Float64Array(k + 1));
  }

  /** 0 where the eigenvalues at θ are real, and then they are in `roots`. Otherwise, how far they are from that. */
  solve(theta: number): number {
    const { k, monic, roots, first: rest } = this;
    this.evaluate(theta);
    const coupling = this.leastCoupling();
    if (!(coupling > 0)) return coupling < 0 ? -coupling : 1;
    rest.set(monic);
    for (let degree = k; degree > 0; degree--) {
      const root = largestRoot(rest, degree);
      roots[k - degree] = root;
      for (let j = degree - 1, carry = 1; j >= 0; j--) {
        const coefficient = rest[j];
        rest[j] = carry;
        carry = coefficient + carry * root;
      }
    }
    return 0;
  }

  /** Adds `weight` times the gradient of the eigenvalue ν at θ with respect to the pencil. */
  pullBackRoot(theta: number, root: number, weight: number, slopes: Float64Array): void {
    const { k, monic, back } = this;
    this.evaluate(theta);
    let derivative = 0;
    for (let j = k; j > 0; j--) derivative = derivative * root + j * monic[j];
    for (let j = 0, term = -weight / derivative; j < k; j++, term *= root) back[j] = term;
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
}

/** Of a monic polynomial with real roots, by Laguerre's method, which falls monotonically from Samuelson's bound. */
function largestRoot(monic: Float64Array, n: number): number {
  const mean = -monic[n - 1] / n;
  if (n === 1) return mean;
  const variance = (monic[n - 1] * monic[n - 1] - 2 * monic[n - 2]) / n - mean * mean;
  const spread = Math.sqrt(Math.max(0, variance * (n - 1)));
  let x = mean + spread;
  for (let step = 0; step < MAX_LAGUERRE_STEPS && n > 2; step++) {
    let value = 1;
    let slope = 0;
    let bend = 0;
    for (let j = n - 1; j >= 0; j--) {
      bend = bend * x + slope;
      slope = slope * x + value;
      value = value * x + monic[j];
    }
    const move =
      (n * value) / (slope + Math.sqrt(Math.max(0, (n - 1) * ((n - 1) * slope * slope - 2 * n * value * bend))));
    if (!(move > 0)) break;
    x -= move;
    if (move < 1e-10 * spread) break;
  }
  return x;
}
