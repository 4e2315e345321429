import type { Converged } from '../../../analysis/iteration/step-response.js';
import { implicitBlock } from '../../../methods/implicit-block.js';
import { type PredictorRule, ruleOf } from '../../../methods/predictors.js';
import { stepWeights } from '../../../methods/step-weights.js';
import type { ComplexValue } from '../../../numeric/complex-matrix.js';
import { eliminate } from '../../../numeric/elimination.js';
import type { Setting } from '../setting.js';

/**
 * The Jury conditions of an iterated method at one z, for each number m of iterations, and their gradient with
 * respect to T. Vectors are complex; for y'' = f the two parts are the responses to yₙ and to h y'ₙ.
 */
export class StabilityKernel {
  /** Three conditions for y'' = f, and one for y' = f. */
  readonly conditions: number;
  /** At 3m + c: condition c after m iterations, which is met where it is at most 0. */
  readonly excess: Float64Array;
  /** The size that each excess is to be compared with. */
  readonly scales: Float64Array;
  /** The caller's gradient with respect to each excess, for `pullBack`. */
  readonly weights: Float64Array;
  /** `respond` went this far. Later iterations are too close to the corrector to be unstable. */
  last = 0;
  private readonly k: number;
  private readonly M: Float64Array;
  private readonly c: number[];
  private readonly rows: Float64Array;
  private readonly rule: PredictorRule;
  /** For each matrix: rows [wI − T | I | M − T], which elimination turns into the resolvent and Z. */
  private readonly systems: { re: Float64Array; im: Float64Array }[];
  private readonly byQuadrature: boolean;
  private readonly errors: Float64Array;
  private readonly steps: Float64Array;
  private readonly work: Float64Array[];
  private readonly margins = new Float64Array(6);

  constructor({ corrector, predictor, stepValue, matrices }: Setting, most: number) {
    const { M, c } = implicitBlock(corrector);
    const k = M.length;
    const [first, second = c.map(() => 0)] = stepWeights(corrector, stepValue);
    this.k = k;
    this.M = Float64Array.from(M.flat());
    this.c = c;
    this.rows = Float64Array.from([...first, ...second]);
    this.rule = ruleOf(predictor);
    this.conditions = corrector.kind === 'rkn' ? 3 : 1;
    [this.excess, this.scales, this.weights] = Array.from({ length: 3 }, () => new Float64Array(3 * most + 3));
    this.systems = Array.from({ length: matrices }, () => ({
      re: new Float64Array(3 * k * k),
      im: new Float64Array(3 * k * k),
    }));
    this.byQuadrature = stepValue === 'quadrature';
    this.errors = new Float64Array(2 * k * (most + 1));
    this.steps = new Float64Array(4 * (most + 1));
    this.work = [2 * k, 2 * k, 2 * k * k].map((size) => new Float64Array(size));
  }

