import { binomial } from '../../../methods/nodes.js';
import type { Matrix } from '../../../numeric/matrix.js';
import { membersOf, minorSums } from '../../../numeric/minors.js';
import { type PencilKernel, rowStart } from './pencil.js';

/**
 * The pencil of a diagonal T, which is Σ (1 − μ)^|U| d_U det(μwI − M without the rows and columns U) over the
 * subsets U. Those determinants are fixed, so a new diagonal costs k 2ᵏ⁻¹ multiplications.
 */
export class DiagonalPencil implements PencilKernel {
  readonly coefficients: Float64Array;
  private readonly k: number;
  /** Subsets by size: those of size b are `subsets[firsts[b]]` up to `subsets[firsts[b + 1]]`. */
  private readonly subsets: Int32Array;
  private readonly firsts: Int32Array;
  /** For each size b and power a, that coefficient of the determinant for each subset of the size. */
  private readonly weights: Float64Array;
  /** (1 − μ)ᵇ at `rowStart(b)`. */
  private readonly expansion: Float64Array;
  private readonly d: Float64Array;
  private readonly products: Float64Array;
  private readonly productSlopes: Float64Array;

  constructor(M: Matrix) {
    const k = M.length;
    const sizes = Array.from({ length: 1 << k }, (_, subset) => membersOf(subset, k).length);
    const sums = minorSums(M);
    const bySize = Array.from({ length: k + 1 }, (_, b) => [...sizes.keys()].filter((U) => sizes[U] === b));
    const weights = bySize.flatMap((group, b) =>
      Array.from({ length: k - b + 1 }, (_, a) => group.map((U) => sums[(1 << k) - 1 - U][k - b - a])).flat(),
    );
    this.k = k;
    this.subsets = Int32Array.from(bySize.flat());
    this.firsts = Int32Array.from({ length: k + 2 }, (_, b) => sizes.filter((size) => size < b).length);
    this.weights = Float64Array.from(weights);
    this.expansion = Float64Array.from(
      bySize.flatMap((_, b) => Array.from({ length: b + 1 }, (_, e) => (-1) ** e * Number(binomial(b, e)))),
    );
    this.coefficients = new Float64Array(rowStart(k + 1));
    this.d = new Float64Array(k);
    this.products = new Float64Array(1 << k).fill(1);
    this.productSlopes = new Float64Array(1 << k);
  }

  load(T: Float64Array): void {
    const { k, subsets, firsts, weights, expansion, d, products, coefficients } = this;
    for (let i = 0; i < k; i++) {
      const entry = T[i * (k + 1)];
      const bit = 1 << i;
      d[i] = entry;
      for (let U = 0; U < bit; U++) products[bit + U] = entry * products[U];
    }
    for (let at = 0; at < coefficients.length; at++) coefficients[at] = 0;
    for (let b = 0, at = 0; b <= k; b++) {
      const first = firsts[b];
      const last = firsts[b + 1];
      const binomials = rowStart(b);
      for (let a = 0; a + b <= k; a++) {
        let sum = 0;
        for (let n = first; n < last; n++) sum += weights[at++] * products[subsets[n]];
        for (let e = 0, to = rowStart(a) + a; e <= b; e++, to += a + e)
          coefficients[to] += sum * expansion[binomials + e];
      }
    }
  }

  pullBack(slopes: Float64Array, gradient: Float64Array): void {
    const { k, subsets, firsts, weights, expansion, d, products, productSlopes } = this;
    for (let U = 0; U < productSlopes.length; U++) productSlopes[U] = 0;
    for (let b = 0, at = 0; b <= k; b++) {
      const first = firsts[b];
      const last = firsts[b + 1];
      const binomials = rowStart(b);
      for (let a = 0; a + b <= k; a++) {
        let slope = 0;
        for (let e = 0, to = rowStart(a) + a; e <= b; e++, to += a + e) slope += slopes[to] * expansion[binomials + e];
        for (let n = first; n < last; n++) productSlopes[subsets[n]] += slope * weights[at++];
      }
    }
    for (let i = k - 1; i >= 0; i--) {
      const bit = 1 << i;
      const entry = d[i];
      let slope = 0;
      for (let U = 0; U < bit; U++) {
        slope += productSlopes[bit + U] * products[U];
        productSlopes[U] += productSlopes[bit + U] * entry;
      }
      gradient[i * (k + 1)] += slope;
    }
  }
}
