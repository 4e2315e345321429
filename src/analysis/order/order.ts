import { checkFields } from '../../base/checks.js';
import { type Reading, UNCERTAINTY } from '../../methods/readings.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { type ReadingReport, type Weighed, weighReadings } from '../rounding/evidence.js';
import { butcherOf } from './butcher.js';
import { type FailedCondition, type OrderTrial, tryConditions } from './conditions.js';
import type { SimplifyingAssumptions } from './simplifying.js';

export interface OrderProperties {
  order: number;
  stageOrder: number;
  simplifyingAssumptions: SimplifyingAssumptions;
  /** Null where the order is only a lower bound, because the digits or the cap on trees run out first. */
  failedCondition: FailedCondition | null;
  /** How rounded coefficients were read. Absent where they are exact, or good to 30 digits. */
  reading?: ReadingReport;
}

export interface OrderOptions {
  /** The error of every coefficient that is no integer, in place of what its digits suggest. */
  uncertainty?: number;
}

/** The order conditions under each plausible reading of the coefficients. */
export const weighOrder = (method: RungeKuttaTableau, given?: number | Reading): Weighed<OrderTrial> =>
  weighReadings(method, given, (errorOf, before) => tryConditions(butcherOf(method, errorOf), before));

export function orderFigures({ trial, confirmed, report }: Weighed<OrderTrial>): OrderProperties {
  return {
    order: confirmed,
    stageOrder: Math.min(trial.assumptions.C, confirmed),
    simplifyingAssumptions: trial.assumptions,
    failedCondition: confirmed === trial.allowed ? trial.failed : null,
    ...(report && { reading: report }),
  };
}

/**
 * The order of an RK or RKN method; of the corrector, where it is iterated. It covers problems that depend on t, so
 * c need not be the row sums of A.
 */
export function orderProperties(method: RungeKuttaTableau, options: OrderOptions = {}): OrderProperties {
  checkFields('orderProperties', options, { uncertainty: UNCERTAINTY });
  return orderFigures(weighOrder(method, options.uncertainty));
}
