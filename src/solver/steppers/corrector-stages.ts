import { InputError } from '../../base/errors.js';
import { explicitStages, implicitBlock, inverseOfBlock } from '../../methods/implicit-block.js';
import { isOneStep, ruleOf } from '../../methods/predictors.js';
import { equationOrderOf, type RungeKuttaTableau } from '../../methods/tableau.js';
import { isLowerTriangular, type Matrix, multiply } from '../../numeric/matrix.js';
import { addAll, addCombination, assign, assignAll, largest, mix, type Vectors, vectors } from '../linear/vectors.js';
import { StageEquations, Stages } from '../nonlinear/stage-equations.js';
import { ITERATION_OPTIONS, refuseOptions, type SolveOptions, type StoppingRule } from '../options.js';
import type { Equation } from '../problem/equation.js';
import { Extrapolation } from './extrapolation.js';
import { completeRule, type Plan, planIteration } from './iteration-plan.js';
import { stageGroups } from './runge-kutta.js';
import { StageIteration } from './stage-iteration.js';

/** Whether the stages are iterated with a T. Otherwise they are solved as the Butcher array stands. */
export function needsIteration(method: RungeKuttaTableau, options: SolveOptions): boolean {
  if (method.iteration) return true;
  const { iterations, preconditioner } = options;
  const shaping = [...ITERATION_OPTIONS, ...(preconditioner?.type === 'epsilon' ? [] : (['preconditioner'] as const))];
  const isTriangular = isLowerTriangular(method.A);
  if (isTriangular && method.A.every((row, i) => row[i] === 0)) {
    refuseOptions(options, [...shaping, 'iterations'], `${method.name}, which is explicit`);
  }
  if (shaping.some((key) => options[key] !== undefined)) return true;
  return typeof iterations === 'object' || (iterations !== undefined && !isTriangular);
}

/**
 * For ν > 2 no count is known to be stable, and the error of the stages enters y⁽ᵛ⁻¹⁾ divided by hᵛ⁻¹, so the residual
 * must be smaller by that factor.
 */
function stoppingRule(method: RungeKuttaTableau, plan: Plan, given: StoppingRule): Required<StoppingRule> {
  const excess = equationOrderOf(method) - 1;
  if (excess === 0) return completeRule(method, plan, given);
  const rule = completeRule(method, plan, { ...given, least: given.least ?? 1 });
  return { ...rule, order: given.order ?? rule.order + excess };
}

/**
 * Whether the slopes that are read off the equations contradict the last calls of f in some component. For ν > 2 the
 * residual is too small beside y to show an iteration that has stalled.
 */
function areApart(evaluated: Vectors, F: Vectors): boolean {
  const floor = 1e-8 * largest(evaluated);
  return evaluated[0].some((_, j) => {
    const size = Math.max(floor, ...evaluated.map((slope) => Math.abs(slope[j])));
    return F.some((slope, i) => Math.abs(slope[j] - evaluated[i][j]) > size / 2);
  });
}

/** Consecutive stages that are solved together. A field is told their index within the group. */
export interface StageGroup {
  first: number;
  /** Their diagonal block of the stage matrix. */
  M: Matrix;
  stages: Stages;
}

/** What a kind of equation or of method puts into the stage equations. */
export interface Frame {
  /** Sets the bases of a group, when its times are set and the groups before it are solved. */
  open(group: StageGroup, h: number): void;
  /** The bases hold what the earlier groups contribute. */
  isSelfContained?: boolean;
  /** Takes the place of the predictor. */
  guess?(out: Float64Array, stage: number): void;
}

interface SolvedGroup extends StageGroup {
  /** `R` holds what the earlier groups contribute. */
  solve(t: number, h: number, H: number, y: Float64Array): void;
  R: Vectors;
}

/**
 * The stage equations Y = base + hᵛ(Aᵛ ⊗ I)F of an RK corrector, for steppers that have their own bases and their own
 * end of the step. They are solved as those of y' = f are, with the same options.
 */
export class CorrectorStages {
  /** In the order of the Butcher array. F is read off the equations, unless the step value is `quadrature`. */
  readonly Y: Vectors;
  readonly F: Vectors;
  readonly byQuadrature: boolean = false;
  predictorCounts?: number[];
  /**
   * For ν > 2, X is of order hᵛ, so an error in it that is mere rounding beside y can be all of X/hᵛ. Solved stages
   * then take F from f. That is safe, since such an equation has growing modes wherever it has fast ones.
   */
  private readonly isHigher: boolean;
  private readonly A: Matrix;
  private readonly groups: SolvedGroup[];
  /** Equal blocks share their factors, as the stages of an SDIRK method do. */
  private readonly solvers = new Map<string, StageEquations>();

