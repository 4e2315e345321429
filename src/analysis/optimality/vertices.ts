import type { Cut } from './cuts.js';

/**
 * The lower and the upper end of each tᵢ = dᵢ/(1 + dᵢ), in turn. All positive D lie in the cube [0, 1]ᵏ. Every end is a
 * multiple of 2⁻⁵², so 1 − t is exact.
 */
export type Box = number[];

export const wholeCube = (k: number): Box => Array.from({ length: 2 * k }, (_, at) => at % 2);

/** Far more than underflow can cost, even under a square root. */
const UNDERFLOW = 1e-140;

/** Writes Π_{i∈U} inside(i) · Π_{i∉U} outside(i) for each subset U. */
export function subsetProducts(inside: ArrayLike<number>, outside: ArrayLike<number>, out: Float64Array): void {
  out[0] = 1;
  for (let i = 0, bit = 1; bit < out.length; i++, bit *= 2) {
    for (let U = 0; U < bit; U++) {
      out[U + bit] = out[U] * inside[i];
      out[U] *= outside[i];
    }
  }
}

/**
 * Cuts at the vertices of a box, multiplied by Π(1 − tᵢ). A cut is then convex in each tᵢ, and so is a sum of cuts with
 * positive weights. If such a sum is negative at every vertex, each point of the box breaks some cut.
 */
export class Vertices {
  readonly count: number;
  private box: Box = [];
  /** The largest value on the box of each product that a cut is made of. */
  private readonly largest: Float64Array;
  private readonly inside: Float64Array;
  private readonly outside: Float64Array;
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  constructor(k: number) {
    this.count = 1 << k;
    [this.largest, this.re, this.im] = [0, 1, 2].map(() => new Float64Array(this.count));
    [this.inside, this.outside] = [new Float64Array(k), new Float64Array(k)];
  }

  moveTo(box: Box): void {
    this.box = box;
    for (let i = 0; i < this.inside.length; i++) {
      this.inside[i] = box[2 * i + 1];
      this.outside[i] = 1 - box[2 * i];
    }
    subsetProducts(this.inside, this.outside, this.largest);
  }

  /** Writes an upper bound of the true cut at each vertex. Bit i of a vertex says that tᵢ is at its upper end. */
  bound(cut: Cut, out: Float64Array): void {
    const { count, largest, re, im } = this;
    let error = UNDERFLOW;
    for (let U = 0; U < count; U++) error += cut.error[U] * largest[U];
    this.evaluate(cut.linear, out);
    if (cut.re === null || cut.im === null) {
      for (let v = 0; v < count; v++) out[v] += error;
      return;
    }
    this.evaluate(cut.re, re);
    this.evaluate(cut.im, im);
    for (let v = 0; v < count; v++) out[v] += Math.sqrt(re[v] * re[v] + im[v] * im[v]) + error;
  }

  /** Whether the weighted sum of these rows of bounds is negative at every vertex. */
  excludes(rows: Float64Array[], weights: Float64Array, length: number): boolean {
    const sums = this.re.fill(0);
    for (let j = 0; j < length; j++) {
      const row = rows[j];
      if (weights[j] > 0) for (let v = 0; v < sums.length; v++) sums[v] += weights[j] * row[v];
    }
    for (let v = 0; v < sums.length; v++) if (!(sums[v] < -UNDERFLOW)) return false;
    return true;
  }

  /** Turns weights of the vertices into the weighted means of the products, in place. */
  average(values: Float64Array): void {
    const { box, count } = this;
    for (let at = 0, bit = 1; bit < count; at += 2, bit *= 2) {
      const low = box[at];
      const high = box[at + 1];
      for (let U = bit; U < count; U = (U + 1) | bit) {
        const x = values[U - bit];
        const y = values[U];
        values[U - bit] = x * (1 - low) + y * (1 - high);
        values[U] = x * low + y * high;
      }
    }
  }

  private evaluate(coefficients: number[], out: Float64Array): void {
    const { box, count } = this;
    for (let U = 0; U < count; U++) out[U] = coefficients[U];
    for (let at = 0, bit = 1; bit < count; at += 2, bit *= 2) {
      const low = box[at];
      const high = box[at + 1];
      for (let U = bit; U < count; U = (U + 1) | bit) {
        const x = out[U - bit];
        const y = out[U];
        out[U - bit] = x * (1 - low) + y * low;
        out[U] = x * (1 - high) + y * high;
      }
    }
  }
}
