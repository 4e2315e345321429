import type { Constraints } from './constraints.js';
import { QuadraticProgram } from './quadratic-program.js';

export interface SqpOptions {
  maxIterations: number;
  /** The run ends when several iterations in a row gain less than this in all. */
  tolerance: number;
  /** The steps aim at hⱼ ≤ −(margin + clearance·|∇hⱼ|): `clearance` is a distance in x. */
  margin: number;
  clearance?: number;
  /** A level to beat. The run ends once its pace shows that it will not. */
  rival?: number;
  /** The n × n model of the Hessian, which a run updates in place and the next may take over. */
  curvature?: Float64Array;
}

/** Conditions further than this from binding are left out of a step's model; the line search still sees them. */
const REACH = 0.1;
const LONGEST_MOVE = 1;
const MAX_SHORTENINGS = 8;
const MAX_CORRECTIONS = 3;
const MAX_RESTORATIONS = 8;
const WINDOW = 8;
/** A run is expected to gain no more than this many times what it gained in the last `WINDOW` iterations. */
const OUTLOOK = 12;

export const unitCurvature = (n: number): Float64Array =>
  Float64Array.from({ length: n * n }, (_, at) => (at % (n + 1) === 0 ? 1 : 0));

/** The state of one run. The objective is the last entry of x. */
class SqpRun {
  private readonly constraints: Constraints;
  private readonly options: SqpOptions;
  private readonly x: Float64Array;
  private readonly n: number;
  private readonly H: Float64Array;
  private readonly program: QuadraticProgram;
  private values: Float64Array;
  private trialValues: Float64Array;
  private readonly margins: Float64Array;
  private readonly penalties: Float64Array;
  /** The model: row r is the gradient of condition `chosen[r]` divided by its length. */
  private readonly rows: Float64Array;
  private readonly lengths: Float64Array;
  private readonly offsets: Float64Array;
  private readonly chosen: Int32Array;
  private rowCount = 0;
  private readonly trial: Float64Array;
  private readonly move: Float64Array;
  private readonly change: Float64Array;
  private readonly work: Float64Array;

  constructor(constraints: Constraints, x: Float64Array, options: SqpOptions) {
    const { count } = constraints;
    const perCondition = (): Float64Array => new Float64Array(count);
    [this.constraints, this.options, this.x, this.n] = [constraints, options, x, x.length];
    this.H = options.curvature ?? unitCurvature(x.length);
    this.program = new QuadraticProgram(x.length);
    [this.values, this.trialValues, this.lengths, this.offsets] = Array.from({ length: 4 }, perCondition);
    this.margins = perCondition().fill(options.margin);
    this.penalties = perCondition().fill(1);
    this.rows = new Float64Array(count * x.length);
    this.chosen = new Int32Array(count);
    [this.trial, this.move, this.change, this.work] = Array.from({ length: 4 }, () => x.slice());
  }

  run(): boolean {
    const { constraints, x, n, options } = this;
    if (!constraints.evaluate(x, this.values) || !constraints.linearize(x)) return false;
    const merits: number[] = [];
    let fresh = false;
    for (let iteration = 0; iteration < options.maxIterations; iteration++) {
      if (this.advance(1)) fresh = false;
      else if (fresh) break;
      else {
        fresh = true;
        this.H.set(unitCurvature(n));
        if (!constraints.evaluate(x, this.values) || !constraints.linearize(x)) return false;
        continue;
      }
      const merit = this.merit(x, this.values, 1);
      const gain = Math.abs((merits[merits.length - WINDOW] ?? Infinity) - merit);
      merits.push(merit);
      if (gain < options.tolerance || x[n - 1] - OUTLOOK * gain > (options.rival ?? Infinity)) break;
      if (this.move.every((entry) => Math.abs(entry) < 0.1 * options.tolerance)) break;
    }
    if (!constraints.evaluate(x, this.values) || !constraints.linearize(x)) return false;
    for (let round = 0; round < MAX_RESTORATIONS && !this.isFeasible(); round++) if (!this.advance(0)) break;
    return this.isFeasible();
  }

  private isFeasible(): boolean {
    return this.values.every((value, j) => value <= -0.5 * this.margins[j]);
  }

  private merit(point: Float64Array, values: Float64Array, weight: number): number {
    const { margins, penalties } = this;
    let total = weight * point[this.n - 1];
    for (let j = 0; j < values.length; j++) {
      if (values[j] > -margins[j]) total += penalties[j] * (values[j] + margins[j]);
    }
    return total;
  }

  /** One iteration; with `weight` 0 it only restores feasibility. */
  private advance(weight: number): boolean {
    const { constraints, program, x, n, move, change, work, trial } = this;
    this.buildModel();
    const share = this.solveModel(weight);
    if (share < 0 || !this.searchLine(weight, share)) return false;
    for (let i = 0; i < n; i++) move[i] = trial[i] - x[i];
    x.set(trial);
    [this.values, this.trialValues] = [this.trialValues, this.values];
    if (!constraints.linearize(x)) return false;
    if (weight === 0) return true;
    change.fill(0);
    for (let l = 0; l < program.activeCount; l++) {
      const r = program.active[l];
      constraints.gradient(this.chosen[r], work, 0);
      for (let i = 0; i < n; i++)
        change[i] += program.multipliers[l] * (work[i] / this.lengths[r] - this.rows[r * n + i]);
    }
    updateCurvature(this.H, move, change, work);
    return true;
  }

