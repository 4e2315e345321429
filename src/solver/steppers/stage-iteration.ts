import { type PredictorRule, ruleOf } from '../../methods/predictors.js';
import { matricesOf, matrixAt, omegaAt, type Schedule } from '../../methods/sweeps.js';
import { diagonal, isDiagonal, type Matrix } from '../../numeric/matrix.js';
import {
  addAll,
  addCombination,
  addScaled,
  assign,
  assignAll,
  largest,
  type Vectors,
  vectors,
} from '../linear/vectors.js';
import { Confirmation } from '../nonlinear/confirmation.js';
import { Contraction } from '../nonlinear/contraction.js';
import { Convergence, PATIENT, RENEWALS } from '../nonlinear/convergence.js';
import { type Stages, slopeRecovery } from '../nonlinear/stage-equations.js';
import type { StoppingRule } from '../options.js';
import type { Equation } from '../problem/equation.js';
import { isRetriable, StepFailure } from '../solution.js';
import { IterationMatrix } from './iteration-matrix.js';
import { type Plan, scheduleOf } from './iteration-plan.js';
import { type Preconditioning, preconditioning } from './preconditioning.js';

/** X = H(a f₀ + M F). `gamma` holds the weight of H f in a Taylor step to each stage, for predictors III and IV. */
export interface StageCoefficients {
  M: Matrix;
  a?: number[];
  gamma?: number[];
}

export interface IterationControl {
  /** Default: until the stages have converged to rounding level. */
  iterations?: number | Required<StoppingRule>;
  /** Each iteration solves its equations by Newton's method, instead of making one linear solve. */
  isNonlinear?: boolean;
  /** Iterations added in the first step. */
  extra?: number;
}

/**
 * Iterates on stage equations with a matrix T: (2.2) of the RKN paper, (2.9) of the Gauss paper and (2.1) of the
 * preconditioning paper. The caller sets the times and bases of the stages and the start X, and moves the equation.
 */
export class StageIteration {
  /** f(yₙ), for the caller to fill where `a` or the predictor uses it. */
  readonly f0: Float64Array;
  private readonly schedule: Schedule<IterationMatrix, number>;
  private readonly start: PredictorRule;
  private readonly predictorMatrix: IterationMatrix;
  private readonly precondition?: Preconditioning;
  private readonly R: Vectors;
  /** What the last iteration changed, up to its sign. */
  private readonly correction: Vectors;
  private readonly contraction?: Contraction;
  private converging?: { confirmation: Confirmation; guess: Vectors };
  private extra: number;
  /** Whether F belongs to the present X. */
  private hasSlopes = false;

  constructor(
    private readonly coefficients: StageCoefficients,
    plan: Plan,
    private readonly equation: Equation,
    private readonly stages: Stages,
    private readonly control: IterationControl = {},
  ) {
    const { M, gamma = [] } = coefficients;
    const count = typeof control.iterations === 'number' ? control.iterations : undefined;
    this.schedule = scheduleOf(plan, (form) => new IterationMatrix(equation, form));
    this.start = ruleOf(plan.predictor);
    this.predictorMatrix =
      this.start.solvesWith === 'gamma'
        ? new IterationMatrix(equation, { T: diagonal(gamma) })
        : matrixAt(this.schedule, 0);
    this.precondition = preconditioning(plan, M, equation, count);
    // The second correction of a pair that is fitted at conjugate points undoes part of the first.
    const isOnePair = count === 2 && plan.preconditioner?.type === 'spectral' && plan.preconditioner.imaginary?.[0];
    if (!isOnePair) this.contraction = new Contraction(equation.space);
    this.extra = control.extra ?? 0;
    this.f0 = new Float64Array(equation.size);
    this.R = vectors(M.length, equation.size);
    this.correction = vectors(M.length, equation.size);
  }

  /** The first iteration evaluates f at `firstTimes`, if they are given. */
  solve(h: number, H: number, firstTimes?: number[]): void {
    const { stages } = this;
    const { iterations } = this.control;
    this.hasSlopes = false;
    if (this.start.solvesWith !== 'none') this.predict(H);
    if (firstTimes) {
      this.equation.evaluate(stages.F, firstTimes, stages.assemble());
      this.hasSlopes = true;
    }
    if (typeof iterations === 'number') this.iterateFixed(iterations + this.extra, H);
    else {
      const least = Math.max(iterations ? iterations.least + this.extra : 1, firstTimes ? 2 : 1);
      this.iterateUntilDone(H, least, iterations && iterations.constant * Math.abs(h) ** (iterations.order + 1));
    }
    this.extra = 0;
  }

