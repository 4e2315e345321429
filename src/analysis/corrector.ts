import { WorkLimit } from '../exact/budget.js';
import { namedCorrector } from '../methods/corrector.js';
import { type ErrorOf, largestError } from '../methods/precision.js';
import { embeddedMethod, type RungeKuttaTableau } from '../methods/tableau.js';
import { recognizeRule } from './certify/named-rules.js';
import type { OrderTrial } from './order/conditions.js';
import { embeddedFigures, type OrderOptions, type OrderProperties, orderFigures, weighOrder } from './order/order.js';
import { COARSE, type Weighed } from './rounding/evidence.js';
import { orderRemarks } from './rounding/remarks.js';
import { judgeStability, rankOf, type Stability } from './rounding/verdicts.js';
import {
  type EpsilonBound,
  epsilonBound,
  hasStabilityAnalysis,
  nystromStability,
  rungeKuttaStability,
  STABILITY_LIMIT,
} from './stability/rk-stability.js';
import { begin, pastCap, type WorkOptions } from './work.js';

/** Order and stability of an RK or RKN method, and of its embedded weights. */
export interface CorrectorProperties extends OrderProperties, Stability {
  /** For an RKN method with a finite stability boundary: the preconditioning that lifts it. */
  epsilonBound?: EpsilonBound;
  embeddedAStable?: boolean;
  embeddedLStable?: boolean;
  embeddedRInfinity?: number;
  embeddedStabilityBoundary?: number;
}

/** Figures, with what is said about their rounding and which of them are left out. */
export interface Findings<Figures> {
  figures: Figures;
  remarks: string[];
  omitted: string[];
}

function ownStability(
  method: RungeKuttaTableau,
  weighed: Weighed<OrderTrial>,
  part: string,
  work: WorkOptions,
): Findings<Stability> {
  if (!hasStabilityAnalysis(method))
    return { figures: {}, remarks: [], omitted: [`${part}, which ${STABILITY_LIMIT}`] };
  const budget = begin(part, work);
  const under = (errorOf: ErrorOf, order = weighed.confirmed): Stability =>
    (method.kind === 'rk' ? rungeKuttaStability : nystromStability)(method, { errorOf, order, budget });
  try {
    return { ...judgeStability(method, weighed, under), omitted: [] };
  } catch (error) {
    if (!(error instanceof WorkLimit)) throw error;
    return { figures: {}, remarks: [], omitted: [pastCap(part, work)] };
  }
}

/** With few digits, a method that they identify decides the verdicts, as it does in a certificate. */
function stabilityOf(
  method: RungeKuttaTableau,
  weighed: Weighed<OrderTrial>,
  part: string,
  work: WorkOptions,
): Findings<Stability> {
  const own = ownStability(method, weighed, part, work);
  const [{ errorOf }] = weighed.readings;
  const rule = own.omitted.length === 0 && largestError(method, errorOf) > COARSE && recognizeRule(method, errorOf);
  if (!rule) return own;
  const named = namedCorrector(rule.name, method.kind === 'rkn' ? 2 : 1);
  const meant = ownStability(named, weighOrder(named), part, work);
  if (meant.omitted.length > 0 || rankOf(meant.figures) === rankOf(own.figures)) return own;
  return { ...meant, remarks: [`stability is that of ${rule.name}, which the decimals round`] };
}

function embeddedFindings(
  method: RungeKuttaTableau,
  options: OrderOptions & WorkOptions,
): Findings<Partial<CorrectorProperties>> {
  const embedded = embeddedMethod(method);
  if (!embedded) return { figures: {}, remarks: [], omitted: [] };
  const weighed = weighOrder(embedded, options.uncertainty, begin('the embedded order', options));
  const { figures: found, remarks, omitted } = stabilityOf(embedded, weighed, 'the embedded stability', options);
  return {
    figures: {
      ...embeddedFigures(weighed),
      ...(found.aStable !== undefined && {
        embeddedAStable: found.aStable,
        ...(found.lStable !== undefined && { embeddedLStable: found.lStable }),
        embeddedRInfinity: found.rInfinity,
        embeddedStabilityBoundary: found.stabilityBoundary,
      }),
    },
    remarks: [...orderRemarks(weighed.report, 'embedded order'), ...remarks.map((text) => `embedded: ${text}`)],
    omitted: [...orderOmitted(weighed, 'the embedded order', options), ...omitted],
  };
}

const orderOmitted = ({ trial }: Weighed<OrderTrial>, part: string, work: WorkOptions): string[] =>
  trial.failed
    ? []
    : [
        trial.isPastCap
          ? pastCap(`${part} above ${trial.allowed}`, work)
          : `${part} above ${trial.allowed}, whose trees are too many`,
      ];

export function correctorFindings(
  method: RungeKuttaTableau,
  options: OrderOptions & WorkOptions,
): Findings<CorrectorProperties> {
  const weighed = weighOrder(method, options.uncertainty, begin('the order', options));
  const order = weighed.confirmed;
  const { figures, remarks, omitted } = stabilityOf(method, weighed, 'stability', options);
  const { stabilityBoundary: boundary = 0 } = figures;
  const isBounded = method.kind === 'rkn' && boundary > 0 && boundary < Infinity && order > 0;
  const delicate = method.kind === 'rk' ? (['imaginaryBoundary'] as const) : (['dispersion', 'dissipation'] as const);
  const unsettled =
    figures.aStable === undefined || order === 0 ? [] : delicate.filter((name) => figures[name] === undefined);
  const embedded = embeddedFindings(method, options);
  return {
    figures: {
      ...orderFigures(weighed),
      ...figures,
      ...(isBounded && { epsilonBound: epsilonBound(order, boundary) }),
      ...embedded.figures,
    },
    remarks: [...orderRemarks(weighed.report, 'order'), ...remarks, ...embedded.remarks],
    omitted: [
      ...orderOmitted(weighed, 'the order', options),
      ...omitted,
      ...unsettled.map((name) => `the ${name.replace('Boundary', ' boundary')}, which the digits do not settle`),
      ...embedded.omitted,
    ],
  };
}
