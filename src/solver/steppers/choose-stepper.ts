import { orderProperties } from '../../analysis/order/order.js';
import { InputError } from '../../base/errors.js';
import { indirectNystrom } from '../../methods/collocation.js';
import type { BlockTableau, RungeKuttaTableau, Tableau } from '../../methods/tableau.js';
import { isDiagonal, isLowerTriangular } from '../../numeric/matrix.js';
import type { Workspace } from '../linear/shifted-systems.js';
import { fixedIterations, ITERATION_OPTIONS, refuseOptions, type SolveOptions } from '../options.js';
import { Equation, fieldOf } from '../problem/equation.js';
import { exactAt } from '../problem/exact-solution.js';
import { firstOrderForm } from '../problem/first-order-form.js';
import { EQUATIONS, type FirstOrderProblem, type Problem, type SecondOrderProblem } from '../problem/problem.js';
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

const AS_SYSTEM = 'or write the problem as a first-order system with the option firstOrder (--first-order)';

function misfit(method: Tableau, what: string, problem: Problem, mend: string): InputError {
  const equation = `${problem.name ?? 'the problem'} is ${EQUATIONS[problem.kind]}`;
  return new InputError(`${method.name} is ${what}, but ${equation}. ${mend}.`);
}

function forBlock(method: BlockTableau, problem: Problem, space: Workspace, options: Settled): Stepper {
  if (problem.kind === 'second-order' || problem.kind === 'implicit') {
    const mend = problem.kind === 'implicit' ? 'Use a method such as radau-iia:3' : `Use an RKN method, ${AS_SYSTEM}`;
    throw misfit(method, "a block method for y' = f(t, y)", problem, mend);
  }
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
  const equation = new Equation(space, y.length, memory ?? fieldOf(problem as FirstOrderProblem));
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
}

function forRungeKutta(
  method: RungeKuttaTableau,
  problem: FirstOrderProblem | SecondOrderProblem,
  space: Workspace,
  options: SolveOptions,
): Stepper {
  const y = Float64Array.from(problem.y0);
  const state = { y, dy: problem.kind === 'second-order' ? Float64Array.from(problem.dy0) : undefined };
  const preconditioner = options.preconditioner ?? (options.scheme ? undefined : method.iteration?.preconditioner);
  let field = fieldOf(problem);
  if (preconditioner?.type === 'epsilon') {
    if (!state.dy) throw new InputError("ε-preconditioning is defined for y'' = f(t, y) only.");
    const { epsilon } = preconditioner;
    if (epsilon > 0) field = epsilonField(space, y.length, field, epsilon, Math.max(1, orderProperties(method).order));
  }
  const equation = new Equation(space, y.length, field);
  const isPreconditioned = preconditioner !== undefined && preconditioner.type !== 'epsilon';
  const isTriangular = isLowerTriangular(method.A);
  if (!method.iteration && isTriangular && method.A.every((row, i) => row[i] === 0)) {
    const unused = [
      ...ITERATION_OPTIONS,
      'iterations',
      ...(isPreconditioned ? (['preconditioner'] as const) : []),
    ] as const;
    refuseOptions(options, unused, `${method.name}, which is explicit`);
  }
  const isShaped = isPreconditioned || ITERATION_OPTIONS.some((key) => options[key] !== undefined);
  const { iterations } = options;
  if (!method.iteration && !isShaped && typeof iterations !== 'object' && (isTriangular || iterations === undefined)) {
    return rungeKuttaStepper(method, equation, state, iterations);
  }
  return new IteratedStepper(method, planIteration(method, options), equation, state, options);
}

type Settled = SolveOptions & { steps: number };

/** The stepper for this method and problem, or the reason why the two do not fit. */
export function chooseStepper(method: Tableau, problem: Problem, space: Workspace, options: Settled): Stepper {
  if (options.firstOrder && problem.kind === 'second-order') {
    const system = chooseStepper(method, firstOrderForm(problem), space, options);
    const [y, dy] = [system.y.subarray(0, problem.y0.length), system.y.subarray(problem.y0.length)];
    return { y, dy, predictorCounts: system.predictorCounts, step: system.step.bind(system) };
  }
  if (method.kind === 'block') return forBlock(method, problem, space, options);
  refuseOptions(options, ['start'], 'a one-step method');
  if (problem.kind === 'volterra') {
    throw misfit(method, 'a Runge–Kutta method', problem, 'Use a block method, such as block-3.14');
  }
  if (problem.kind === 'second-order') {
    refuseOptions(options, ['waveform'], "y'' = f(t, y)");
    if (method.kind === 'rk' && method.iteration) {
      throw misfit(method, "iterated with a T for y' = f(t, y)", problem, `Use an RKN method, ${AS_SYSTEM}`);
    }
    return forRungeKutta(method.kind === 'rk' ? indirectNystrom(method) : method, problem, space, options);
  }
  if (method.kind === 'rkn') {
    throw misfit(method, "a Nyström method for y'' = f(t, y)", problem, 'Use a method for first-order equations');
  }
  if (problem.kind === 'implicit' || options.waveform) return waveformStepper(method, problem, space, options);
  return forRungeKutta(method, problem, space, options);
}
