import { explicitStages, type ImplicitBlock, implicitBlock } from '../../methods/implicit-block.js';
import { isOneStep, ruleOf } from '../../methods/predictors.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { isDiagonal } from '../../numeric/matrix.js';
import { addAll, addCombination, addScaled, assign, clear } from '../linear/vectors.js';
import { Stages } from '../nonlinear/stage-equations.js';
import type { SolveOptions } from '../options.js';
import { preparedRows } from '../prepared.js';
import type { Equation } from '../problem/equation.js';
import { Extrapolation } from './extrapolation.js';
import { completeRule, type Plan } from './iteration-plan.js';
import { StageIteration } from './stage-iteration.js';
import type { State, Stepper } from './stepper.js';

/** An RK or RKN corrector whose stage equations are iterated with a matrix T. X is the stage value less yₙ + c h y'ₙ. */
export class IteratedStepper implements Stepper {
  readonly y: Float64Array;
  readonly dy?: Float64Array;
  readonly predictorCounts?: number[];
  private readonly stages: Stages;
  private readonly block: ImplicitBlock<number>;
  /** The weights of X and of H f(yₙ) in the step values, unless those come from the quadrature formula. */
  private readonly rows?: { stages: number[]; f: number }[];
  private readonly iteration: StageIteration;
  private readonly extrapolation?: Extrapolation;
  private readonly eta: number;
  private readonly usesSlope: boolean;
  private readonly needsFirstSlope: boolean;

  constructor(
    method: RungeKuttaTableau,
    plan: Plan,
    private readonly equation: Equation,
    { y, dy }: State,
    options: SolveOptions,
  ) {
    const { iterations, stageSolve } = options;
    const { predictor } = plan;
    this.y = y;
    this.dy = dy;
    this.block = implicitBlock(method);
    const { M, a, c } = this.block;
    if (plan.stepValue === 'stages') this.rows = preparedRows(method);
    this.stages = new Stages(c.length, equation.size);
    if (!isOneStep(predictor)) this.extrapolation = new Extrapolation(method, predictor, equation.size);
    this.predictorCounts = this.extrapolation?.counts;
    const asInPaper = method.kind === 'rkn' && iterations !== undefined && plan.type !== 'simplified-newton';
    const isDiagonallyImplicit = isDiagonal(plan.T) && plan.T.some((row, i) => row[i] !== 0);
    this.iteration = new StageIteration(
      { M, a, gamma: dy ? c.map((x) => (x * x) / 2) : c },
      plan,
      equation,
      this.stages,
      {
        iterations: typeof iterations === 'object' ? completeRule(method, plan, iterations) : iterations,
        isNonlinear: stageSolve ? stageSolve === 'nonlinear' : asInPaper && isDiagonallyImplicit,
        extra: options.extraFirstIterations ?? (this.extrapolation ? 2 : 0),
      },
    );
    this.eta = options.eta ?? 1;
    this.usesSlope = ruleOf(predictor).usesSlope;
    this.needsFirstSlope = explicitStages(method) === 1 || ruleOf(predictor).explicitTerm;
  }

  step(t: number, h: number): void {
    const { y, dy, stages, equation, iteration, eta } = this;
    const { c } = this.block;
    const H = dy ? h * h : h;
    equation.moveTo(t, y);
    if (this.needsFirstSlope) equation.f(iteration.f0, t, y);
    for (let i = 0; i < c.length; i++) {
      stages.times[i] = t + c[i] * h;
      assign(stages.base[i], y);
      if (dy) addScaled(stages.base[i], c[i] * h, dy);
    }
    this.start();
    iteration.solve(h, H, eta === 1 ? undefined : c.map((x) => t + eta * x * h));
    this.extrapolation?.remember(this, h, stages.assemble());
    this.advance(h, H);
  }

  private start(): void {
    const { X, base } = this.stages;
    if (this.usesSlope) for (const part of X) clear(part);
    else {
      if (!this.extrapolation?.predict(X)) for (const part of X) assign(part, this.y);
      addAll(X, -1, base);
    }
  }

  private advance(h: number, H: number): void {
    const { y, dy, rows, block } = this;
    const { f0 } = this.iteration;
    const values = rows ? this.stages.X : this.iteration.slopes();
    if (dy) addScaled(y, h, dy);
    addScaled(y, H * (rows ? rows[0].f : block.b0), f0);
    addCombination(y, rows ? 1 : H, rows ? rows[0].stages : block.b, values);
    if (!dy) return;
    addScaled(dy, h * (rows ? rows[1].f : block.d0), f0);
    addCombination(dy, rows ? 1 / h : h, rows ? rows[1].stages : block.d, values);
  }
}
