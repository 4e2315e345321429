import type { RationalMatrix } from '../exact/matrix.js';
import { isZero, type Rational, sum, ZERO } from '../exact/rational.js';

/**
 * The lower factor L of M = LU with a unit upper triangular U, or null where a pivot vanishes.
 * With T = L the stiff limit I − T⁻¹M = I − U is nilpotent.
 */
export function croutFactor(M: RationalMatrix, round: (x: Rational) => Rational): RationalMatrix | null {
  const L = M.map((row) => row.map(() => ZERO));
  const U = M.map((row) => row.map(() => ZERO));
  const reduced = (i: number, j: number, terms: number): Rational =>
    M[i][j].sub(sum(L[i].slice(0, terms).map((x, l) => x.mul(U[l][j]))));
  for (let j = 0; j < M.length; j++) {
    for (let i = j; i < M.length; i++) L[i][j] = round(reduced(i, j, j));
    if (isZero(L[j][j])) return null;
    for (let column = j + 1; column < M.length; column++) U[j][column] = round(reduced(j, column, j).div(L[j][j]));
  }
  return L;
}