  constructor(
    private readonly method: RungeKuttaTableau,
    private readonly equation: Equation,
    options: SolveOptions,
    private readonly frame: Frame,
  ) {
    this.isHigher = equationOrderOf(method) > 1;
    this.A = new Array<Matrix>(equationOrderOf(method)).fill(method.A).reduce(multiply);
    if (needsIteration(method, options)) {
      const isSolved = options.iterations === undefined;
      this.byQuadrature = (this.isHigher && isSolved) || planIteration(method, options).stepValue === 'quadrature';
      this.groups = [...(explicitStages(method) ? [this.direct(0, 1)] : []), this.iterated(options)];
    } else {
      const iterations = options.iterations as number | undefined;
      this.groups = stageGroups(this.A).map(([first, end]) => this.direct(first, end, iterations));
    }
    this.Y = this.groups.flatMap(({ stages }) => stages.Y);
    this.F = this.groups.flatMap(({ stages }) => stages.F);
  }

  /** The stages of the step from (t, y). The caller has moved the equation there. */
  solve(t: number, h: number, y: Float64Array): void {
    const { A, F, frame, method } = this;
    const H = h ** equationOrderOf(method);
    for (const group of this.groups) {
      const { first, stages, R } = group;
      for (let i = 0; i < R.length; i++) {
        stages.times[i] = t + method.c[first + i] * h;
        R[i].fill(0);
        if (!frame.isSelfContained) addCombination(R[i], H, A[first + i].slice(0, first), F);
      }
      frame.open(group, h);
      group.solve(t, h, H, y);
    }
  }

  private group(first: number, end: number): Omit<SolvedGroup, 'solve'> {
    const M = this.A.slice(first, end).map((row) => row.slice(first, end));
    const { size } = this.equation;
    return { first, M, stages: new Stages(M.length, size), R: vectors(M.length, size) };
  }

  /** Starts the stages from the frame's guess, or else from y, or for ν > 2 from their Taylor part. */
  private start({ first, stages }: StageGroup, y: Float64Array): void {
    for (const [i, X] of stages.X.entries()) {
      if (this.frame.guess) this.frame.guess(X, first + i);
      else assign(X, this.isHigher ? stages.base[i] : y);
    }
    addAll(stages.X, -1, stages.base);
  }

  private direct(first: number, end: number, iterations?: number): SolvedGroup {
    const { equation, solvers, isHigher } = this;
    const group = this.group(first, end);
    const { M, stages } = group;
    const equations = solvers.get(String(M)) ?? new StageEquations(equation, M, iterations);
    solvers.set(String(M), equations);
    const solve: SolvedGroup['solve'] = (_t, _h, H, y) => {
      this.start(group, y);
      equation.space.work.iterations += equations.solve(H, stages, group.R);
      if (isHigher && M.some((row) => row.some(Boolean))) equation.evaluate(stages.F, stages.times, stages.Y);
    };
    return { ...group, solve };
  }

  private iterated(options: SolveOptions): SolvedGroup {
    const { method, equation, frame } = this;
    const { iterations, eta = 1 } = options;
    const plan = planIteration(method, options);
    const { predictor } = plan;
    const group = this.group(explicitStages(method), method.c.length);
    const { stages, R } = group;
    const { M, a, c } = implicitBlock(method);
    const order = equationOrderOf(method);
    if (this.isHigher && predictor === 'last-value') {
      throw new InputError(
        'For ν > 2, the predictor last-value loses the derivatives to rounding. Use the predictor I.',
      );
    }
    const gamma = c.map((x) => Array.from({ length: order }, (_, j) => x / (j + 1)).reduce((p, q) => p * q));
    const extrapolation = isOneStep(predictor) ? undefined : new Extrapolation(method, predictor, equation.size);
    const iteration = new StageIteration(
      { M, a: frame.isSelfContained ? undefined : a, gamma },
      plan,
      equation,
      stages,
      {
        iterations: typeof iterations === 'object' ? stoppingRule(method, plan, iterations) : iterations,
        isNonlinear: options.stageSolve === 'nonlinear',
        extra: options.extraFirstIterations ?? (extrapolation ? 2 : 0),
      },
    );
    const inverse = this.byQuadrature ? undefined : inverseOfBlock(method);
    const evaluated = this.isHigher && iterations !== 1 ? vectors(c.length, equation.size) : undefined;
    this.predictorCounts = extrapolation?.counts;

    const solve: SolvedGroup['solve'] = (t, h, H, y) => {
      if (group.first > 0) assign(iteration.f0, this.F[0]);
      else if (ruleOf(predictor).explicitTerm) equation.f(iteration.f0, t, y);
      if (extrapolation?.predict(stages.X)) addAll(stages.X, -1, stages.base);
      else if (frame.guess || !ruleOf(predictor).usesSlope) this.start(group, y);
      else for (const X of stages.X) X.fill(0);
      iteration.solve(h, H, eta === 1 ? undefined : c.map((x) => t + eta * x * h));
      stages.assemble();
      extrapolation?.remember({ y }, h, stages.Y);
      if (!inverse) return void iteration.slopes();
      addAll(R, -1, stages.X);
      if (evaluated) assignAll(evaluated, stages.F);
      mix(stages.F, inverse, R, -1 / H);
      if (evaluated && areApart(evaluated, stages.F)) equation.space.isUncontracted = true;
    };
    return { ...group, solve };
  }
}

/** Puts y into all bases, as the stage equations of y' = f have it. */
export function startFrom(y: Float64Array, { stages }: StageGroup): void {
  for (const base of stages.base) assign(base, y);
}
