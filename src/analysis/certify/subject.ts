import type { Arithmetic, Interval, IntervalArithmetic } from '../../exact/arithmetic.js';
import { fromDouble, parseRational, type Rational } from '../../exact/rational.js';
import { largestUncertainty, shortFraction, uncertaintyOf } from '../../methods/precision.js';
import { type RungeKuttaCoefficients, type RungeKuttaTableau, rungeKuttaTableau } from '../../methods/tableau.js';
import { orderProperties } from '../order/order.js';
import type { Basis } from './certificate.js';
import { type Claim, PROVED, undecided } from './claim.js';
import { encloseRule, type GaussianRule, recognizeRule, ruleOrder } from './gaussian-rules.js';

/** The RK or RKN method, or the set of them, that a certificate speaks of. */
export interface Subject {
  /** The corrector, in the fractions that were found for it where the basis is `completed`. */
  method: RungeKuttaTableau;
  basis: Basis;
  description: string;
  order: number;
  stageOrder: number;
  orderClaim: Claim;
  rule?: GaussianRule;
  /** Whether b is the last row of A. */
  stifflyAccurate: boolean;
  enclose(numbers: IntervalArithmetic): RungeKuttaCoefficients<Interval>;
}

export const isRational = ({ basis }: Subject): boolean => basis !== 'collocation' && basis !== 'enclosure';

function converted<Value>(method: RungeKuttaTableau, convert: (text: string) => Value): RungeKuttaCoefficients<Value> {
  const { c, A, b, d } = method.exact;
  return { c: c.map(convert), A: A.map((row) => row.map(convert)), b: b.map(convert), d: d?.map(convert) };
}

export const asWritten = <Value>(
  method: RungeKuttaTableau,
  numbers: Arithmetic<Value>,
): RungeKuttaCoefficients<Value> => converted(method, (text) => numbers.of(parseRational(text)));

export const EXACT_DESCRIPTION = 'the method as given, whose coefficients are rational';
export const LITERAL_DESCRIPTION = 'the rational method whose coefficients are exactly the decimals given';

/** With `literal`, decimals are exact. Otherwise they are taken as a rounding of the method that was meant. */
export function subjectOf(method: RungeKuttaTableau, literal: boolean): Subject {
  const { A, b, c } = method.exact;
  const last = c.length - 1;
  const same = (x: string, y: string): boolean => parseRational(x).equals(parseRational(y));
  const endsAtOne = method.kind === 'rk' || same(c[last], '1');
  const stifflyAccurate = endsAtOne && b.every((x, j) => same(x, A[last][j]));
  const largest = largestUncertainty(method);
  const rule = largest > 0 && !literal ? recognizeRule(method) : undefined;
  if (rule) {
    return {
      method,
      basis: 'collocation',
      description: `the collocation method ${rule.corrector.name} with its true coefficients, which the decimals round`,
      order: ruleOrder(rule),
      stageOrder: c.length,
      orderClaim: PROVED,
      rule,
      stifflyAccurate: rule.right,
      enclose: (numbers) => encloseRule(rule, numbers),
    };
  }
  const exact = largest === 0 || literal;
  const { order, stageOrder, failedCondition } = orderProperties(method, exact ? { uncertainty: 0 } : {});
  if (exact) {
    return {
      method,
      basis: largest === 0 ? 'exact' : 'literal',
      description: largest === 0 ? EXACT_DESCRIPTION : LITERAL_DESCRIPTION,
      order,
      stageOrder,
      orderClaim: failedCondition ? PROVED : undecided('it is at least this; the next order has too many trees'),
      stifflyAccurate,
      enclose: (numbers) => asWritten(method, numbers),
    };
  }
  const uncertainty = uncertaintyOf(method);
  const fractions = converted(method, (text) => shortFraction(text, uncertainty(text)));
  if ([fractions.c, fractions.A, fractions.b, fractions.d ?? []].flat(2).every(Boolean)) {
    const meant = subjectOf(rungeKuttaTableau(method.name, fractions as RungeKuttaCoefficients<Rational>), false);
    const description = 'the method with the short fractions that the decimals round';
    if (meant.order === order) return { ...meant, basis: 'completed', description };
  }
  return {
    method,
    basis: 'enclosure',
    description:
      `every method of order ${order}${stifflyAccurate ? ', with b as the last row of A,' : ''} whose coefficients ` +
      `round to those given (each within its last digit, at most ${largest.toExponential(1)})`,
    order,
    stageOrder,
    orderClaim: undecided('the conditions hold as far as the digits tell, which proves no equality'),
    stifflyAccurate,
    enclose: (numbers) =>
      converted(method, (text) => numbers.around(parseRational(text), fromDouble(uncertainty(text)))),
  };
}
