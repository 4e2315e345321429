import { candidatesOf } from '../methods/readings.js';
import type { BlockTableau, RungeKuttaTableau, Tableau } from '../methods/tableau.js';
import { apply, dot, infinityNorm, isLowerTriangular, type Matrix, transpose } from '../numeric/matrix.js';

export const total = (row: readonly number[]): number => row.reduce((sum, x) => sum + x, 0);

/** For sums that tell which row is which, with room for coefficients of three digits. */
export const isNear = (x: number, y: number): boolean => Math.abs(x - y) < 5e-3;
const shown = (x: number): string => String(Number(x.toPrecision(12)));

const sumBeside = (sum: number, wanted: number): string =>
  Math.abs(sum - wanted) < 1e-6
    ? `${wanted} ${sum < wanted ? '−' : '+'} ${Math.abs(sum - wanted).toExponential(1)}, not ${wanted}`
    : `${shown(sum)}, not ${wanted}`;

/** The first row whose sum misses its target by more than the digits allow, or −1. */
type RowCheck = (rows: Matrix, targets: number[]) => number;

function rowCheck(method: Tableau): RowCheck {
  const { c, A } = method.exact;
  const weights =
    method.kind === 'block'
      ? []
      : [method.exact.b, method.exact.d ?? [], method.exact.embedded?.b ?? [], method.exact.embedded?.d ?? []];
  const { first, computed } = candidatesOf(method);
  const error = [c, A, weights]
    .flat(2)
    .map((computed ?? first).errorOf)
    .reduce((p, q) => Math.max(p, q));
  return (rows, targets) =>
    rows.findIndex((row, i) => {
      const slack = (row.length + 1) * (error + 2 * Number.EPSILON * infinityNorm([row]));
      return !(Math.abs(total(row) - targets[i]) <= slack);
    });
}

/** The order, up to 3, that the weights reach where the stages are taken at c and the rows of A need not sum to it. */
function roughOrder(A: Matrix, b: number[], c: number[]): number {
  const sums = A.map(total);
  const meets = (vectors: number[][], value: number): boolean =>
    vectors.every((vector) => Math.abs(dot(b, vector) - value) < 1e-3);
  if (!meets([c, sums], 1 / 2)) return 1;
  const products = [c, sums].flatMap((u) => [c, sums].map((v) => u.map((x, i) => x * v[i])));
  return meets(products, 1 / 3) && meets([apply(A, c), apply(A, sums)], 1 / 6) ? 3 : 2;
}

/** Lobatto IIIB and IIID with two stages reach their order with nodes other than their row sums. */
function hasOwnNodes({ A, b, c }: RungeKuttaTableau, misses: RowCheck): boolean {
  const sums = A.map(total);
  const orders = [roughOrder(A, b, c), roughOrder(A, b, sums), roughOrder(transpose(A), b, c)];
  const terms = b.map((weight, i) => weight * (c[i] - sums[i]));
  return b.length === 2 && !b.includes(0) && misses([terms], [0]) < 0 && orders[0] === 2 && !orders.includes(3);
}

function matrixDoubts(method: RungeKuttaTableau, hasNodes: boolean, misses: RowCheck): string[] {
  const { kind, A, b, c } = method;
  const columns = transpose(A);
  const targets = kind === 'rk' ? c : c.map((x) => (x * x) / 2);
  const row = hasNodes ? misses(A, targets) : -1;
  if (row >= 0 && kind === 'rk' && hasOwnNodes(method, misses)) return [];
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
  if (misses([d ?? b], [1]) < 0) {
    const isPair = d?.some((x, i) => x !== b[i]) && misses([b], [1]) < 0;
    return isPair ? ['b and d both sum to 1, and are read as an RKN method. Call embedded weights bhat.'] : [];
  }
  const [name, sum] = [d ? 'd' : 'b', total(d ?? b)];
  const isHalf = misses([d ?? b], [0.5]) < 0;
  const hint = d ? " b is for y and d for y'; are they swapped?" : " An RKN method needs d, its weights for y', too.";
  return [`the weights ${name} sum to ${sumBeside(sum, 1)}.${isHalf ? hint : ''}`];
}

function embeddedDoubts({ kind, embedded }: RungeKuttaTableau, misses: RowCheck): string[] {
  const rows = [
    { name: 'b̂', row: embedded?.b, sum: kind === 'rkn' ? 0.5 : 1 },
    { name: 'd̂', row: embedded?.d, sum: 1 },
  ];
  return rows.flatMap(({ name, row, sum }) =>
    row && misses([row], [sum]) >= 0 ? [`the embedded weights ${name} sum to ${sumBeside(total(row), sum)}.`] : [],
  );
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
  return [...doubts, `row ${row + 1} of A sums to ${sumBeside(total(A[row]), 1)}.`];
}

/** What is allowed but looks like a slip in typing. `hasNodes` says whether c was given or derived. */
export function doubtsAbout(method: Tableau, hasNodes: boolean): string[] {
  const misses = rowCheck(method);
  if (method.kind === 'block') return blockDoubts(method, misses);
  return [
    ...matrixDoubts(method, hasNodes, misses),
    ...weightDoubts(method, misses),
    ...embeddedDoubts(method, misses),
  ];
}