  /** F at the present stages. */
  slopes(): Vectors {
    const { stages } = this;
    if (!this.hasSlopes) this.equation.evaluate(stages.F, stages.times, stages.assemble());
    this.hasSlopes = true;
    return stages.F;
  }

  private predict(H: number): void {
    const { stages, R, predictorMatrix, start } = this;
    const { gamma = [] } = this.coefficients;
    const { isNonlinear = false } = this.control;
    for (const [i, row] of predictorMatrix.T.entries()) {
      assign(R[i], this.f0, start.explicitTerm ? H * row.reduce((rest, x) => rest - x, gamma[i]) : 0);
    }
    if (isNonlinear) predictorMatrix.solveNonlinear(H, stages, R);
    else {
      const F = this.slopes();
      for (const [i, row] of predictorMatrix.T.entries()) addCombination(R[i], H, row, F);
      predictorMatrix.solveLinear(H, R);
      assignAll(stages.X, R);
    }
    this.hasSlopes = isNonlinear;
  }

  /** What the stage equations lack: H(a f(yₙ) + M F) − X. */
  private defect(H: number): Vectors {
    const { R } = this;
    const { M, a } = this.coefficients;
    const F = this.slopes();
    for (let i = 0; i < R.length; i++) {
      assign(R[i], this.stages.X[i], -1);
      if (a) addScaled(R[i], H * a[i], this.f0);
      addCombination(R[i], H, M[i], F);
    }
    return R;
  }

  /** The defect at an X that is about to be taken back. */
  private probedDefect(H: number): Vectors {
    this.hasSlopes = false;
    const R = this.defect(H);
    this.hasSlopes = false;
    return R;
  }

  /** Iteration j, counted from 0, on the defect R. */
  private iterate(j: number, H: number, R: Vectors): void {
    const { stages, correction } = this;
    const { isNonlinear = false } = this.control;
    const matrix = matrixAt(this.schedule, j);
    const omega = omegaAt(this.schedule, j, 1);
    this.equation.space.work.iterations++;
    this.precondition?.(R, j, H, matrix);
    if (omega !== 1) for (const part of R) assign(part, part, omega);
    this.hasSlopes = isNonlinear;
    if (!isNonlinear) {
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

  private iterateFixed(count: number, H: number): void {
    const unknowns = this.control.isNonlinear ? undefined : { X: this.stages.X, residual: () => this.probedDefect(H) };
    for (let j = 0; j < count; j++) {
      const R = this.defect(H);
      this.contraction?.before(j, count, R);
      this.iterate(j, H, R);
      this.contraction?.after(j, count, this.correction, this.stages.parts, unknowns);
    }
  }

  /** Where the Jacobian of the step's start fails, the iteration starts again with fresh ones at the last stage. */
  private iterateUntilDone(H: number, least: number, bound: number | undefined): void {
    const { stages, equation } = this;
    const { M } = this.coefficients;
    const count = M.length;
    this.converging ??= {
      confirmation: new Confirmation(count, equation.size, isDiagonal(M) ? null : slopeRecovery(M)),
      guess: vectors(count, equation.size),
    };
    const { confirmation, guess } = this.converging;
    assignAll(guess, stages.X);
    try {
      this.converge(H, least, bound, confirmation, 0);
    } catch (error) {
      const isFree = this.control.isNonlinear || matricesOf(this.schedule).every(({ isZero }) => isZero);
      if (!isRetriable(error) || isFree || equation.isLinear) throw error;
      assignAll(stages.X, guess);
      this.hasSlopes = false;
      this.converge(H, least, bound, confirmation, RENEWALS);
    }
  }

  /** To rounding level, or until the defect is below `bound` if that comes first. */
  private converge(
    H: number,
    least: number,
    bound: number | undefined,
    confirmation: Confirmation,
    renewals: number,
  ): void {
    const { stages, correction } = this;
    const last = stages.X.length - 1;
    const residual = (): Vectors => this.probedDefect(H);
    confirmation.begin({ X: stages.X, values: stages.parts, residual, isInUnits: true });
    // Newton's method confirms each of its own solutions.
    const confirmations = this.control.isNonlinear ? [] : [confirmation];
    const watch = new Convergence('the iteration on the stages', PATIENT, {
      corrections: correction,
      values: stages.parts,
      confirmations,
    });
    for (let j = 0; ; j++) {
      if (j < renewals) this.equation.renewAt(stages.times[last], stages.assemble()[last], last);
      const R = this.defect(H);
      confirmations[0]?.record(R);
      this.iterate(j, H, R);
      if (!Number.isFinite(largest(correction)))
        throw new StepFailure('divergence', 'the iteration on the stages diverged');
      if (j + 1 < least) continue;
      if ((bound !== undefined && largest(this.defect(H)) <= bound) || watch.reached(stages.scale())) return;
    }
  }
}
