import { InputError } from '../../base/errors.js';
import { type BlockTableau, equationOrderOf, type RungeKuttaTableau, type Tableau } from '../../methods/tableau.js';
import { delayStepper } from '../delay/delay-stepper.js';
import type { Workspace } from '../linear/workspace.js';
import { refuseOptions, type SolveOptions } from '../options.js';
import { preparedNystrom, preparedOrder } from '../prepared.js';
import { Equation, fieldOf } from '../problem/equation.js';
import { firstOrderForm, initialValues } from '../problem/first-order-form.js';
import { EQUATIONS, type Problem, type ProblemOf } from '../problem/problem.js';
import { blockRun } from './block.js';
import { implicitBlockRun } from './block-implicit.js';
import { blockPredictorStepper } from './block-predictor.js';
import { type BlockRun, withStart } from './block-start.js';
import { needsIteration } from './corrector-stages.js';
import { epsilonField } from './epsilon-preconditioner.js';
import { higherOrderStepper } from './higher-order.js';
import { IteratedStepper } from './iterated.js';
import { planIteration } from './iteration-plan.js';
import { pouzetStepper } from './pouzet.js';
import { rungeKuttaStepper } from './runge-kutta.js';
import type { Stepper } from './stepper.js';
import { waveformStepper } from './waveform.js';

type Settled = SolveOptions & { steps: number };
type Build<M, P, Built = Stepper> = (method: M, problem: P, space: Workspace, options: Settled) => Built;

const preconditionerOf = (method: Tableau, options: SolveOptions) =>
  options.preconditioner ?? (options.scheme ? undefined : method.iteration?.preconditioner);

const forRungeKutta: Build<RungeKuttaTableau, ProblemOf<'first-order' | 'second-order'>> = (
  method,
  problem,
  space,
  options,
) => {
  const y = Float64Array.from(problem.y0);
  const state = { y, dy: problem.kind === 'second-order' ? Float64Array.from(problem.dy0) : undefined };
  const preconditioner = preconditionerOf(method, options);
  let field = fieldOf(problem);
  if (preconditioner?.type === 'epsilon' && preconditioner.epsilon > 0) {
    field = epsilonField(space, y.length, field, preconditioner.epsilon, Math.max(1, preparedOrder(method).order));
  }
  const equation = new Equation(space, y.length, field);
  if (!needsIteration(method, options)) return rungeKuttaStepper(method, equation, state, options.iterations as number);
  return new IteratedStepper(method, planIteration(method, options), equation, state, options);
};

const started =
  <P extends Problem>(build: Build<BlockTableau, P, BlockRun>): Build<BlockTableau, P> =>
  (method, problem, space, options) =>
    withStart(method, problem, options, build(method, problem, space, options));

const AS_SYSTEM = 'or write the problem as a first-order system with the option firstOrder (--first-order)';
const USE_RK = 'Use a Runge–Kutta method, such as radau-iia:3';
const NOT_NYSTROM = 'Use a method for first-order equations';

/** What builds the stepper, or else what to use instead. */
type Fit<M, P> = Build<M, P> | string;
type Fits<P> = { rk: Fit<RungeKuttaTableau, P>; rkn: Fit<RungeKuttaTableau, P>; block: Fit<BlockTableau, P> };

