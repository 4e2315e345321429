import { stabilityCount } from '../../analysis/iteration/stability-count.js';
import { InputError, RunError } from '../../base/errors.js';
import { withNamedMatrix } from '../../methods/closed-forms.js';
import { formOf } from '../../methods/factorizations.js';
import { implicitBlock, inverseOfBlock } from '../../methods/implicit-block.js';
import { isOneStep } from '../../methods/predictors.js';
import { singleNewtonConstruction } from '../../methods/single-newton.js';
import { mapMatrices, type Schedule } from '../../methods/sweeps.js';
import {
  type Iteration,
  type IterationCoefficients,
  predictorOf,
  type RungeKuttaTableau,
  withIteration,
} from '../../methods/tableau.js';
import { scale } from '../../numeric/matrix.js';
import type { SolveOptions, StoppingRule } from '../options.js';
import { preparedOrder, remembered } from '../prepared.js';

/** The tableau's iteration with the options applied and the defaults filled in. */
export type Plan = Iteration & Required<Pick<Iteration, 'predictor' | 'stepValue'>>;

/** The plan's iterations, with each matrix prepared once. */
export const scheduleOf = <Form>(
  plan: Plan,
  prepare: (form: IterationCoefficients<number>) => Form,
): Schedule<Form, number> => mapMatrices(plan, (T) => prepare(formOf(plan, T)));

export const hasInvertibleBlock: (method: RungeKuttaTableau) => boolean = remembered((method) => {
  try {
    inverseOfBlock(method);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
});

const constructed = remembered((method: RungeKuttaTableau, scheme: string): IterationCoefficients<number> => {
  try {
    return (scheme === 'single-newton' ? singleNewtonConstruction(method) : withNamedMatrix(method, scheme)).iteration;
  } catch (error) {
    throw error instanceof RunError ? new InputError(error.message) : error;
  }
});

function schemeCoefficients(method: RungeKuttaTableau, scheme = 'simplified-newton'): IterationCoefficients<number> {
  const { M } = implicitBlock(method);
  if (scheme === 'simplified-newton') return { T: M };
  return scheme === 'fixed-point' ? { T: scale(M, 0) } : constructed(method, scheme);
}

export function planIteration(method: RungeKuttaTableau, options: SolveOptions): Plan {
  const { scheme } = options;
  const own = scheme ? undefined : method.iteration;
  const coefficients = own ?? schemeCoefficients(method, scheme);
  // Fixed-point iteration gains an order from the quadrature formula, and is not meant for stiff problems.
  const byQuadrature = scheme === 'fixed-point' || !hasInvertibleBlock(method);
  return {
    ...coefficients,
    type: own?.type ?? scheme ?? 'simplified-newton',
    predictor: options.predictor === 'block' ? 'last-value' : (options.predictor ?? predictorOf(method)),
    relaxation: options.relaxation ? Array.from(options.relaxation) : own?.relaxation,
    preconditioner: options.preconditioner ?? own?.preconditioner,
    stepValue: options.stepValue ?? own?.stepValue ?? (byQuadrature ? 'quadrature' : 'stages'),
  };
}

const leastStable = remembered(
  (method: RungeKuttaTableau, plan: Plan) => stabilityCount(withIteration(method, plan)).m0,
);

export function completeRule(method: RungeKuttaTableau, plan: Plan, rule: StoppingRule): Required<StoppingRule> {
  const stableCount = (): number => {
    if (!isOneStep(plan.predictor)) return 1;
    const m0 = leastStable(method, plan);
    if (m0 !== null) return m0;
    throw new InputError(
      `${method.name} is not stable from any number of iterations on, so the stopping rule needs a least number.`,
    );
  };
  return {
    constant: rule.constant ?? 0.01,
    order: rule.order ?? preparedOrder(method).order,
    least: rule.least ?? stableCount(),
  };
}