  /** Fills `excess` and `scales` for up to `most` iterations, with radius 1 + tolerance as the limit. */
  respond(T: Float64Array, point: Converged, tolerance: number, most: number): boolean {
    const { k, systems, errors, rows, steps, excess, scales, margins, conditions } = this;
    for (let n = 0; n < systems.length; n++) if (!this.resolve(T, n, point.w)) return false;
    this.predict(T, point);
    const r = 1 + tolerance;
    const { step } = point;
    const a = step[0];
    const b = step[1];
    const c = conditions === 1 ? -b : step[2];
    const d = conditions === 1 ? a : step[3];
    // Each condition is ± the determinant of the step matrix less a multiple of I. For y' = f that matrix is R(z).
    let safe = Infinity;
    for (let n = 0; n < conditions; n++) {
      const shift = n === 0 ? 0 : n === 1 ? r : -r;
      const determinant = (a - shift) * (d - shift) - b * c;
      margins[n] = n === 0 ? r * r - determinant : determinant;
      margins[3 + n] = Math.abs(a - shift) + Math.abs(d - shift) + Math.sqrt(Math.abs(b * c));
      safe = Math.min(safe, (1e-3 * margins[n]) / (margins[3 + n] + Math.sqrt(Math.abs(margins[n]))));
    }
    const balance = conditions === 1 ? 1 : Math.sqrt(-point.z.re);
    const isReal = point.w.im === 0;
    for (let m = 1, from = 0; m <= most; m++, from += 2 * k) {
      const { re, im } = systems[Math.min(m, systems.length) - 1];
      let e11 = 0;
      let e12 = 0;
      let e21 = 0;
      let e22 = 0;
      for (let i = 0, row = 2 * k; i < k; i++, row += 3 * k) {
        let x = 0;
        let y = 0;
        for (let j = 0; j < k; j++) {
          x += re[row + j] * errors[from + j];
          y += re[row + j] * errors[from + k + j];
        }
        for (let j = 0; j < k && !isReal; j++) {
          x -= im[row + j] * errors[from + k + j];
          y += im[row + j] * errors[from + j];
        }
        errors[from + 2 * k + i] = x;
        errors[from + 3 * k + i] = y;
        e11 += rows[i] * x;
        e12 += rows[i] * y;
        e21 += rows[k + i] * x;
        e22 += rows[k + i] * y;
      }
      if (this.byQuadrature) {
        const { re: x, im: y } = point.z;
        [e11, e12, e21, e22] = [x * e11 - y * e12, x * e12 + y * e11, x * e21, x * e22];
      }
      if (conditions === 1) {
        e21 = -e12;
        e22 = e11;
      }
      steps[4 * m] = a + e11;
      steps[4 * m + 1] = b + e12;
      steps[4 * m + 2] = c + e21;
      steps[4 * m + 3] = d + e22;
      const change = a * e22 + d * e11 - b * e21 - c * e12 + e11 * e22 - e12 * e21;
      const weight = Math.min(balance, 1);
      const size = Math.min(1, Math.abs(e11) + Math.abs(e22) + Math.abs(e12) * weight + Math.abs(e21) / weight);
      for (let n = 0; n < conditions; n++) {
        excess[3 * m + n] = (n === 0 ? change : (n === 1 ? r : -r) * (e11 + e22) - change) - margins[n];
        scales[3 * m + n] = Math.abs(margins[n]) + size * (margins[3 + n] + size);
      }
      this.last = m;
      if (size < safe && m > systems.length) break;
    }
    return true;
  }

  /** After `respond`: adds `factor` times the gradient of Σ weights · excess. */
  pullBack(point: Converged, factor: number, gradient: Float64Array): void {
    const { k, systems, errors, rows, steps, weights, conditions, rule } = this;
    let [adjoint, next] = this.work;
    const outer = this.work[2];
    adjoint.fill(0);
    for (let m = this.last; m >= (rule.solvesWith === 'T' ? 0 : 1); m--) {
      const { re, im } = systems[Math.max(1, Math.min(m, systems.length)) - 1];
      if (m > 0) {
        const sum = weights[3 * m] - (conditions === 1 ? 0 : weights[3 * m + 1] + weights[3 * m + 2]);
        const trace = conditions === 1 ? 0 : weights[3 * m + 1] - weights[3 * m + 2];
        const first = conditions === 1 ? 2 * sum : sum;
        for (let i = 0; i < k; i++) {
          adjoint[i] += rows[i] * (first * steps[4 * m + 3] + trace) - rows[k + i] * sum * steps[4 * m + 1];
          adjoint[k + i] += rows[k + i] * (sum * steps[4 * m] + trace) - rows[i] * first * steps[4 * m + 2];
        }
      }
      // An iteration changes by (wI − T)⁻¹ dT times its own increment, and an implicit predictor times itself.
      for (let j = 0, at = 2 * k * m; j < k; j++, at++) {
        const x = m > 0 ? errors[at] - errors[at - 2 * k] : errors[j] + point.stages[j] - (rule.explicitTerm ? 1 : 0);
        const y = m > 0 ? errors[at + k] - errors[at - k] : errors[k + j] + point.stages[k + j];
        let u = 0;
        let v = 0;
        for (let i = 0; i < k; i++) {
          const entry = 3 * k * i + 2 * k + j;
          outer[i * k + j] += adjoint[i] * x + adjoint[k + i] * y;
          outer[k * k + i * k + j] += adjoint[k + i] * x - adjoint[i] * y;
          u += re[entry] * adjoint[i] + im[entry] * adjoint[k + i];
          v += re[entry] * adjoint[k + i] - im[entry] * adjoint[i];
        }
        next[j] = u;
        next[k + j] = v;
      }
      [adjoint, next] = [next, adjoint];
      if (m > 1 && m <= systems.length) this.flush(m - 1, point, factor, gradient);
    }
    this.flush(0, point, factor, gradient);
  }

