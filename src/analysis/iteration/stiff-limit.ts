import * as exact from '../../exact/matrix.js';
import { toDouble } from '../../exact/rational.js';
import { preciseSpectralRadius } from '../../exact/spectral-radius.js';
import { exactImplicitBlock } from '../../methods/implicit-block.js';
import { coefficientTexts, isDecimal } from '../../methods/precision.js';
import { type IteratedTableau, parseMatrix } from '../../methods/tableau.js';
import { maxAbs } from '../../numeric/matrix.js';

export interface StiffLimit {
  /** ρ(I − T⁻¹M); 0 where that matrix is nilpotent as far as the digits of T and M tell. */
  rhoInfinity: number;
  /** The largest coefficient of its characteristic polynomial but the leading one. */
  nilpotencyResidual: number;
}

/** Z(∞) = I − T⁻¹M, exactly; null where T is singular. */
export function stiffLimitMatrix(
  method: IteratedTableau,
  T: string[][] = method.exact.iteration.T,
): exact.RationalMatrix | null {
  const { M } = exactImplicitBlock(method);
  const quotient = exact.solve(parseMatrix(T), M);
  return quotient && exact.subtract(exact.identity(M.length), quotient);
}

/** What rounding the entries to their digits can leave in a quantity that should vanish. */
export function roundingFloor(method: IteratedTableau): number {
  const decimals = [coefficientTexts(method), method.exact.iteration.T.flat()].map((texts) => texts.filter(isDecimal));
  const floors = decimals.map((texts) => (texts.length === 0 ? 0 : texts.some((x) => x.length > 36) ? 1e-26 : 1e-12));
  return Math.max(...floors);
}

/**
 * Rounding a nilpotent matrix by ε moves its eigenvalues by ε^(1/k), so no eigenvalue routine can recognise one.
 * The exact characteristic polynomial decides instead.
 */
export function stiffLimit(method: IteratedTableau): StiffLimit {
  const Z = stiffLimitMatrix(method);
  if (!Z) return { rhoInfinity: Infinity, nilpotencyResidual: Infinity };
  const nilpotencyResidual = maxAbs(exact.characteristicPolynomial(Z).slice(0, -1).map(toDouble));
  const rhoInfinity = nilpotencyResidual <= roundingFloor(method) ? 0 : preciseSpectralRadius(Z);
  return { rhoInfinity, nilpotencyResidual };
}
