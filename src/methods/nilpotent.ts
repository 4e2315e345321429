import * as exact from '../exact/matrix.js';
import { nilpotencyResiduals } from '../exact/nilpotency.js';
import { fromDouble, parseRational, type Rational, roundToDigits } from '../exact/rational.js';
import { apply, type Matrix, maxAbs, multiply, solveVector, transpose } from '../numeric/matrix.js';
import { membersOf, minorSums, principalMinors } from '../numeric/minors.js';
import type { MultilinearSystem } from '../numeric/multilinear.js';
import { shortOrDecimal } from './digits.js';
import { exactImplicitBlock } from './implicit-block.js';
import { binomial } from './nodes.js';
import { decimalText, type IteratedTableau, parseMatrix } from './tableau.js';

/** Where the error matrix is to be nilpotent: I − T⁻¹M as z → ∞, or M − T as z → 0. */
export type Limit = 'stiff' | 'nonstiff';

const MAX_REFINEMENTS = 14;

/** In the unknowns 1/δᵢ: the elementary symmetric functions of the eigenvalues of D⁻¹M are those of 1, …, 1. */
export function stiffSystem(M: Matrix): MultilinearSystem {
  const k = M.length;
  const minors = principalMinors(M);
  const sizes = minors.map((_, S) => membersOf(S, k).length);
  return M.map((_, j) => minors.map((x, S) => (S === 0 ? -Number(binomial(k, j + 1)) : sizes[S] === j + 1 ? x : 0)));
}

/** In the unknowns δᵢ: det(uI − M + D) = uᵏ. */
export function nonstiffSystem(M: Matrix): MultilinearSystem {
  const sums = minorSums(M);
  const sizes = sums.map((_, U) => membersOf(U, M.length).length);
  return M.map((_, j) => sums.map((_, U) => sums[sums.length - 1 - U][j + 1 - sizes[U]] ?? 0));
}

/** The characteristic polynomial of the limit, without its leading coefficient. */
function residualsOf(method: IteratedTableau, M: exact.RationalMatrix, limit: Limit): number[] {
  const T = parseMatrix(method.exact.iteration.T);
  const size = fromDouble(maxAbs(method.iteration.T.flat()));
  const quotient = limit === 'stiff' && exact.solve(T, M);
  if (quotient === null) return M.map(() => Number.NaN);
  const Z = quotient
    ? exact.subtract(exact.identity(M.length), quotient)
    : exact.scale(exact.subtract(M, T), size.inverse());
  return nilpotencyResiduals(Z.map((row) => row.map((x) => roundToDigits(x, 60))));
}

/** The shortest move that cancels the residuals to first order. `columns` are their derivatives by each unknown. */
export function leastMove(columns: Matrix, residuals: number[]): number[] | null {
  if (columns.length === residuals.length) return solveVector(transpose(columns), residuals);
  const weights = solveVector(multiply(transpose(columns), columns), residuals);
  return weights && apply(columns, weights);
}

/**
 * Corrects coefficients that make the limit nilpotent in doubles, so that they do so to 40 digits. Short fractions
 * are recognised. The residuals are exact, and the Jacobian need not be. Undefined where they do not vanish.
 */
export function refineNilpotent(
  entries: number[],
  build: (texts: string[]) => IteratedTableau,
  limit: Limit = 'stiff',
): IteratedTableau | undefined {
  let values = entries.map((x) => parseRational(String(x)));
  const { M } = exactImplicitBlock(build(entries.map(String)));
  const residualsAt = (at: Rational[]): number[] => residualsOf(build(at.map(decimalText)), M, limit);
  const moved = (i: number, share: number): Rational => values[i].sub(fromDouble(share * entries[i]));
  let residuals = residualsAt(values);
  const columns = values.map((_, i) =>
    residualsAt(values.with(i, moved(i, -1e-14))).map((x, j) => (x - residuals[j]) / 1e-14),
  );
  for (let step = 0; step < MAX_REFINEMENTS && maxAbs(residuals) > 0; step++) {
    const move = leastMove(columns, residuals);
    if (!move || !(maxAbs(move) < 1e-2)) break;
    values = values.map((_, i) => moved(i, move[i]));
    const before = maxAbs(residuals);
    residuals = residualsAt(values);
    if (!(maxAbs(residuals) < 0.1 * before)) break;
  }
  if (!(maxAbs(residuals) < 1e-27)) return undefined;
  return build(values.map((x) => shortOrDecimal(x, 32)));
}