  private buildModel(): void {
    const { constraints, values, rows, n } = this;
    const { margin, clearance = 0 } = this.options;
    let r = 0;
    for (let j = 0; j < values.length; j++) {
      if (values[j] < -REACH && this.penalties[j] <= 1) continue;
      constraints.gradient(j, rows, r * n);
      let length = 0;
      for (let at = r * n; at < (r + 1) * n; at++) length += rows[at] * rows[at];
      length = Math.sqrt(length);
      if (!(length > 0 && length < Infinity)) continue;
      for (let at = r * n; at < (r + 1) * n; at++) rows[at] /= length;
      this.margins[j] = margin + clearance * length;
      this.lengths[r] = length;
      this.chosen[r++] = j;
    }
    this.rowCount = r;
  }

  /** Where the linear conditions conflict, only a share of each violation is removed. Returns it, or −1. */
  private solveModel(weight: number): number {
    const { program, penalties, offsets, chosen, lengths, work, n } = this;
    work.fill(0);
    work[n - 1] = weight;
    for (const share of [1, 0.3, 0.03, 0]) {
      for (let r = 0; r < this.rowCount; r++) {
        const excess = this.values[chosen[r]] + this.margins[chosen[r]];
        offsets[r] = (excess > 0 ? share * excess : excess) / lengths[r];
      }
      if (!program.solve(this.H, work, this.rows, offsets, this.rowCount)) continue;
      for (let j = 0; j < penalties.length; j++) penalties[j] = Math.max(1, 0.7 * penalties[j]);
      for (let l = 0; l < program.activeCount; l++) {
        const r = program.active[l];
        penalties[chosen[r]] = Math.max(penalties[chosen[r]], (2 * program.multipliers[l]) / lengths[r]);
      }
      return share;
    }
    return -1;
  }

  /** Each trial point is pulled back to the curved active conditions before the step is shortened. */
  private searchLine(weight: number, share: number): boolean {
    const { constraints, program, x, n, trial, values, trialValues, work } = this;
    const { step } = program;
    const before = this.merit(x, values, weight);
    let length = Math.min(1, LONGEST_MOVE / step.reduce((p, q) => Math.max(p, Math.abs(q)), 0));
    for (let shortening = 0; shortening < MAX_SHORTENINGS; shortening++, length *= 0.3) {
      for (let i = 0; i < n; i++) trial[i] = x[i] + length * step[i];
      const wanted = before + 0.1 * Math.min(0, weight * length * step[n - 1]);
      let previous = Infinity;
      for (
        let correction = 0;
        correction <= MAX_CORRECTIONS && constraints.evaluate(trial, trialValues);
        correction++
      ) {
        const merit = this.merit(trial, trialValues, weight);
        if (merit <= wanted) return true;
        if (!(merit - before < 0.7 * (previous - before))) break;
        previous = merit;
        for (let l = 0; l < program.activeCount; l++) {
          const r = program.active[l];
          const j = this.chosen[r];
          const excess = values[j] + this.margins[j];
          work[l] = (trialValues[j] - values[j] + length * (excess > 0 ? share * excess : excess)) / this.lengths[r];
        }
        program.correct(work, trial);
      }
    }
    return false;
  }
}

/** The BFGS update, damped as Powell does so that H stays positive definite. It overwrites `change` and `image`. */
function updateCurvature(H: Float64Array, move: Float64Array, change: Float64Array, image: Float64Array): void {
  const n = move.length;
  let [modelled, observed] = [0, 0];
  for (let i = 0; i < n; i++) {
    let entry = 0;
    for (let j = 0; j < n; j++) entry += H[i * n + j] * move[j];
    image[i] = entry;
    modelled += entry * move[i];
    observed += change[i] * move[i];
  }
  if (!(modelled > 0 && Number.isFinite(observed))) return;
  if (observed < 0.2 * modelled) {
    const share = (0.8 * modelled) / (modelled - observed);
    for (let i = 0; i < n; i++) change[i] = share * change[i] + (1 - share) * image[i];
    observed = 0.2 * modelled;
  }
  for (let i = 0; i < n; i++) {
    const [gained, lost] = [change[i] / observed, image[i] / modelled];
    for (let j = 0; j < n; j++) H[i * n + j] += gained * change[j] - lost * image[j];
  }
}

/**
 * Lowers the last entry of x, in place, subject to the conditions, by sequential quadratic programming.
 * A minimax problem takes this form with its level as that entry. Returns whether the final x meets them all.
 */
export const lowerLevel = (constraints: Constraints, x: Float64Array, options: SqpOptions): boolean =>
  new SqpRun(constraints, x, options).run();
