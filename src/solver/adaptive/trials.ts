import { InputError } from '../../base/errors.js';
import { explicitStages } from '../../methods/implicit-block.js';
import { largestUncertainty } from '../../methods/precision.js';
import { matricesOf } from '../../methods/sweeps.js';
import { embeddedMethod, type RungeKuttaTableau } from '../../methods/tableau.js';
import { infinityNorm } from '../../numeric/matrix.js';
import { ITERATION_OPTIONS, refuseOptions, type SolveOptions } from '../options.js';
import { preparedOrder, remembered } from '../prepared.js';
import { planIteration } from '../steppers/iteration-plan.js';
import type { Dynamics } from './dynamics.js';
import { collocationEstimate, type Estimate, embeddedEstimate } from './estimates.js';
import { KeptJacobian } from './kept-jacobian.js';
import { noiseGauge } from './noise.js';
import { doubled, plainMeasure, type Trial } from './one-step.js';
import { RungeKuttaStep, type StepSetting } from './runge-kutta-step.js';
import { type Scheme, schemeOf } from './scheme.js';
import { StagePolynomial } from './stage-polynomial.js';
import type { Tolerance } from './tolerance.js';
import { smoothingOf, smoothVelocityMeasure } from './undamped.js';

const uncertaintyOf = remembered(largestUncertainty);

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
): Omit<StepSetting, 'tolerance' | 'share'> & { jacobian?: KeptJacobian } {
  if (!method.iteration && method.A.every((row, i) => row.slice(i).every((x) => x === 0))) {
    refuseOptions(options, ITERATION_OPTIONS, `${method.name}, which is explicit`);
  }
  const isIterated = Boolean(method.iteration || options.scheme || options.relaxation);
  const plan = isIterated ? planIteration(method, options) : undefined;
  const scheme = schemeOf(method, isIterated);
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
  const jacobian = isFree
    ? undefined
    : new KeptJacobian(dynamics, !plan || plan.type === 'simplified-newton', method.c.length);
  return {
    method,
    scheme,
    dynamics,
    plan,
    jacobian,
    source: jacobian?.source,
    start: startOf(scheme, dynamics.size, options.predictor),
  };
}

/** Of a rounded tableau, the highest order under any plausible reading of its digits. */
function likelyOrder(method: RungeKuttaTableau): number {
  const { order, reading } = preparedOrder(method);
  return Math.max(order, ...(reading?.alternatives ?? []).map((other) => other.order));
}

/** The order of a method that is to follow a tolerance. */
export function usableOrder(method: RungeKuttaTableau): number {
  const order = likelyOrder(method);
  if (order > 0) return order;
  throw new InputError(
    `${method.name} has order 0, so no step is short enough for a tolerance. Check it with odesmith analyze.`,
  );
}

/** The order of the embedded method, or 0 where there is none that could estimate an error. */
function embeddedOrder(method: RungeKuttaTableau, { space }: Dynamics): number {
  const other = embeddedMethod(method);
  if (!other) return 0;
  const order = String([other.b, other.d]) === String([method.b, method.d]) ? 0 : likelyOrder(other);
  if (order === 0) space.warn?.(`the embedded weights of ${method.name} are no second method, so they were not used.`);
  return order;
}

/** Errors of the iteration add up over the steps, so it gets less of the tolerance the more steps there are. */
const shareOf = ({ level }: Tolerance, order: number): number =>
  Math.min(0.03, Math.max(0.3 * level ** (1 / order), 1e-4));

/** By the embedded row where there is one, by the defect of a collocation method, and otherwise by step doubling. */
export function trialOf(method: RungeKuttaTableau, dynamics: Dynamics, asked: Tolerance, options: SolveOptions): Trial {
  const { jacobian, ...parts } = settingOf(method, dynamics, options);
  const { scheme } = parts;
  const { c, embedded } = method;
  const lower = embeddedOrder(method, dynamics);
  const isByDefect = lower === 0 && scheme.isCollocation;
  const isSuperconvergent =
    isByDefect &&
    Math.abs(method.c.reduce((sum, x, j) => sum + (method.d ?? method.b)[j] * x ** c.length, 0) * (c.length + 1) - 1) <
      1e-10;
  const p = isSuperconvergent ? c.length + 1 : usableOrder(method);
  const order = 1 + Math.min(p, isByDefect ? c.length : lower || p);
  const tolerance = order > p ? asked.forOwnError(p) : asked;
  const uncertainty = uncertaintyOf(method);
  if (uncertainty > 10 * asked.level) {
    dynamics.space.warn?.(
      `the coefficients of ${method.name} are good to ${uncertainty.toExponential(0)} only, which may limit the accuracy.`,
    );
  }
  const setting = { ...parts, tolerance, share: shareOf(tolerance, order) };
  const step = new RungeKuttaStep(setting);
  const isUndamped = jacobian && !scheme.isDamping;
  const measure = isUndamped && method.d ? smoothVelocityMeasure(setting) : plainMeasure(tolerance);
  const common = {
    order,
    jacobian,
    gauge: noiseGauge(setting),
    smoothing: isUndamped && !method.d ? smoothingOf(setting, jacobian.source) : undefined,
    isExplicit: !jacobian,
    needsSlope: explicitStages(method) === 1,
  };
  if (!isByDefect && lower === 0) {
    const half = new RungeKuttaStep(setting, 0.5);
    const divisor = 2 ** Math.min(4, jacobian ? Math.max(1, preparedOrder(method).stageOrder) : p) - 1;
    return {
      ...common,
      steps: [step, half],
      ...doubled(step.advance.bind(step), half.advance.bind(half), dynamics.size, method.d ? 2 : 1, measure, divisor),
    };
  }
  const estimate: Estimate =
    embedded && lower ? embeddedEstimate(setting, measure, embedded) : collocationEstimate(setting, measure);
  const inner = scheme.isCollocation && !method.d ? [...c.keys()].filter((i) => Math.abs(c[i] - 1) > 1e-6) : [];
  return {
    ...common,
    steps: [step],
    run: (from, h, to) => (step.advance(from, h, to) ? estimate(from, h, to, step.F) : Infinity),
    knots: (from, h) => inner.map((i) => ({ t: from.t + c[i] * h, value: step.Y[i], isStage: true })),
  };
}
