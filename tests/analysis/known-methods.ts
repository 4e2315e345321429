import { fileURLToPath } from 'node:url';
import { type Rational, rational, sum, ZERO } from '../../src/exact/rational.js';
import { loadMethod, readTableau } from '../../src/index.js';
import { type RungeKuttaTableau, rungeKuttaTableau } from '../../src/methods/tableau.js';

/** Rows are separated by semicolons, and may leave out their trailing zeros. */
export function typed(c: string, A: string, b: string, d?: string): RungeKuttaTableau {
  const nodes = c.split(' ');
  const rows = A.split('; ').map((row) => nodes.map((_, j) => row.split(' ')[j] ?? '0'));
  return rungeKuttaTableau('typed', { c: nodes, A: rows, b: b.split(' '), d: d?.split(' ') });
}

export function rounded({ c, A, b, d }: RungeKuttaTableau, places: number): RungeKuttaTableau {
  const cut = (row: number[]): string[] => row.map((x) => x.toFixed(places));
  return rungeKuttaTableau('rounded', { c: cut(c), A: A.map(cut), b: cut(b), d: d && cut(d) });
}

export const RK4 = typed('0 0.5 0.5 1', '0; 0.5; 0 0.5; 0 0 1', '1/6 1/3 1/3 1/6');
export const LOBATTO_IIIC = typed('0 1/2 1', '1/6 -1/3 1/6; 1/6 5/12 -1/12; 1/6 2/3 1/6', '1/6 2/3 1/6');
export const VERLET = typed('0 1', '0; 1/2', '1/2 0', '1/2 1/2');
export const NYSTROM4 = typed('0 1/2 1', '0; 1/8; 0 1/2', '1/6 1/3 0', '1/6 2/3 1/6');
/** Hairer and Wanner's L-stable SDIRK of order 4. */
export const SDIRK4 = typed(
  '1/4 3/4 11/20 1/2 1',
  '1/4; 1/2 1/4; 17/50 -1/25 1/4; 371/1360 -137/2720 15/544 1/4; 25/24 -49/48 125/16 -85/12 1/4',
  '25/24 -49/48 125/16 -85/12 1/4',
);

/** Gragg's midpoint rule with 2, 4, …, 2k substeps, extrapolated to order 2k and written as an explicit RK method. */
export function extrapolatedMidpoint(k: number): RungeKuttaTableau {
  const blank = (): Rational[] => new Array(k * k + 1).fill(ZERO);
  const A = [blank()];
  let b = blank();
  for (let j = 1; j <= k; j++) {
    let [before, now] = [blank(), blank().with(0, rational(1, 2 * j))];
    for (let substep = 1; substep < 2 * j; substep++) {
      A.push(now);
      [before, now] = [now, before.with(A.length - 1, rational(1, j))];
    }
    let weight = rational(1);
    for (let l = 1; l <= k; l++) if (l !== j) weight = weight.mul(rational(j * j, j * j - l * l));
    b = b.map((x, i) => x.add(weight.mul(now[i])));
  }
  return rungeKuttaTableau('extrapolated', { c: A.map(sum), A, b });
}

/** A published method as it is met in the wild, from tests/fixtures/rounded. */
export const fixture = (name: string) =>
  loadMethod(fileURLToPath(new URL(`../fixtures/rounded/${name}.json`, import.meta.url)));

/** The method read from a table in which each coefficient is written by `write`. */
export function rewritten(method, write, leaveOut: string[] = []) {
  const written = (x) => (Array.isArray(x) ? x.map(written) : write(x));
  const fields = ['c', 'A', 'b', 'd', 'B', 'D'].filter((key) => method[key] && !leaveOut.includes(key));
  return readTableau(Object.fromEntries(fields.map((key) => [key, written(method[key])])));
}
