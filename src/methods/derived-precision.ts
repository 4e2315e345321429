import { formatDecimal, formatFraction, type Rational, toDouble } from '../exact/rational.js';
import { largestUncertainty } from './precision.js';
import { type RungeKuttaTableau, STORED_DIGITS } from './tableau.js';
import { toWorkingPrecision } from './working-precision.js';

/** How to carry and write values that are derived from a corrector's coefficients. */
export interface DerivedPrecision {
  round(x: Rational): Rational;
  text(x: Rational): string;
}

/** Exact for a rational corrector, unless the derivation itself is `irrational`; otherwise 40 digits. */
export function derivedPrecision(corrector: RungeKuttaTableau, irrational = false): DerivedPrecision {
  if (!irrational && largestUncertainty(corrector) === 0) return { round: (x) => x, text: formatFraction };
  const text = (x: Rational): string => {
    if (x.d < 10n ** 9n) return formatFraction(x);
    return Math.abs(toDouble(x)) < 1e-34 ? '0' : formatDecimal(x, STORED_DIGITS);
  };
  return { round: toWorkingPrecision, text };
}
