import { explicitStages, type ImplicitBlock, implicitBlock, stepRows } from '../../methods/implicit-block.js';
import { isOneStep, type PredictorRule, ruleOf } from '../../methods/predictors.js';
import { matrixAt, omegaAt, type Schedule } from '../../methods/sweeps.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { diagonal, isDiagonal } from '../../numeric/matrix.js';
import {
  addAll,
  addCombination,
  addScaled,
  assign,
  assignAll,
  clear,
  largest,
  type Vectors,
  vectors,
} from '../linear/vectors.js';
import { Convergence, PATIENT } from '../nonlinear/convergence.js';
import { Stages } from '../nonlinear/stage-equations.js';
import type { SolveOptions, StoppingRule } from '../options.js';
import type { Equation } from '../problem/equation.js';
import { StepFailure } from '../solution.js';
import { Extrapolation } from './extrapolation.js';
import { IterationMatrix } from './iteration-matrix.js';
import { completeRule, type Plan, scheduleOf } from './iteration-plan.js';
import { type Preconditioning, preconditioning } from './preconditioning.js';
import type { State, Stepper } from './stepper.js';

/**
 * An RK or RKN corrector whose stage equations are iterated with a matrix T: (2.2) of the RKN paper, (2.9) of the
 * Gauss paper and (2.1) of the preconditioning paper. X is the stage value less yₙ + c h y'ₙ.
 */
export class IteratedStepper implements Stepper {
  readonly y: Float64Array;
  readonly dy?: Float64Array;
  readonly predictorCounts?: number[];
  private readonly block: ImplicitBlock<number>;
  /** The weights of X and of H f(yₙ) in the step values, unless those come from the quadrature formula. */
  private readonly rows?: { stages: number[]; f: number }[];
  private readonly stages: Stages;
  private readonly schedule: Schedule<IterationMatrix, number>;
  private readonly start: PredictorRule;
  private readonly predictorMatrix: IterationMatrix;
  private readonly extrapolation?: Extrapolation;
  private readonly precondition?: Preconditioning;
  private readonly count?: number;
  private readonly rule?: Required<StoppingRule>;
  private readonly eta: number;
  private readonly isNonlinear: boolean;
  private readonly needsFirstSlope: boolean;
  /** f(yₙ), where the corrector or the predictor uses it. */
  private readonly f0: Float64Array;
  private readonly R: Vectors;
  /** What the last iteration changed, up to its sign. */
  private readonly correction: Vectors;
  private extra: number;
  /** Whether F belongs to the present X. */
  private hasSlopes = false;

  constructor(
    method: RungeKuttaTableau,
    plan: Plan,
    private readonly equation: Equation,
    state: State,
    options: SolveOptions,
  ) {
    const { iterations, stageSolve } = options;
    const { predictor } = plan;
    this.y = state.y;
    this.dy = state.dy;
    this.block = implicitBlock(method);
    const { M, c } = this.block;
    if (plan.stepValue === 'stages') this.rows = stepRows(method);
    this.stages = new Stages(c.length, equation.size);
    this.schedule = scheduleOf(plan, (form) => new IterationMatrix(equation, form));
    this.start = ruleOf(predictor);
    const own = { T: diagonal(c.map((_, i) => this.gamma(i))) };
    this.predictorMatrix =
      this.start.solvesWith === 'gamma' ? new IterationMatrix(equation, own) : matrixAt(this.schedule, 0);
    if (!isOneStep(predictor)) this.extrapolation = new Extrapolation(method, predictor, equation.size);
    this.predictorCounts = this.extrapolation?.counts;
    if (typeof iterations === 'object') this.rule = completeRule(method, plan, iterations);
    else this.count = iterations;
    this.precondition = preconditioning(plan.preconditioner, M, equation, this.count);
    this.eta = options.eta ?? 1;
    this.extra = options.extraFirstIterations ?? (this.extrapolation ? 2 : 0);
    const asInPaper = method.kind === 'rkn' && iterations !== undefined && plan.type !== 'simplified-newton';
    const isDiagonallyImplicit = isDiagonal(plan.T) && plan.T.some((row, i) => row[i] !== 0);
    this.isNonlinear = stageSolve ? stageSolve === 'nonlinear' : asInPaper && isDiagonallyImplicit;
    this.needsFirstSlope = explicitStages(method) === 1 || this.start.explicitTerm;
    this.f0 = new Float64Array(equation.size);
    this.R = vectors(c.length, equation.size);
    this.correction = vectors(c.length, equation.size);
  }

