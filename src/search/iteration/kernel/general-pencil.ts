import { inverse, type Matrix } from '../../../numeric/matrix.js';
import { Characteristic } from './characteristic.js';
import { type PencilKernel, rowStart } from './pencil.js';

/** The pencil of any T: det(uI − M − (μ − 1)T), interpolated in μ at Chebyshev points, with u = μw. */
export class GeneralPencil implements PencilKernel {
  readonly coefficients: Float64Array;
  private readonly k: number;
  private readonly M: Float64Array;
  private readonly shifts: Float64Array;
  /** Row n is the Lagrange polynomial of point n. */
  private readonly basis: Float64Array;
  private readonly samples: Characteristic[];

  constructor(M: Matrix) {
    const k = M.length;
    const points = Array.from({ length: k + 1 }, (_, n) => 0.8 * Math.cos((Math.PI * (n + 0.5)) / (k + 1)));
    this.k = k;
    this.M = Float64Array.from(M.flat());
    this.shifts = Float64Array.from(points, (mu) => mu - 1);
    this.basis = Float64Array.from((inverse(points.map((_, e) => points.map((mu) => mu ** e))) as Matrix).flat());
    this.samples = points.map(() => new Characteristic(k));
    this.coefficients = new Float64Array(rowStart(k + 1));
  }

  load(T: Float64Array): void {
    const { k, M, shifts, basis, samples, coefficients } = this;
    for (let at = 0; at < coefficients.length; at++) coefficients[at] = 0;
    for (let n = 0; n <= k; n++) {
      const { matrix, polynomials } = samples[n];
      for (let at = 0; at < k * k; at++) matrix[at] = M[at] + shifts[n] * T[at];
      samples[n].compute();
      for (let j = 0, at = 0; j <= k; j++) {
        for (let a = 0; a <= j; a++) coefficients[at++] += basis[n * (k + 1) + j - a] * polynomials[k * (k + 1) + a];
      }
    }
  }

  pullBack(slopes: Float64Array, gradient: Float64Array): void {
    const { k, shifts, basis, samples } = this;
    for (let n = 0; n <= k; n++) {
      const sample = samples[n];
      for (let a = 0; a <= k; a++) {
        let slope = 0;
        for (let j = a; j <= k; j++) slope += basis[n * (k + 1) + j - a] * slopes[rowStart(j) + a];
        sample.slopes[k * (k + 1) + a] = slope;
      }
      sample.reverse();
      for (let at = 0; at < k * k; at++) gradient[at] += shifts[n] * sample.gradient[at];
    }
  }
}
