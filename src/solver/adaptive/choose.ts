import { InputError } from '../../base/errors.js';
import { isOneStep, type Predictor, predictorSolves } from '../../methods/predictors.js';
import { equationOrderOf, predictorOf, type RungeKuttaTableau, type Tableau } from '../../methods/tableau.js';
import { AdaptiveDelay } from '../delay/adaptive-delay.js';
import type { Workspace } from '../linear/workspace.js';
import { refuseOptions, type SolveOptions } from '../options.js';
import { preparedNystrom } from '../prepared.js';
import { Equation, fieldOf } from '../problem/equation.js';
import { firstOrderForm } from '../problem/first-order-form.js';
import { ImplicitEquation } from '../problem/implicit-equation.js';
import { EQUATIONS, type Problem, type ProblemOf } from '../problem/problem.js';
import { checkFit, chooseStepper } from '../steppers/choose-stepper.js';
import { type Dynamics, ExplicitDynamics } from './dynamics.js';
import { usableOrder } from './error-plan.js';
import { ImplicitDynamics } from './implicit-dynamics.js';
import { doubled, OneStepMethod, plainMeasure, type Trial } from './one-step.js';
import type { AdaptiveStepper, Advance } from './stepper.js';
import type { Tolerance } from './tolerance.js';
import { trialOf } from './trials.js';

/** What a stepper under a tolerance is built from. `state` is y0, followed by its derivatives. */
export interface Request {
  space: Workspace;
  state: Float64Array;
  tolerance: Tolerance;
  options: SolveOptions;
}

type Ordinary = ProblemOf<'first-order' | 'second-order' | 'implicit'>;
type Build<P> = (method: RungeKuttaTableau, problem: P, request: Request) => AdaptiveStepper;

/** Whether the options prescribe how the stages are iterated, in place of leaving that to the tolerance. */
function isPrescribed(method: RungeKuttaTableau, options: SolveOptions): boolean {
  const { iterations, stageSolve, stepValue, eta, extraFirstIterations, preconditioner, predictor, scheme } = options;
  const given = [iterations, stageSolve, stepValue, eta, extraFirstIterations, preconditioner];
  const own = scheme ? undefined : method.iteration?.preconditioner;
  return (
    given.some((x) => x !== undefined) ||
    own?.type === 'epsilon' ||
    (predictor !== undefined && predictorSolves(predictor as Predictor) > 0)
  );
}

/** The method exactly as it runs in equal steps, under step doubling. Each iteration is taken to gain ν orders. */
function prescribedTrial(
  method: RungeKuttaTableau,
  problem: Problem,
  dynamics: Dynamics,
  { space, state, tolerance, options }: Request,
): Trial {
  if (options.predictor && !isOneStep(options.predictor as Predictor)) {
    throw new InputError(
      `The predictor ${options.predictor} needs equal steps where the iterations are prescribed. Leave one of them out.`,
    );
  }
  const predictor = isOneStep(predictorOf(method)) ? options.predictor : (options.predictor ?? 'I');
  const stepper = chooseStepper(method, problem, space, { ...options, predictor, steps: 1 });
  const parts = [stepper.y, ...(stepper.derivatives ?? (stepper.dy ? [stepper.dy] : []))];
  const size = problem.y0.length;
  const advance: Advance = (from, h, to) => {
    for (const [k, part] of parts.entries()) part.set(from.state.subarray(k * size, (k + 1) * size));
    space.isUncontracted = false;
    stepper.step(from.t, h, 1);
    for (const [k, part] of parts.entries()) to.state.set(part, k * size);
    to.t = from.t + h;
    to.hasSlope = false;
    return !space.isUncontracted;
  };
  const gained = typeof options.iterations === 'number' ? options.iterations * equationOrderOf(method) : Infinity;
  const p = Math.min(usableOrder(method), gained);
  return {
    // Newton's method may gain more, and a controller that assumes too low an order overshoots.
    order: (method.iteration || options.scheme ? p : usableOrder(method)) + 1,
    isExplicit: false,
    needsSlope: false,
    steps: [],
    ...doubled(
      advance,
      advance,
      dynamics.size,
      state.length / dynamics.size,
      plainMeasure(tolerance.forOwnError(p)),
      1,
    ),
  };
}

const forOrdinary: Build<Ordinary> = (given, problem, request) => {
  const { space, state, tolerance, options } = request;
  const method = problem.kind === 'second-order' && given.kind === 'rk' ? preparedNystrom(given) : given;
  const dynamics: Dynamics =
    problem.kind === 'implicit'
      ? new ImplicitDynamics(new ImplicitEquation(space, problem), tolerance)
      : new ExplicitDynamics(new Equation(space, problem.y0.length, fieldOf(problem)));
  const trial = isPrescribed(method, options)
    ? prescribedTrial(method, problem, dynamics, request)
    : trialOf(method, dynamics, tolerance, options, given === method ? undefined : given);
  return new OneStepMethod(trial, dynamics, tolerance, state, problem.kind === 'implicit' ? problem.dy0 : undefined);
};

/** The stage systems keep the size of y. The first-order form gives only the slope, for a first step, so it needs no band. */
const forHigherOrder: Build<ProblemOf<'higher-order'>> = (method, problem, request) => {
  const { space, state, tolerance } = request;
  const system = firstOrderForm({ ...problem, f: problem.f.bind(problem), band: undefined });
  const dynamics = new ExplicitDynamics(new Equation(space, state.length, fieldOf(system)));
  return new OneStepMethod(prescribedTrial(method, problem, dynamics, request), dynamics, tolerance, state);
};

const BUILDERS: { [P in Problem as P['kind']]?: Build<P> } = {
  'first-order': forOrdinary,
  'second-order': forOrdinary,
  'higher-order': forHigherOrder,
  implicit: forOrdinary,
  delay: (method, problem, request) =>
    new AdaptiveDelay(problem, request, usableOrder(method), (ordinary) => forOrdinary(method, ordinary, request)),
};

/** Why this run cannot follow a tolerance, if it cannot. */
export function needsEqualSteps(method: Tableau, problem: Problem, options: SolveOptions): string | undefined {
  if (method.kind === 'block') return `${method.name} is a block method, which keeps equal steps`;
  if (options.waveform) return 'Waveform relaxation keeps equal steps';
  if (options.predictor === 'block') return 'The block predictor keeps equal steps';
  return BUILDERS[problem.kind] ? undefined : `${EQUATIONS[problem.kind]} is integrated in equal steps`;
}

export function chooseAdaptive(method: RungeKuttaTableau, given: Problem, request: Request): AdaptiveStepper {
  const isReduced = request.options.firstOrder && (given.kind === 'second-order' || given.kind === 'higher-order');
  const problem = isReduced ? firstOrderForm(given) : given;
  checkFit(method, problem);
  refuseOptions(request.options, ['start', 'blockPoints'], 'a one-step method');
  return (BUILDERS[problem.kind] as Build<Problem>)(method, problem, request);
}