  step(t: number, h: number): void {
    const { y, dy, stages, equation } = this;
    const H = dy ? h * h : h;
    equation.moveTo(t, y);
    if (this.needsFirstSlope) equation.f(this.f0, t, y);
    for (const [i, c] of this.block.c.entries()) {
      stages.times[i] = t + c * h;
      assign(stages.base[i], y);
      if (dy) addScaled(stages.base[i], c * h, dy);
    }
    this.predict(H);
    if (this.eta !== 1) {
      const times = this.block.c.map((c) => t + this.eta * c * h);
      equation.evaluate(stages.F, times, stages.assemble());
      this.hasSlopes = true;
    }
    if (this.count === undefined) this.iterateUntilDone(h, H);
    else for (let j = 0; j < this.count + this.extra; j++) this.iterate(j, H);
    this.extra = 0;
    this.extrapolation?.remember(this, h, stages.assemble());
    this.advance(h, H);
  }

  /** The weight of H f in a second-order Taylor step to stage i. */
  private gamma(i: number): number {
    const c = this.block.c[i];
    return this.dy ? (c * c) / 2 : c;
  }

  private predict(H: number): void {
    const { stages, R, predictorMatrix, start } = this;
    this.hasSlopes = false;
    if (!start.usesSlope) {
      if (!this.extrapolation?.predict(stages.X)) for (const X of stages.X) assign(X, this.y);
      addAll(stages.X, -1, stages.base);
      return;
    }
    for (const X of stages.X) clear(X);
    if (start.solvesWith === 'none') return;
    for (const [i, row] of predictorMatrix.T.entries()) {
      assign(R[i], this.f0, start.explicitTerm ? H * row.reduce((rest, x) => rest - x, this.gamma(i)) : 0);
    }
    if (this.isNonlinear) predictorMatrix.solveNonlinear(H, stages, R);
    else {
      const F = this.slopes();
      for (const [i, row] of predictorMatrix.T.entries()) addCombination(R[i], H, row, F);
      predictorMatrix.solveLinear(H, R);
      assignAll(stages.X, R);
    }
    this.hasSlopes = this.isNonlinear;
  }

  private slopes(): Vectors {
    const { stages } = this;
    if (!this.hasSlopes) this.equation.evaluate(stages.F, stages.times, stages.assemble());
    this.hasSlopes = true;
    return stages.F;
  }

  /** What the stage equations lack: H(a f(yₙ) + M F) − X. */
  private defect(H: number): Vectors {
    const { R, block } = this;
    const F = this.slopes();
    for (let i = 0; i < R.length; i++) {
      assign(R[i], this.stages.X[i], -1);
      addScaled(R[i], H * block.a[i], this.f0);
      addCombination(R[i], H, block.M[i], F);
    }
    return R;
  }

  /** Iteration j, counted from 0. */
  private iterate(j: number, H: number): void {
    const { stages, correction } = this;
    const matrix = matrixAt(this.schedule, j);
    const omega = omegaAt(this.schedule, j, 1);
    const R = this.defect(H);
    this.equation.space.work.iterations++;
    this.precondition?.(R, j, H, matrix);
    if (omega !== 1) for (const part of R) assign(part, part, omega);
    this.hasSlopes = this.isNonlinear;
    if (!this.isNonlinear) {
      matrix.solveLinear(H, R);
      addAll(stages.X, 1, R);
      assignAll(correction, R);
      return;
    }
    addAll(R, 1, stages.X);
    for (let i = 0; i < R.length; i++) addCombination(R[i], -H, matrix.T[i], stages.F);
    assignAll(correction, stages.X);
    matrix.solveNonlinear(H, stages, R);
    addAll(correction, -1, stages.X);
  }

  /** To rounding level, or until the stopping rule holds if that comes first. */
  private iterateUntilDone(h: number, H: number): void {
    const { rule } = this;
    const iterates = { corrections: this.correction, values: this.stages.parts };
    const watch = new Convergence('the iteration on the stages', PATIENT, iterates);
    const least = Math.max(rule ? rule.least + this.extra : 1, this.eta === 1 ? 1 : 2);
    const tolerance = rule ? rule.constant * Math.abs(h) ** (rule.order + 1) : 0;
    for (let j = 0; ; j++) {
      this.iterate(j, H);
      if (!Number.isFinite(largest(this.correction)))
        throw new StepFailure('divergence', 'the iteration on the stages diverged');
      if (j + 1 < least) continue;
      if ((rule && largest(this.defect(H)) <= tolerance) || watch.reached(this.stages.scale())) return;
    }
  }

  private advance(h: number, H: number): void {
    const { y, dy, f0, rows, block } = this;
    const values = rows ? this.stages.X : this.slopes();
    if (dy) addScaled(y, h, dy);
    addScaled(y, H * (rows ? rows[0].f : block.b0), f0);
    addCombination(y, rows ? 1 : H, rows ? rows[0].stages : block.b, values);
    if (!dy) return;
    addScaled(dy, h * (rows ? rows[1].f : block.d0), f0);
    addCombination(dy, rows ? 1 / h : h, rows ? rows[1].stages : block.d, values);
  }
}