  /** Turns the outer products that `pullBack` has gathered for matrix n into its gradient. */
  private flush(n: number, { z }: Converged, factor: number, gradient: Float64Array): void {
    const { k } = this;
    const { re, im } = this.systems[n];
    const outer = this.work[2];
    for (let at = 0; at < k * k && this.byQuadrature; at++) {
      const x = outer[at];
      outer[at] = z.re * x + z.im * outer[k * k + at];
      outer[k * k + at] = z.re * outer[k * k + at] - z.im * x;
    }
    for (let i = 0; i < k; i++) {
      for (let j = 0; j < k; j++) {
        let sum = 0;
        for (let l = 0, at = k + i; l < k; l++, at += 3 * k) {
          sum += re[at] * outer[l * k + j] + im[at] * outer[k * k + l * k + j];
        }
        gradient[(n * k + i) * k + j] += factor * sum;
      }
    }
    outer.fill(0);
  }

  /** Forms the resolvent and Z of matrix n. False at a pole. */
  private resolve(T: Float64Array, n: number, w: ComplexValue): boolean {
    const { k, M } = this;
    const { re, im } = this.systems[n];
    for (let i = 0; i < k; i++) {
      for (let j = 0, at = 3 * k * i; j < k; j++, at++) {
        re[at] = (i === j ? w.re : 0) - T[(n * k + i) * k + j];
        im[at] = i === j ? w.im : 0;
        re[at + k] = i === j ? 1 : 0;
        re[at + 2 * k] = M[i * k + j] - T[(n * k + i) * k + j];
        im[at + k] = 0;
        im[at + 2 * k] = 0;
      }
    }
    return eliminate(re, im, k, 3 * k);
  }

  /** The error of the predictor. */
  private predict(T: Float64Array, { z, w, stages }: Converged): void {
    const { k, c, errors, rule } = this;
    const { re, im } = this.systems[0];
    const isNystrom = this.conditions === 3;
    for (let i = 0; i < k; i++) {
      let x = 1;
      let y = isNystrom && rule.usesSlope ? c[i] : 0;
      if (rule.solvesWith === 'gamma') {
        const gamma = isNystrom ? (c[i] * c[i]) / 2 : c[i];
        const size = (1 - gamma * z.re) ** 2 + (gamma * z.im) ** 2;
        x = (1 - gamma * z.re) / size;
        y = isNystrom ? c[i] * x : (gamma * z.im) / size;
      } else if (rule.solvesWith === 'T') {
        x = 0;
        y = 0;
        for (let j = 0, at = 3 * k * i + k; j < k; j++, at++) {
          let u = w.re + (!rule.explicitTerm ? 0 : isNystrom ? (c[j] * c[j]) / 2 : c[j]);
          for (let l = 0; l < k && rule.explicitTerm; l++) u -= T[j * k + l];
          const v = isNystrom ? w.re * c[j] : w.im;
          x += re[at] * u - im[at] * v;
          y += re[at] * v + im[at] * u;
        }
      }
      errors[i] = x - stages[i];
      errors[k + i] = y - stages[k + i];
    }
  }
}
