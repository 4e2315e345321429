import type { ComplexValue } from '../../../numeric/complex-matrix.js';
import { eliminate } from '../../../numeric/elimination.js';

/** ‖Z(z)ʲ‖∞ at one point, and the gradient of a smooth bound on it. Complex matrices are flat, real parts first. */
export class NormKernel {
  private readonly k: number;
  private readonly M: Float64Array;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  /** (wI − T)⁻¹. */
  private readonly resolvent: Float64Array;
  /** Z, Z², … Zʲ. */
  private readonly powers: Float64Array[];
  private readonly work: Float64Array[];
  private readonly rowSums: Float64Array;
  private isReal = false;

  constructor(M: number[][], power: number) {
    const k = M.length;
    const matrix = (): Float64Array => new Float64Array(2 * k * k);
    this.k = k;
    this.M = Float64Array.from(M.flat());
    [this.re, this.im, this.resolvent] = [matrix(), matrix(), matrix()];
    this.powers = Array.from({ length: power }, matrix);
    this.work = Array.from({ length: 3 }, matrix);
    this.rowSums = new Float64Array(k);
  }

  /** The largest row sum of Zʲ at z = 1/w, with each |entry| taken as √(|entry|² + blur²). */
  norm(T: Float64Array, w: ComplexValue, blur: number): number {
    const { k, M, re, im, resolvent, powers, rowSums } = this;
    const size = k * k;
    this.isReal = w.im === 0;
    for (let i = 0; i < k; i++) {
      for (let j = 0, at = 2 * k * i; j < k; j++, at++) {
        re[at] = (i === j ? w.re : 0) - T[i * k + j];
        im[at] = i === j ? w.im : 0;
        re[at + k] = i === j ? 1 : 0;
        im[at + k] = 0;
      }
    }
    if (!eliminate(re, im, k, 2 * k)) return Infinity;
    const Z = powers[0];
    for (let i = 0; i < k; i++) {
      for (let j = 0, row = 2 * k * i + k; j < k; j++) {
        let x = 0;
        let y = 0;
        for (let l = 0; l < k; l++) {
          const entry = M[l * k + j] - T[l * k + j];
          x += re[row + l] * entry;
          y += im[row + l] * entry;
        }
        Z[i * k + j] = x;
        Z[size + i * k + j] = y;
        resolvent[i * k + j] = re[row + j];
        resolvent[size + i * k + j] = im[row + j];
      }
    }
    for (let n = 1; n < powers.length; n++) this.product(powers[n], powers[n - 1], false, Z, false, 0);
    const P = powers[powers.length - 1];
    let largest = 0;
    for (let i = 0; i < k; i++) {
      let sum = 0;
      for (let at = i * k; at < (i + 1) * k; at++) sum += Math.sqrt(P[at] ** 2 + P[size + at] ** 2 + blur * blur);
      rowSums[i] = sum;
      largest = Math.max(largest, sum);
    }
    return largest;
  }

  /** After `norm`: Σ (row sum/unit)^sharpness over the rows. Adds its gradient, divided by the sharpness. */
  softNorm(unit: number, sharpness: number, blur: number, gradient: Float64Array): number {
    const { k, powers, rowSums, work, resolvent } = this;
    const size = k * k;
    const P = powers[powers.length - 1];
    let [slope, spare, slopeOfZ] = work;
    let total = 0;
    for (let i = 0; i < k; i++) {
      const weight = Math.exp(sharpness * Math.log(rowSums[i] / unit));
      total += weight;
      for (let at = i * k; at < (i + 1) * k; at++) {
        const factor = weight / (rowSums[i] * Math.sqrt(P[at] ** 2 + P[size + at] ** 2 + blur * blur));
        slope[at] = factor * P[at];
        slope[size + at] = factor * P[size + at];
      }
    }
    slopeOfZ.fill(0);
    for (let n = powers.length - 1; n > 0; n--) {
      this.product(slopeOfZ, powers[n - 1], true, slope, false, 1);
      this.product(spare, slope, false, powers[0], true, 0);
      [slope, spare] = [spare, slope];
    }
    for (let at = 0; at < 2 * size; at++) slopeOfZ[at] += slope[at];
    // dZ = (wI − T)⁻¹ dT (Z − I)
    this.product(slope, resolvent, true, slopeOfZ, false, 0);
    this.product(spare, slope, false, powers[0], true, 0);
    for (let at = 0; at < size; at++) gradient[at] += spare[at] - slope[at];
    return total;
  }

  /** C becomes keep · C + AB, where either factor may be taken as its conjugate transpose. */
  private product(
    C: Float64Array,
    A: Float64Array,
    flipA: boolean,
    B: Float64Array,
    flipB: boolean,
    keep: 0 | 1,
  ): void {
    const { k, isReal } = this;
    const size = k * k;
    const [stepA, signA] = flipA ? [k, -1] : [1, 1];
    const [stepB, signB] = flipB ? [1, -1] : [k, 1];
    for (let i = 0; i < k; i++) {
      for (let j = 0; j < k; j++) {
        let x = keep ? C[i * k + j] : 0;
        let y = keep ? C[size + i * k + j] : 0;
        for (let l = 0, a = flipA ? i : i * k, b = flipB ? j * k : j; l < k; l++, a += stepA, b += stepB) {
          x += A[a] * B[b];
          if (isReal) continue;
          x -= signA * signB * A[size + a] * B[size + b];
          y += signB * A[a] * B[size + b] + signA * A[size + a] * B[b];
        }
        C[i * k + j] = x;
        C[size + i * k + j] = y;
      }
    }
  }
}
