import type { Variant } from '../request.js';
import { Coefficients } from './coefficients.js';
import { PencilDeterminant } from './determinant.js';

const DIFFERENCE_STEP = 2 ** -23;

/**
 * Every figure of a method that is a rational function of the parameters, in one vector, and the Jacobian of that
 * vector. The fields `…At` say where each part begins. The coefficients of P(ζ, z) come first.
 */
export class Figures {
  readonly coefficients: Coefficients;
  readonly values: Float64Array;
  /** The derivative of figure f by parameter i is at i · `values.length` + f. */
  readonly jacobian: Float64Array;
  /** The entries of [A B], and then those of D. */
  readonly entriesAt: number;
  readonly diagonalAt: number;
  /** E at stage order + 1, and then g. */
  readonly errorsAt: number;
  /** The monic polynomials of the parasitic roots at 0, and of the roots at ∞, without their leading 1. */
  readonly originAt: number;
  readonly infinityAt: number;
  private readonly k: number;
  private readonly determinant: PencilDeterminant;
  /** The coefficient of zᵖ⁺¹ in zᵇeᵃᶻ. */
  private readonly errorWeights: Float64Array;
  private readonly stageFactorial: number;
  private readonly moved: Float64Array;

  constructor(variant: Variant) {
    const k = variant.size;
    const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));
    this.k = k;
    this.coefficients = new Coefficients(variant);
    this.determinant = new PencilDeterminant(k);
    this.entriesAt = (k + 1) ** 2;
    this.diagonalAt = this.entriesAt + 2 * k * k;
    this.errorsAt = this.diagonalAt + k;
    this.originAt = this.errorsAt + k + 1;
    this.infinityAt = this.originAt + k - 1;
    this.values = new Float64Array(this.infinityAt + k);
    this.moved = this.values.slice();
    this.jacobian = new Float64Array(this.values.length * this.coefficients.dimension);
    this.stageFactorial = factorial(variant.stageOrder + 1);
    this.errorWeights = Float64Array.from({ length: this.entriesAt }, (_, at) => {
      const power = variant.order + 1 - (at % (k + 1));
      return power < 0 ? 0 : Math.floor(at / (k + 1)) ** power / factorial(power);
    });
  }

  /** False where a figure is not finite. */
  evaluate(x: Float64Array, out: Float64Array = this.values): boolean {
    const { k, coefficients, entriesAt, errorWeights } = this;
    const { rows, d, defect } = coefficients;
    coefficients.set(x);
    this.determinant.expand(rows, d, out, 0);
    for (let at = 0; at < rows.length; at++) out[entriesAt + at] = rows[at];
    let total = 0;
    for (let i = 0; i < k; i++) {
      let weight = d[i];
      for (let l = 0; l < k; l++) weight += rows[2 * k * i + k + l];
      out[this.diagonalAt + i] = d[i];
      out[this.errorsAt + i] = defect[i] / (this.stageFactorial * weight);
      out[this.infinityAt + i] = out[i * (k + 1) + k] / out[entriesAt - 1];
      total += out[this.errorsAt + i] + out[this.infinityAt + i];
    }
    // Dividing P(ζ, 0) by ζ − 1 leaves the parasitic roots, and ∂P/∂ζ(1, 0) as the sum of the quotient.
    let slope = 1;
    for (let a = k - 2, carried = 1; a >= 0; a--) {
      carried += out[(a + 1) * (k + 1)];
      out[this.originAt + a] = carried;
      slope += carried;
    }
    let term = 0;
    for (let at = 0; at < entriesAt; at++) term += errorWeights[at] * out[at];
    out[this.errorsAt + k] = -term / slope;
    return Number.isFinite(total + term / slope);
  }

  /** Forward differences at x, which must be the point evaluated last. */
  differentiate(x: Float64Array): boolean {
    const { values, moved, jacobian } = this;
    const { dimension } = this.coefficients;
    for (let i = dimension - 1; i >= 0; i--) {
      const entry = x[i];
      x[i] += DIFFERENCE_STEP;
      const finite = this.evaluate(x, moved);
      x[i] = entry;
      if (!finite) return false;
      for (let f = 0; f < values.length; f++)
        jacobian[i * values.length + f] = (moved[f] - values[f]) * (1 / DIFFERENCE_STEP);
    }
    return true;
  }

  /** Writes the gradient of `scale` times figure f. */
  gradientOf(f: number, scale: number, out: Float64Array, offset: number): void {
    const { jacobian } = this;
    const stride = this.values.length;
    for (let at = f, to = offset; at < jacobian.length; at += stride, to++) out[to] = scale * jacobian[at];
  }

  /** Writes the gradient of a weighted sum of `count` figures from `first` on. Three sums at once share the loads. */
  gradientOfSum(first: number, count: number, weights: Float64Array, out: Float64Array, offset: number): void {
    const { jacobian } = this;
    const stride = this.values.length;
    const last = this.coefficients.dimension - 1;
    for (let i = 0; i <= last; i += 3) {
      const second = Math.min(i + 1, last);
      const third = Math.min(i + 2, last);
      let p = 0;
      let q = 0;
      let r = 0;
      for (let f = 0, a = first + i * stride, b = first + second * stride, c = first + third * stride; f < count; f++) {
        const weight = weights[f];
        p += weight * jacobian[a + f];
        q += weight * jacobian[b + f];
        r += weight * jacobian[c + f];
      }
      out[offset + i] = p;
      out[offset + second] = q;
      out[offset + third] = r;
    }
  }
}
