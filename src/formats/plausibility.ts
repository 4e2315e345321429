import { uncertaintyOf } from '../methods/precision.js';
import type { BlockTableau, RungeKuttaTableau, Tableau } from '../methods/tableau.js';
import { dot, infinityNorm, isLowerTriangular, type Matrix, transpose } from '../numeric/matrix.js';

export const total = (row: readonly number[]): number => row.reduce((sum, x) => sum + x, 0);
const shown = (x: number): string => String(Number(x.toPrecision(12)));

/** The first row whose sum misses its target by more than the digits allow, or −1. */
type RowCheck = (rows: Matrix, targets: number[]) => number;

function rowCheck(method: Tableau): RowCheck {
  const { c, A } = method.exact;
  const weights = method.kind === 'block' ? [] : [method.exact.b, method.exact.d ?? []];
  const error = [c, A, weights]
    .flat(2)
    .map(uncertaintyOf(method))
    .reduce((p, q) => Math.max(p, q));
  return (rows, targets) =>
    rows.findIndex((row, i) => {
      const slack = (row.length + 1) * (error + 2 * Number.EPSILON * infinityNorm([row]));
      return !(Math.abs(total(row) - targets[i]) <= slack);
    });
}

function matrixDoubts({ kind, A, b, c }: RungeKuttaTableau, hasNodes: boolean, misses: RowCheck): string[] {
  const columns = transpose(A);
  const targets = kind === 'rk' ? c : c.map((x) => (x * x) / 2);
  const row = hasNodes ? misses(A, targets) : -1;
  if (row >= 0 && misses(columns, targets) < 0) {
    return [`A looks transposed: its columns sum to ${kind === 'rk' ? 'c' : 'c²/2'}, and its rows do not.`];
  }
  // Many sound RKN methods have row sums other than c²/2.
  if (row >= 0 && kind === 'rk') {
    const [node, rowSum] = [c[row], total(A[row])];
    const gap = Math.abs(node - rowSum).toExponential(1);
    return [
      `c differs from the row sums of A: in row ${row + 1}, c is ${shown(node)} and the sum ${shown(rowSum)} (${gap} apart).`,
    ];
  }
  if (hasNodes) return [];
  const hasOrderTwo = (rows: Matrix): boolean => Math.abs(dot(b, rows.map(total)) - 0.5) < 1e-3;
  if (!hasOrderTwo(A) && hasOrderTwo(columns))
    return ['A looks transposed: its transpose has order 2, and it has not.'];
  if (isLowerTriangular(columns) && !isLowerTriangular(A)) return ['A looks transposed: it is upper triangular.'];
  return [];
}

function weightDoubts({ b, d }: RungeKuttaTableau, misses: RowCheck): string[] {
  if (misses([d ?? b], [1]) < 0) return [];
  const [name, sum] = [d ? 'd' : 'b', total(d ?? b)];
  const isHalf = misses([d ?? b], [0.5]) < 0;
  const hint = d ? " b is for y and d for y'; are they swapped?" : " An RKN method needs d, its weights for y', too.";
  return [`the weights ${name} sum to ${shown(sum)}, not 1.${isHalf ? hint : ''}`];
}

function blockDoubts({ A, D, c }: BlockTableau, misses: RowCheck): string[] {
  const ones = c.map(() => 1);
  const row = misses(A, ones);
  const doubts = c.includes(1) ? [] : ['no entry of c is 1, so no component is the value at the step point.'];
  const repeat = c.findIndex((x, i) => c.indexOf(x) < i);
  if (repeat >= 0) {
    doubts.push(
      `block points ${c.indexOf(c[repeat]) + 1} and ${repeat + 1} are both ${shown(c[repeat])}, so two components approximate one value.`,
    );
  }
  const negative = isLowerTriangular(D) ? D.findIndex((entries, i) => entries[i] < 0) : -1;
  if (negative >= 0) {
    const d = D[negative][negative];
    doubts.push(
      `d${negative + 1} is ${shown(d)} < 0, so a step is singular at z = ${shown(1 / d)} and the method is not A-stable.`,
    );
  }
  if (row < 0) return doubts;
  if (misses(transpose(A), ones) < 0)
    return [...doubts, 'A looks transposed: its columns sum to 1, and its rows do not.'];
  return [...doubts, `row ${row + 1} of A sums to ${shown(total(A[row]))}, not 1.`];
}

/** What is allowed but looks like a slip in typing. `hasNodes` says whether c was given or derived. */
export function doubtsAbout(method: Tableau, hasNodes: boolean): string[] {
  const misses = rowCheck(method);
  if (method.kind === 'block') return blockDoubts(method, misses);
  return [...matrixDoubts(method, hasNodes, misses), ...weightDoubts(method, misses)];
}
