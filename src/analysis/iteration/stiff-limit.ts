import * as exact from '../../exact/matrix.js';
import { nilpotencyResidual, radiusOrZero } from '../../exact/nilpotency.js';
import { withoutRoots } from '../../exact/rational.js';
import { exactImplicitBlock } from '../../methods/implicit-block.js';
import { coefficientTexts, isDecimal } from '../../methods/precision.js';
import { type IteratedTableau, parseMatrix } from '../../methods/tableau.js';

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
  const decimals = [coefficientTexts(method), method.exact.iteration.T.flat()].map((texts) =>
    texts.map(withoutRoots).filter(isDecimal),
  );
  const floors = decimals.map((texts) => (texts.length === 0 ? 0 : texts.some((x) => x.length > 36) ? 1e-26 : 1e-12));
  return Math.max(...floors);
}

export function stiffLimit(method: IteratedTableau): StiffLimit {
  const Z = stiffLimitMatrix(method);
  if (!Z) return { rhoInfinity: Infinity, nilpotencyResidual: Infinity };
  return { rhoInfinity: radiusOrZero(Z, roundingFloor(method)), nilpotencyResidual: nilpotencyResidual(Z) };
}
