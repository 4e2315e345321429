import { largestUncertainty } from '../../methods/precision.js';
import type { Tableau } from '../../methods/tableau.js';

/** An instability or a shift of the factors up to this is put down to rounding, if rounding can explain it. */
const FORGIVEN = 1e-5;
/** Coefficients that are known this well need no second look. */
const FINE = 1e-30;
/** These follow the tolerance of the digits in any case. */
const ORDER_FIELDS = ['order', 'stageOrder', 'errorVector', 'stageErrorVector', 'errorConstant', 'error'];

interface Stability {
  aStable?: boolean;
  gamma?: number;
  rInfinity?: number;
  factorsAtZero?: number[];
}

/**
 * Stability figures that give decimals the benefit of their rounding, unless that hides a real difference. The bound
 * on the effect of a few digits can be so wide that it would pass an unstable method.
 */
export function judgingRounding<Method extends Tableau, Figures extends Stability>(
  method: Method,
  compute: (method: Method) => Figures,
): Figures & { rounding?: string } {
  const lenient = compute(method);
  if (largestUncertainty(method) <= FINE || !(lenient.aStable || method.kind === 'block')) return lenient;
  const typed = compute({ ...method, uncertainty: 0 });
  const shifts = (lenient.factorsAtZero ?? []).map((x, i) => Math.abs(x - (typed.factorsAtZero?.[i] ?? x)));
  const isLenient = lenient.aStable && !typed.aStable;
  const excess = typed.gamma ?? Math.abs(typed.rInfinity ?? 0) - 1;
  if ((isLenient && excess > FORGIVEN) || shifts.some((shift) => shift > 100 * FORGIVEN)) {
    const order = Object.fromEntries(Object.entries(lenient).filter(([key]) => ORDER_FIELDS.includes(key)));
    const rounding = 'stability is that of the coefficients as typed; with more digits it may differ';
    return { ...typed, ...order, rounding };
  }
  return isLenient ? { ...lenient, rounding: 'A-stable only to within the rounding of the coefficients' } : lenient;
}
