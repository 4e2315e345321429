import { type ImplicitBlock, implicitBlock, type StepRow, stepRows } from '../../methods/implicit-block.js';
import { type PredictorRule, ruleOf } from '../../methods/predictors.js';
import { stepWeights } from '../../methods/step-weights.js';
import { predictorOf, type RungeKuttaTableau } from '../../methods/tableau.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { eliminate } from '../../numeric/elimination.js';

/** The corrector's own solution of the test equation at one z. It does not depend on T, so it can be kept. */
export interface Converged {
  z: ComplexValue;
  w: ComplexValue;
  /** Two real vectors: the stages for yₙ = 1 and for h y'ₙ = 1, or, for y' = f, their real and imaginary parts. */
  stages: Float64Array;
  /** The stability matrix M(z) by rows or, for y' = f, the two parts of R(z). */
  step: Float64Array;
}

/**
 * One step of an iterated method on y^(ν) = λy. It follows the iteration error, which Z(z) multiplies, rather than
 * the iterates, so that the small Eₘ(z) keeps its digits. After `begin`, nothing is allocated.
 */
export class StepResponse {
  /** M(z) − Eₘ(z) by rows or, for y' = f, the two parts of Rₘ(z), after the iterations so far. */
  readonly step = new Float64Array(4);
  /** The largest entry of Eₘ(z). */
  deviation = 0;
  readonly isNystrom: boolean;
  private readonly k: number;
  private readonly block: ImplicitBlock<number>;
  private readonly M: Float64Array;
  private readonly rows: StepRow<number>[];
  private readonly weights: Float64Array;
  private readonly rule: PredictorRule;
  private readonly byQuadrature: boolean;
  /** Rows [wI − T | M − T | two right-hand sides], which elimination turns into Z and the implicit predictor. */
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private error: Float64Array;
  private next: Float64Array;
  private point!: Converged;

  constructor(method: RungeKuttaTableau) {
    this.block = implicitBlock(method);
    this.rows = stepRows(method);
    this.k = this.block.M.length;
    this.M = Float64Array.from(this.block.M.flat());
    this.isNystrom = method.kind === 'rkn';
    this.rule = ruleOf(predictorOf(method));
    this.byQuadrature = method.iteration?.stepValue === 'quadrature';
    const weights = stepWeights(method, method.iteration?.stepValue);
    this.weights = Float64Array.from([...weights[0], ...(weights[1] ?? weights[0])]);
    this.re = new Float64Array(this.k * (2 * this.k + 2));
    this.im = this.re.slice();
    this.error = new Float64Array(2 * this.k);
    this.next = this.error.slice();
  }

  /** Null where I − zM is singular. */
  converged(z: ComplexValue): Converged | null {
    const { k, re, im, block, isNystrom } = this;
    const size = z.re * z.re + z.im * z.im;
    const w = { re: z.re / size, im: -z.im / size };
    if (!this.solve(this.M, w, (i) => block.a[i])) return null;
    const stages = new Float64Array(2 * k);
    for (let i = 0; i < k; i++) {
      const at = i * (2 * k + 2) + 2 * k;
      stages[i] = re[at];
      stages[k + i] = isNystrom ? re[at + 1] : im[at];
    }
    const step = new Float64Array(4);
    for (const [r, row] of this.rows.entries()) {
      step[2 * r] = row.y + row.f * z.re;
      step[2 * r + 1] = isNystrom ? row.slope : row.f * z.im;
      for (let i = 0; i < k; i++) {
        step[2 * r] += row.stages[i] * stages[i];
        step[2 * r + 1] += row.stages[i] * stages[k + i];
      }
    }
    return { z, w, stages, step };
  }

