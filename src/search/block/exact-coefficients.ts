import { apply, determinant, diagonal, dot, solve, solveVector, transpose } from '../../exact/matrix.js';
import { isZero, ONE, type Rational, rational, toDouble, ZERO } from '../../exact/rational.js';
import { defect, monomialData, monomialTargets, type RationalBlock } from '../../methods/block-conditions.js';
import { freeColumns, needsNilpotent, rowLength, type Variant } from './request.js';

/** What is chosen freely: the points, the diagonal, and the entries of each row of [A B] after the first q + 1. */
export interface FreeChoice {
  c: Rational[];
  d: Rational[];
  free: Rational[][];
}

export const roundedTo = (x: number, decimals: number): Rational =>
  rational(BigInt(x.toFixed(decimals).replace('.', '')), 10n ** BigInt(decimals));

const addMultiple = (u: Rational[], factor: Rational, v: Rational[]): Rational[] =>
  u.map((x, l) => x.add(factor.mul(v[l])));

/** The rows of [A B] that meet the order conditions, and for each free column the change that keeps them met. */
function solveRows(variant: Variant, { c, d, free }: FreeChoice): { rows: Rational[][]; changes: Rational[][] } | null {
  const k = variant.size;
  const length = rowLength(variant);
  const fixed = Math.min(variant.stageOrder + 1, length);
  const data = Array.from({ length: fixed }, (_, j) => monomialData(c, j).slice(0, length));
  const solution = solve(
    data.map((row) => row.slice(0, fixed)),
    data.map((row, j) => [...monomialTargets(c, diagonal(d), j), ...row.slice(fixed).map((x) => x.neg())]),
  );
  if (!solution) return null;
  const columns = transpose(solution).map((column, at) =>
    Array.from({ length: 2 * k }, (_, l) => column[l] ?? (l - fixed === at - k ? ONE : ZERO)),
  );
  const changes = columns.slice(k);
  const withFree = (row: Rational[], i: number): Rational[] =>
    changes.reduce((total, change, f) => addMultiple(total, free[i][f], change), row);
  return { rows: columns.slice(0, k).map(withFree), changes };
}

const blockOf = (c: Rational[], d: Rational[], rows: Rational[][]): RationalBlock => ({
  c,
  A: rows.map((row) => row.slice(0, c.length)),
  B: rows.map((row) => row.slice(c.length)),
  D: diagonal(d),
});

/** It vanishes where w·C = 0 at stage order + 1, and is affine along any change of rank one. */
function gainDeterminant(block: RationalBlock, stageOrder: number): Rational {
  const leading = defect(block, stageOrder + 1);
  return determinant(block.A.map((row, i) => [...row.map((x, j) => (i === j ? x.sub(ONE) : x)).slice(1), leading[i]]));
}

/** The zero of the affine function with these values at 0 and 1. */
const zeroOf = (at0: Rational, at1: Rational): Rational | null => (at0.equals(at1) ? null : at0.div(at0.sub(at1)));

/** Where no entry is free, the remaining conditions fall on D: on every dᵢ, or for the gain of an order on the last. */
function solveDiagonal(variant: Variant, choice: FreeChoice): Rational[] | null {
  const { stageOrder, size } = variant;
  const isSolved = (i: number): boolean => freeColumns(variant) < 0 || i === size - 1;
  const [at0, at1] = [ZERO, ONE].map((value) => {
    const d = choice.d.map((x, i) => (isSolved(i) ? value : x));
    const solved = solveRows(variant, { ...choice, d });
    if (!solved) return null;
    const block = blockOf(choice.c, d, solved.rows);
    return freeColumns(variant) < 0 ? defect(block, stageOrder) : d.fill(gainDeterminant(block, stageOrder));
  });
  if (!at0 || !at1) return null;
  const d = choice.d.map((x, i) => (isSolved(i) ? zeroOf(at0[i], at1[i]) : x));
  return d.every((x) => x !== null) ? d : null;
}

/**
 * The rational method with these free coefficients that meets every equation of the variant exactly. The linear
 * side conditions move a few of them, by about their rounding error. Null where an equation is singular.
 */
export function complete(variant: Variant, choice: FreeChoice): RationalBlock | null {
  const { size: k, stageOrder } = variant;
  const gains = variant.order > stageOrder;
  const { c } = choice;
  const d = freeColumns(variant) < (gains ? 1 : 0) ? solveDiagonal(variant, choice) : choice.d;
  const solved = d && !d.some(isZero) && solveRows(variant, { ...choice, d });
  if (!d || !solved) return null;
  const { changes } = solved;
  let { rows } = solved;
  const changed = (column: Rational[], change: Rational[], amount: Rational): Rational[][] =>
    rows.map((row, i) => addMultiple(row, amount.mul(column[i]), change));
  let moves = changes.flatMap((change) => diagonal(c.map(() => ONE)).map((column) => ({ column, change })));

  if (needsNilpotent(variant)) {
    // Ackermann's formula, as in the kernel.
    const last = changes[changes.length - 1];
    const N = rows.map((row, i) => row.slice(k).map((x) => x.div(d[i])));
    const observed = [last.slice(k)];
    while (observed.length < k) observed.push(apply(transpose(N), observed[observed.length - 1]));
    let kernel = solveVector(
      observed,
      c.map((_, i) => (i === k - 1 ? ONE : ZERO)),
    );
    if (!kernel) return null;
    for (let power = 1; power < k; power++) kernel = apply(N, kernel);
    const timesD = (v: Rational[]): Rational[] => v.map((x, i) => x.mul(d[i]));
    rows = changed(timesD(apply(N, kernel)), last, ONE.neg());
    moves = changes.slice(0, -1).map((change) => ({
      column: timesD(kernel),
      change: addMultiple(change, dot(change.slice(k), kernel).neg(), last),
    }));
  }

  if (gains && changes.length > 0) {
    const gain = (candidate: Rational[][]): Rational => gainDeterminant(blockOf(c, d, candidate), stageOrder);
    const largest = (v: Rational[]): number => Math.max(...v.map((x) => Math.abs(toDouble(x))));
    const here = gain(rows);
    const options = moves.flatMap(({ column, change }) => {
      const amount = zeroOf(here, gain(changed(column, change, ONE)));
      return amount ? [{ column, change, amount, size: largest([amount]) * largest(column) * largest(change) }] : [];
    });
    const [least] = options.sort((p, q) => p.size - q.size);
    if (!least) return null;
    rows = changed(least.column, least.change, least.amount);
  }
  return blockOf(c, d, rows);
}
