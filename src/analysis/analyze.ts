import { checkFields, must } from '../base/checks.js';
import { InputError } from '../base/errors.js';
import { unknownName } from '../base/suggest.js';
import { isOneStep, ONE_STEP_PREDICTORS, type Predictor } from '../methods/predictors.js';
import { isIterated, type RungeKuttaTableau, type Tableau, withPredictor } from '../methods/tableau.js';
import { type BlockProperties, blockProperties } from './block/properties.js';
import { searchedRestriction } from './iteration/domain.js';
import { type IterationOptions, type IterationProperties, iterationProperties } from './iteration/properties.js';
import { type OrderProperties, orderProperties } from './order/order.js';
import { secondOrderRates } from './preconditioning/second-order.js';
import { judgingRounding } from './rounding/verdicts.js';
import {
  type EpsilonBound,
  epsilonBound,
  hasStabilityAnalysis,
  nystromStability,
  type RungeKuttaStability,
  rungeKuttaStability,
} from './stability/rk-stability.js';

/** The exact limits of a larger iteration matrix would take minutes. */
export const MAX_ITERATION_SIZE = 16;

export interface AnalyzeOptions extends IterationOptions {
  /** In place of the method's own. */
  predictor?: Predictor;
}

/** The figures that apply to a method. Order and stability of an iterated method are those of its corrector. */
export interface Properties
  extends Partial<IterationProperties>,
    Partial<RungeKuttaStability>,
    Partial<Omit<OrderProperties & BlockProperties, 'order' | 'stageOrder'>> {
  order: number;
  stageOrder: number;
  /** For an RKN method with a finite stability boundary: the preconditioning that lifts it. */
  epsilonBound?: EpsilonBound;
  /** Present where the rounding of decimals decides about stability, and says how it was taken. */
  rounding?: string;
  /** Which figures are left out, and why. */
  omitted?: string[];
}

/** Figures come in groups, and one figure of a group tells that all of it is there. */
export const hasGroup = <Group>(p: Properties, key: keyof Group & keyof Properties): p is Properties & Group =>
  p[key] !== undefined;

function stabilityOf(method: RungeKuttaTableau, order: number): Partial<Properties> {
  if (method.kind === 'rk') return rungeKuttaStability(method);
  const stability = nystromStability(method);
  const isBounded = stability.stabilityBoundary > 0 && stability.stabilityBoundary < Infinity;
  return {
    ...stability,
    ...(isBounded && order > 0 && { epsilonBound: epsilonBound(order, stability.stabilityBoundary) }),
  };
}

const COUNT = must('a whole number from 1 to 30', (x) => Number.isInteger(x) && Number(x) >= 1 && Number(x) <= 30);
const NUMBER = must('a number', (x) => typeof x === 'number');
const OPTION_CHECKS = { predictor: () => undefined, iterations: COUNT, maxZ: NUMBER, sector: NUMBER };

function checkOptions(method: Tableau, options: AnalyzeOptions): void {
  checkFields('The options of analyze', options, OPTION_CHECKS);
  const [given] = Object.entries(options).find(([, value]) => value !== undefined) ?? [];
  if (given && !isIterated(method)) {
    throw new InputError(`"${given}" applies to an iteration, and ${method.name} has no iteration matrix.`);
  }
  if (options.predictor !== undefined && !isOneStep(options.predictor)) {
    throw new InputError(unknownName('predictor', String(options.predictor), ONE_STEP_PREDICTORS));
  }
}

/**
 * Every figure that applies to a method, computed from its coefficients. Without `maxZ` or `sector`, z is restricted
 * as it was in the search that found the method.
 */
export function analyze(method: Tableau, given: AnalyzeOptions = {}): Properties {
  checkOptions(method, given);
  const { predictor, iterations, maxZ, sector } = given;
  const options = { iterations, ...((maxZ ?? sector) === undefined ? searchedRestriction(method) : { maxZ, sector }) };
  if (method.kind === 'block') return judgingRounding(method, blockProperties);
  const properties: Properties = orderProperties(method);
  const omitted: string[] = [];
  if (isIterated(method)) {
    const chosen = predictor ? withPredictor(method, predictor) : method;
    const preconditioner = method.iteration.preconditioner?.type;
    if (method.iteration.T.length > MAX_ITERATION_SIZE) {
      omitted.push(`the iteration, which is analysed up to ${MAX_ITERATION_SIZE} implicit stages`);
    } else if (preconditioner === 'second-order') {
      Object.assign(properties, secondOrderRates(method));
      omitted.push('the other figures of the iteration, which would not take its preconditioner into account');
    } else if (preconditioner && preconditioner !== 'epsilon') {
      omitted.push('the iteration, whose rate depends on the Jacobian: see "odesmith precondition"');
    } else Object.assign(properties, iterationProperties(chosen, properties.order, options));
  }
  if (hasStabilityAnalysis(method))
    Object.assign(
      properties,
      judgingRounding(method, (taken) => stabilityOf(taken, properties.order)),
    );
  else omitted.push('stability, which is analysed up to 20 stages, or 48 with a lower triangular A');
  return omitted.length > 0 ? { ...properties, omitted } : properties;
}
