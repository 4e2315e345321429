import { determinant, type Matrix } from './matrix.js';

/** The members of a subset of 0 … k − 1 that is given as a bit mask. */
export const membersOf = (subset: number, k: number): number[] =>
  Array.from({ length: k }, (_, i) => i).filter((i) => subset & (1 << i));

/** The principal minor of M on each subset of its rows. */
export const principalMinors = (M: Matrix): number[] =>
  Array.from({ length: 1 << M.length }, (_, subset) => {
    const rows = membersOf(subset, M.length);
    return subset === 0 ? 1 : determinant(rows.map((i) => rows.map((j) => M[i][j])));
  });

/** For each subset S, det(uI − M restricted to S), highest power first: the signed sums of the minors within S. */
export function minorSums(M: Matrix): Float64Array[] {
  const k = M.length;
  const sums = principalMinors(M).map((minor, S) => {
    const row = new Float64Array(k + 1);
    const size = membersOf(S, k).length;
    row[size] = size % 2 ? -minor : minor;
    return row;
  });
  for (let bit = 1; bit < 1 << k; bit *= 2) {
    for (let S = bit; S < 1 << k; S = (S + 1) | bit) for (let n = 0; n <= k; n++) sums[S][n] += sums[S ^ bit][n];
  }
  return sums;
}
