import { InputError } from '../../base/errors.js';
import type { BlockTableau, RungeKuttaTableau, Tableau } from '../../methods/tableau.js';
import { isDiagonal, isLowerTriangular } from '../../numeric/matrix.js';
import type { Workspace } from '../linear/workspace.js';
import { fixedIterations, ITERATION_OPTIONS, refuseOptions, type SolveOptions } from '../options.js';
import { preparedNystrom, preparedOrder } from '../prepared.js';
import { Equation, fieldOf } from '../problem/equation.js';
import { exactAt } from '../problem/exact-solution.js';
import { firstOrderForm } from '../problem/first-order-form.js';
import { EQUATIONS, type Problem, type ProblemOf } from '../problem/problem.js';
import { blockStepper } from './block.js';
import {
  type BlockStart,
  checkBlockPoints,
  computedStart,
  exactStart,
  isUsableStart,
  startingSteps,
} from './block-start.js';
import { epsilonField } from './epsilon-preconditioner.js';
import { IteratedStepper } from './iterated.js';
import { planIteration } from './iteration-plan.js';
import { rungeKuttaStepper } from './runge-kutta.js';
import type { Stepper } from './stepper.js';
import { ReducibleQuadrature } from './volterra.js';
import { waveformStepper } from './waveform.js';

type Settled = SolveOptions & { steps: number };
type ExplicitProblem = ProblemOf<'first-order' | 'second-order'>;
type Build<M, P> = (method: M, problem: P, space: Workspace, options: Settled) => Stepper;

const forBlock: Build<BlockTableau, ProblemOf<'first-order' | 'volterra'>> = (method, problem, space, options) => {
  refuseOptions(options, [...ITERATION_OPTIONS, 'preconditioner', 'waveform'], 'a block method');
  const { c, name } = method;
  const output = c.lastIndexOf(1);
  if (output < 0) throw new InputError(`${name} has no block point c = 1, so it gives no value at the step points.`);
  checkBlockPoints(name, c);
  if (problem.kind === 'volterra' && !isDiagonal(method.D)) {
    throw misfit(method, 'a block method with a full D', problem, 'The reducible quadrature needs a diagonal D');
  }
  if (options.start === 'exact' && !problem.exact) throw new InputError('An exact start needs the exact solution.');

  const y = Float64Array.from(problem.y0);
  const memory = problem.kind === 'volterra' ? new ReducibleQuadrature(method, problem) : undefined;
  const equation = new Equation(space, y.length, memory ?? fieldOf(problem as ExplicitProblem));
  const findStart = (t0: number, h: number): BlockStart => {
    if (problem.exact && options.start !== 'computed') {
      const start = exactStart(c, (t) => exactAt(problem, t), t0, h);
      if (options.start === 'exact' || isUsableStart(start, c, y)) return start;
    }
    if (options.steps <= startingSteps(c)) {
      throw new InputError(
        `The starting values of ${name} cover ${startingSteps(c)} steps. Take more steps than that.`,
      );
    }
    return computedStart(c, equation, y, t0, h, memory?.followStart);
  };
  const iterations = fixedIterations(options, 'a block method');
  return blockStepper(method, output, equation, y, findStart, { iterations, memory });
};

