import * as exact from '../../exact/matrix.js';
import { isZero, ONE, type Rational, toDouble, ZERO } from '../../exact/rational.js';
import { monomialData } from '../../methods/block-conditions.js';
import { type ErrorOf, largestError, shortFraction } from '../../methods/precision.js';
import { type BlockTableau, blockTableau, parseVector } from '../../methods/tableau.js';
import { maxAbs } from '../../numeric/matrix.js';

/** The order conditions are ill-conditioned, so meeting them may move an entry by more than its rounding. */
const LARGEST_MOVE = 1000;

/** Row j holds what each entry of a row of [A B D] adds to the order condition Cⱼ. */
function conditionRows(c: Rational[], stageOrder: number): Rational[][] {
  const next = c.map((x) => x.add(1));
  return Array.from({ length: stageOrder + 1 }, (_, j) => [
    ...monomialData(c, j),
    ...monomialData(next, j).slice(c.length),
  ]);
}

/** The shortest x with Gx = wanted, or null if there is none. */
function leastSolution(G: Rational[][], wanted: Rational[]): Rational[] | null {
  const gram = (rows: number[]): Rational[][] => rows.map((i) => rows.map((j) => exact.dot(G[i], G[j])));
  const kept: number[] = [];
  for (const i of G.keys()) if (!isZero(exact.determinant(gram([...kept, i])))) kept.push(i);
  const rights = kept.map((i) => wanted[i]);
  const weights = kept.length > 0 ? (exact.solveVector(gram(kept), rights) as Rational[]) : [];
  const x = G[0].map((_, l) => weights.reduce((sum, weight, at) => sum.add(weight.mul(G[kept[at]][l])), ZERO));
  return G.every((row, i) => exact.dot(row, x).equals(wanted[i])) ? x : null;
}

/** The rows of [A B D] from `start`, with the entries that are not `fixed` moved as little as the conditions allow. */
function completedRows(
  c: Rational[],
  start: Rational[][],
  fixed: boolean[][],
  stageOrder: number,
): Rational[][] | null {
  const G = conditionRows(c, stageOrder);
  const rows: Rational[][] = [];
  for (const [i, values] of start.entries()) {
    const change = leastSolution(
      G.map((row) => row.map((x, l) => (fixed[i][l] ? ZERO : x))),
      G.map((row, j) => (j === 0 ? ONE : c[i].pow(j)).sub(exact.dot(row, values))),
    );
    if (!change) return null;
    rows.push(values.map((x, l) => x.add(change[l])));
  }
  return rows;
}

/**
 * A rational method of this stage order that the decimals of a block method round, with the largest change of an
 * entry. Decimals become short fractions where one fits, and then the rounded entries of A, B and D move as little
 * as they can. Null where no method near it has that stage order with this c.
 */
export function completeBlock(
  method: BlockTableau,
  stageOrder: number,
  uncertainty: ErrorOf,
): { method: BlockTableau; move: number } | null {
  const { A, B, D } = method.exact;
  const texts = [method.exact.c, ...A.map((row, i) => [...row, ...B[i], ...D[i]])];
  const given = texts.map(parseVector);
  const short = texts.map((row) => row.map((text) => shortFraction(text, uncertainty(text))));
  const [c, ...start] = short.map((row, i) => row.map((x, l) => x ?? given[i][l]));
  const fixed = texts.slice(1).map((row) => row.map((text) => uncertainty(text) === 0));
  const rows = completedRows(c, start, fixed, stageOrder);
  if (!rows) return null;
  const move = maxAbs(
    exact
      .subtract([c, ...rows], given)
      .flat()
      .map(toDouble),
  );
  if (!(move <= LARGEST_MOVE * largestError(method, uncertainty))) return null;
  const part = (index: number): Rational[][] => rows.map((row) => row.slice(index * c.length, (index + 1) * c.length));
  return { method: blockTableau(method.name, { c, A: part(0), B: part(1), D: part(2) }), move };
}