const STEPPERS: { [P in Problem as P['kind']]: Fits<P> } = {
  'first-order': {
    rk: (method, problem, space, options) => {
      const plain = options.predictor === 'block' ? blockPredictorStepper : forRungeKutta;
      return (options.waveform ? waveformStepper : plain)(method, problem, space, options);
    },
    rkn: NOT_NYSTROM,
    block: started((method, problem, space, options) =>
      (options.waveform ? implicitBlockRun : blockRun)(method, problem, space, options),
    ),
  },
  'second-order': {
    rk: (method, problem, space, options) => forRungeKutta(preparedNystrom(method), problem, space, options),
    rkn: forRungeKutta,
    block: `Use an RKN method, ${AS_SYSTEM}`,
  },
  'higher-order': { rk: higherOrderStepper, rkn: USE_RK, block: `${USE_RK}, ${AS_SYSTEM}` },
  implicit: { rk: waveformStepper, rkn: NOT_NYSTROM, block: started(implicitBlockRun) },
  volterra: { rk: pouzetStepper, rkn: NOT_NYSTROM, block: started(blockRun) },
  'volterra-integral': { rk: pouzetStepper, rkn: USE_RK, block: USE_RK },
  delay: { rk: delayStepper, rkn: USE_RK, block: USE_RK },
};

const METHODS: Record<Tableau['kind'], string> = {
  rk: 'a Runge–Kutta method',
  rkn: "a Nyström method for y'' = f(t, y)",
  block: "a block method for y' = f(t, y)",
};

const isReducible = (problem: Problem): problem is ProblemOf<'second-order' | 'higher-order'> =>
  problem.kind === 'second-order' || problem.kind === 'higher-order';

/** Refuses a method that does not fit the problem, with the reason. Returns what builds their stepper. */
export function checkFit(method: Tableau, problem: Problem): Build<Tableau, Problem> {
  const order = isReducible(problem) ? initialValues(problem).length : 1;
  const misfit = (what: string, mend: string): InputError => {
    const equation = EQUATIONS[problem.kind] + (order > 2 ? ` with ν = ${order}` : '');
    return new InputError(`${method.name} is ${what}, but ${problem.name ?? 'the problem'} is ${equation}. ${mend}.`);
  };
  const build = STEPPERS[problem.kind][method.kind] as Fit<Tableau, Problem>;
  if (typeof build === 'string') throw misfit(METHODS[method.kind], build);
  const own = equationOrderOf(method);
  if (method.kind !== 'rk' || own === order || (own === 1 && !method.iteration)) return build;
  if (own > 1) throw misfit(`made for equations of order ${own}`, `Use a method of equation order ${order}`);
  const wanted = order === 2 ? 'an RKN method' : `a T for --equation-order ${order}`;
  throw misfit("iterated with a T for y' = f(t, y)", `Use ${wanted}, ${AS_SYSTEM}`);
}

/** Refuses the options that belong to another kind of method or of problem. */
function checkApplicable(method: Tableau, { kind, exact }: Problem, options: SolveOptions): void {
  if (method.kind !== 'block' && options.predictor !== 'block') refuseOptions(options, ['start'], 'a one-step method');
  if (options.start === 'exact' && !exact) throw new InputError('An exact start needs the exact solution.');
  if (kind !== 'first-order' && kind !== 'implicit') refuseOptions(options, ['waveform'], EQUATIONS[kind]);
  if (kind !== 'second-order' && preconditionerOf(method, options)?.type === 'epsilon') {
    throw new InputError("ε-preconditioning is defined for y'' = f(t, y) only.");
  }
  if (options.predictor === 'block' && (kind !== 'first-order' || options.waveform)) {
    throw new InputError("The block predictor is for y' = f(t, y), without waveform relaxation.");
  }
}

export function chooseStepper(method: Tableau, problem: Problem, space: Workspace, options: Settled): Stepper {
  if (options.firstOrder && isReducible(problem)) {
    const system = chooseStepper(method, firstOrderForm(problem), space, options);
    const size = problem.y0.length;
    const [y, ...derivatives] = initialValues(problem).map((_, k) => system.y.subarray(k * size, (k + 1) * size));
    const { predictorCounts } = system;
    return {
      y,
      dy: derivatives[0],
      ...(derivatives.length > 1 && { derivatives }),
      predictorCounts,
      step: system.step.bind(system),
    };
  }
  const build = checkFit(method, problem);
  checkApplicable(method, problem, options);
  return build(method, problem, space, options);
}