const forRungeKutta: Build<RungeKuttaTableau, ExplicitProblem> = (method, problem, space, options) => {
  refuseOptions(options, ['waveform'], EQUATIONS[problem.kind]);
  const y = Float64Array.from(problem.y0);
  const state = { y, dy: problem.kind === 'second-order' ? Float64Array.from(problem.dy0) : undefined };
  const preconditioner = options.preconditioner ?? (options.scheme ? undefined : method.iteration?.preconditioner);
  let field = fieldOf(problem);
  if (preconditioner?.type === 'epsilon') {
    if (!state.dy) throw new InputError("ε-preconditioning is defined for y'' = f(t, y) only.");
    const { epsilon } = preconditioner;
    if (epsilon > 0) field = epsilonField(space, y.length, field, epsilon, Math.max(1, preparedOrder(method).order));
  }
  const equation = new Equation(space, y.length, field);
  const isPreconditioned = preconditioner !== undefined && preconditioner.type !== 'epsilon';
  const isTriangular = isLowerTriangular(method.A);
  if (!method.iteration && isTriangular && method.A.every((row, i) => row[i] === 0)) {
    const unused = [...ITERATION_OPTIONS, 'iterations'] as const;
    refuseOptions(
      options,
      isPreconditioned ? [...unused, 'preconditioner'] : unused,
      `${method.name}, which is explicit`,
    );
  }
  const isShaped = isPreconditioned || ITERATION_OPTIONS.some((key) => options[key] !== undefined);
  const { iterations } = options;
  if (!method.iteration && !isShaped && typeof iterations !== 'object' && (isTriangular || iterations === undefined)) {
    return rungeKuttaStepper(method, equation, state, iterations);
  }
  return new IteratedStepper(method, planIteration(method, options), equation, state, options);
};

const AS_SYSTEM =
  'Use an RKN method, or write the problem as a first-order system with the option firstOrder (--first-order)';
const NOT_NYSTROM = 'Use a method for first-order equations';
const METHODS: Record<Tableau['kind'], string> = {
  rk: 'a Runge–Kutta method',
  rkn: "a Nyström method for y'' = f(t, y)",
  block: "a block method for y' = f(t, y)",
};

function misfit(method: Tableau, what: string, problem: Problem, mend: string): InputError {
  const equation = `${problem.name ?? 'the problem'} is ${EQUATIONS[problem.kind]}`;
  return new InputError(`${method.name} is ${what}, but ${equation}. ${mend}.`);
}

/** What builds the stepper, or else what to use instead. */
type Fit<M, P> = Build<M, P> | string;
type Fits<P> = { rk: Fit<RungeKuttaTableau, P>; rkn: Fit<RungeKuttaTableau, P>; block: Fit<BlockTableau, P> };

const STEPPERS: { [P in Problem as P['kind']]?: Fits<P> } = {
  'first-order': {
    rk: (method, problem, space, options) =>
      (options.waveform ? waveformStepper : forRungeKutta)(method, problem, space, options),
    rkn: NOT_NYSTROM,
    block: forBlock,
  },
  'second-order': {
    rk: (method, problem, space, options) => forRungeKutta(preparedNystrom(method), problem, space, options),
    rkn: forRungeKutta,
    block: AS_SYSTEM,
  },
  implicit: { rk: waveformStepper, rkn: NOT_NYSTROM, block: 'Use a method such as radau-iia:3' },
  volterra: { rk: 'Use a block method, such as block-3.14', rkn: 'Use a block method', block: forBlock },
};

/** Refuses a method that does not fit the problem, with the reason. Returns what builds their stepper. */
export function checkFit(method: Tableau, problem: Problem): Build<Tableau, Problem> {
  const build = (STEPPERS[problem.kind]?.[method.kind] ?? 'No method integrates it') as Fit<Tableau, Problem>;
  if (typeof build === 'string') throw misfit(method, METHODS[method.kind], problem, build);
  if (method.kind === 'rk' && method.iteration && problem.kind === 'second-order') {
    throw misfit(method, "iterated with a T for y' = f(t, y)", problem, AS_SYSTEM);
  }
  return build;
}

export function chooseStepper(method: Tableau, problem: Problem, space: Workspace, options: Settled): Stepper {
  if (options.firstOrder && problem.kind === 'second-order') {
    const system = chooseStepper(method, firstOrderForm(problem), space, options);
    const [y, dy] = [system.y.subarray(0, problem.y0.length), system.y.subarray(problem.y0.length)];
    return { y, dy, predictorCounts: system.predictorCounts, step: system.step.bind(system) };
  }
  const build = checkFit(method, problem);
  if (method.kind !== 'block') refuseOptions(options, ['start'], 'a one-step method');
  return build(method, problem, space, options);
}