  /** Applies the predictor, and prepares to iterate with T (flat, by rows). False at a pole. */
  begin(point: Converged, T: Float64Array): boolean {
    const { k, re, im, error, rule, isNystrom } = this;
    const { c } = this.block;
    const { z, stages } = point;
    this.point = point;
    // The explicit term is c²/2 − Te for y'' = f, and c − Te for y' = f.
    const explicit = (i: number): number => {
      let term = isNystrom ? (c[i] * c[i]) / 2 : c[i];
      for (let j = 0; j < k; j++) term -= T[i * k + j];
      return term;
    };
    if (!this.solve(T, point.w, rule.explicitTerm ? explicit : undefined)) return false;
    for (let i = 0; i < k; i++) {
      let first = 1;
      let second = isNystrom && rule.usesSlope ? c[i] : 0;
      if (rule.solvesWith === 'T') {
        const at = i * (2 * k + 2) + 2 * k;
        first = re[at];
        second = isNystrom ? re[at + 1] : im[at];
      } else if (rule.solvesWith === 'gamma') {
        const gamma = isNystrom ? (c[i] * c[i]) / 2 : c[i];
        const size = (1 - gamma * z.re) ** 2 + (gamma * z.im) ** 2;
        first = (1 - gamma * z.re) / size;
        second = isNystrom ? c[i] * first : (gamma * z.im) / size;
      }
      error[i] = first - stages[i];
      error[k + i] = second - stages[k + i];
    }
    return true;
  }

  /** Changes the iteration matrix in mid-step. False at a pole. */
  use(T: Float64Array): boolean {
    return this.solve(T, this.point.w);
  }

  iterate(omega: number): void {
    const { k, re, im, error, next, weights, step, point } = this;
    let [e11, e12, e21, e22] = [0, 0, 0, 0];
    for (let i = 0, row = k; i < k; i++, row += 2 * k + 2) {
      let first = 0;
      let second = 0;
      for (let j = 0; j < k; j++) {
        first += re[row + j] * error[j] - im[row + j] * error[k + j];
        second += re[row + j] * error[k + j] + im[row + j] * error[j];
      }
      first = omega * first + (1 - omega) * error[i];
      second = omega * second + (1 - omega) * error[k + i];
      next[i] = first;
      next[k + i] = second;
      e11 += weights[i] * first;
      e12 += weights[i] * second;
      e21 += weights[k + i] * first;
      e22 += weights[k + i] * second;
    }
    this.error = next;
    this.next = error;
    const x = this.byQuadrature ? point.z.re : 1;
    const y = this.byQuadrature ? point.z.im : 0;
    step[0] = point.step[0] + x * e11 - y * e12;
    step[1] = point.step[1] + x * e12 + y * e11;
    step[2] = point.step[2] + x * e21;
    step[3] = point.step[3] + x * e22;
    this.deviation = (Math.abs(x) + Math.abs(y)) * (Math.abs(e11) + Math.abs(e12) + Math.abs(e21) + Math.abs(e22));
  }

  /** (wI − T)⁻¹ times M − T, w e + extra and w c. */
  private solve(T: Float64Array, w: ComplexValue, extra?: (stage: number) => number): boolean {
    const { k, re, im, M } = this;
    im.fill(0);
    for (let i = 0, row = 0; i < k; i++, row += 2 * k + 2) {
      for (let j = 0; j < k; j++) {
        re[row + j] = -T[i * k + j];
        re[row + k + j] = M[i * k + j] - T[i * k + j];
      }
      re[row + i] += w.re;
      im[row + i] = w.im;
      re[row + 2 * k] = w.re + (extra ? extra(i) : 0);
      im[row + 2 * k] = w.im;
      re[row + 2 * k + 1] = w.re * this.block.c[i];
    }
    return eliminate(re, im, k, 2 * k + 2);
  }
}

/** The stability radius of a `step` of StepResponse. */
export function stepRadius(step: Float64Array, isNystrom: boolean): number {
  if (!isNystrom) return Math.hypot(step[0], step[1]);
  const discriminant = ((step[0] - step[3]) / 2) ** 2 + step[1] * step[2];
  if (discriminant < 0) return Math.sqrt(step[0] * step[3] - step[1] * step[2]);
  return Math.abs(step[0] + step[3]) / 2 + Math.sqrt(discriminant);
}

/**
 * Smooth functions that are all at most 0 exactly when the radius is at most r: Jury's three conditions for a 2 × 2
 * matrix, or |R|² − r² alone. The radius itself has spikes narrower than any grid where two eigenvalues meet.
 */
export function juryExcess(step: Float64Array, isNystrom: boolean, condition: number, r: number): number {
  if (!isNystrom) return step[0] * step[0] + step[1] * step[1] - r * r;
  if (condition === 0) return step[0] * step[3] - step[1] * step[2] - r * r;
  const root = condition === 1 ? r : -r;
  return step[1] * step[2] - (root - step[0]) * (root - step[3]);
}
