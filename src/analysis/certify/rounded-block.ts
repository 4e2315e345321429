import * as exact from '../../exact/matrix.js';
import { formatFraction, isZero, ONE, type Rational, toDouble, ZERO } from '../../exact/rational.js';
import { largestUncertainty, uncertaintyOf } from '../../methods/precision.js';
import { type BlockTableau, blockTableau, parseVector } from '../../methods/tableau.js';

/** The order conditions are ill-conditioned, so meeting them may move an entry by more than its rounding. */
const LARGEST_MOVE = 1000;

/** Row j holds what each entry of a row of [A B D] adds to the order condition Cⱼ. */
function conditionRows(c: Rational[], stageOrder: number): Rational[][] {
  const power = (x: Rational, j: number): Rational => (j === 0 ? ONE : x.pow(j));
  const slope = (x: Rational, j: number): Rational => (j === 0 ? ZERO : power(x, j - 1).mul(j));
  const before = c.map((x) => x.sub(1));
  return Array.from({ length: stageOrder + 1 }, (_, j) => [
    ...before.map((x) => power(x, j)),
    ...before.map((x) => slope(x, j)),
    ...c.map((x) => slope(x, j)),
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

/**
 * The rational method with this stage order that is nearest to a block method given in decimals. Only rounded entries
 * of A, B and D move. Null where no method near it has that stage order with this c.
 */
export function completeBlock(method: BlockTableau, stageOrder: number): { method: BlockTableau; move: number } | null {
  const uncertainty = uncertaintyOf(method);
  const { A, B, D } = method.exact;
  const c = parseVector(method.exact.c);
  const G = conditionRows(c, stageOrder);
  const rows: string[][] = [];
  let move = 0;
  for (const [i, node] of c.entries()) {
    const texts = [...A[i], ...B[i], ...D[i]];
    const values = parseVector(texts);
    const change = leastSolution(
      G.map((row) => row.map((x, l) => (uncertainty(texts[l]) > 0 ? x : ZERO))),
      G.map((row, j) => (j === 0 ? ONE : node.pow(j)).sub(exact.dot(row, values))),
    );
    if (!change) return null;
    move = Math.max(move, ...change.map((x) => Math.abs(toDouble(x))));
    rows.push(values.map((x, l) => formatFraction(x.add(change[l]))));
  }
  if (!(move <= LARGEST_MOVE * largestUncertainty(method))) return null;
  const part = (index: number): string[][] => rows.map((row) => row.slice(index * c.length, (index + 1) * c.length));
  return { method: blockTableau(method.name, { c, A: part(0), B: part(1), D: part(2) }), move };
}
