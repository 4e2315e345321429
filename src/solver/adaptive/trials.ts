import { InputError } from '../../base/errors.js';
import { explicitStages } from '../../methods/implicit-block.js';
import { matricesOf } from '../../methods/sweeps.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { infinityNorm } from '../../numeric/matrix.js';
import { ITERATION_OPTIONS, refuseOptions, type SolveOptions } from '../options.js';
import { planIteration } from '../steppers/iteration-plan.js';
import type { Dynamics } from './dynamics.js';
import { type ErrorPlan, errorPlanOf } from './error-plan.js';
import { collocationEstimate, type Estimate, embeddedEstimate } from './estimates.js';
import { KeptJacobian } from './kept-jacobian.js';
import { noiseGauge } from './noise.js';
import { doubled, plainMeasure, type Trial } from './one-step.js';
import { RungeKuttaStep, type StepSetting } from './runge-kutta-step.js';
import type { Scheme } from './scheme.js';
import { StagePolynomial } from './stage-polynomial.js';
import type { Tolerance } from './tolerance.js';
import { smoothingOf, smoothVelocityMeasure } from './undamped.js';

function startOf(scheme: Scheme, size: number, predictor: SolveOptions['predictor']): StepSetting['start'] {
  if (predictor === 'I' || predictor === 'last-value') return predictor;
  const group = scheme.groups.find(({ isExplicit }) => !isExplicit);
  if (!group || !scheme.isPolynomial) return 'slope';
  return new StagePolynomial(
    group.c,
    size,
    predictor?.startsWith('order-') ? Number(predictor.slice('order-'.length)) : Infinity,
  );
}

/** Everything that a step needs but its tolerance. */
export function settingOf(
  method: RungeKuttaTableau,
  dynamics: Dynamics,
  options: SolveOptions,
  origin?: RungeKuttaTableau,
): Omit<StepSetting, 'tolerance' | 'share'> & { jacobian?: KeptJacobian; errorPlan: ErrorPlan } {
  if (!method.iteration && method.A.every((row, i) => row.slice(i).every((x) => x === 0))) {
    refuseOptions(options, ITERATION_OPTIONS, `${method.name}, which is explicit`);
  }
  const isIterated = Boolean(method.iteration || options.scheme || options.relaxation);
  const plan = isIterated ? planIteration(method, options) : undefined;
  const errorPlan = errorPlanOf(method, isIterated, origin);
  const { scheme } = errorPlan;
  const implicit = scheme.groups.slice(explicitStages(method));
  const isFree = plan
    ? matricesOf(plan).every((T) => infinityNorm(T) === 0)
    : implicit.every(({ isExplicit }) => isExplicit);
  if (dynamics.isImplicit && (isFree || implicit.some(({ inverse }) => !inverse))) {
    throw new InputError(
      `${method.name} has a singular matrix ${plan && isFree ? 'T' : 'A'}, but an implicit equation takes y' from its inverse. ` +
        'Only the first stage may be explicit. Use a method such as radau-iia:3.',
    );
  }
  const start = startOf(scheme, dynamics.size, options.predictor);
  const polynomial = typeof start === 'object' ? start : undefined;
  const jacobian = isFree
    ? undefined
    : new KeptJacobian(dynamics, !plan || plan.type === 'simplified-newton', method.c.length, polynomial);
  return { method, scheme, dynamics, plan, errorPlan, jacobian, source: jacobian?.source, start };
}

/** Errors of the iteration add up over the steps, so it gets less of the tolerance the more steps there are. */
const shareOf = ({ level }: Tolerance, order: number): number => Math.max(0.03 * level ** (1 / order), 1e-4);

/** `origin` is the RK method of which this is the Nyström method, if it is one. */
export function trialOf(
  method: RungeKuttaTableau,
  dynamics: Dynamics,
  asked: Tolerance,
  options: SolveOptions,
  origin?: RungeKuttaTableau,
): Trial {
  const { jacobian, errorPlan, ...parts } = settingOf(method, dynamics, options, origin);
  const { scheme, by, order, divisor, uncertainty } = errorPlan;
  const { name, c, embedded } = method;
  const { warn } = dynamics.space;
  if (errorPlan.hasUselessRow) warn?.(`the embedded weights of ${name} are no second method, so they were not used.`);
  if (uncertainty > 10 * asked.level) {
    warn?.(
      `the coefficients of ${name} are good to ${uncertainty.toExponential(0)} only, which may limit the accuracy.`,
    );
  }
  const tolerance = errorPlan.isOwnError ? asked.forOwnError(order - 1) : asked;
  const setting = { ...parts, tolerance, share: shareOf(tolerance, order) };
  const step = new RungeKuttaStep(setting);
  const isUndamped = jacobian && !scheme.isDamping;
  const measure = isUndamped && method.d ? smoothVelocityMeasure(setting) : plainMeasure(tolerance);
  const common = {
    order,
    jacobian,
    gauge: noiseGauge(setting),
    smoothing: isUndamped ? smoothingOf(setting, jacobian.source) : undefined,
    isExplicit: !jacobian,
    needsSlope: explicitStages(method) === 1,
  };
  if (by === 'doubling') {
    const half = new RungeKuttaStep(setting, 0.5);
    return {
      ...common,
      steps: [step, half],
      ...doubled(step.advance.bind(step), half.advance.bind(half), dynamics.size, method.d ? 2 : 1, measure, divisor),
    };
  }
  const estimate: Estimate =
    embedded && by === 'embedded'
      ? embeddedEstimate(setting, measure, embedded)
      : collocationEstimate(setting, measure);
  const inner = scheme.isCollocation && !method.d ? [...c.keys()].filter((i) => Math.abs(c[i] - 1) > 1e-6) : [];
  return {
    ...common,
    steps: [step],
    run: (from, h, to) => (step.advance(from, h, to) ? estimate(from, h, to, step.F) / divisor : Infinity),
    knots: (from, h) => inner.map((i) => ({ t: from.t + c[i] * h, value: step.Y[i], isStage: true })),
  };
}
