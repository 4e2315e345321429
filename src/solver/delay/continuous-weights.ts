import { Forest } from '../../analysis/order/trees.js';
import { largestUncertainty } from '../../methods/precision.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { apply, dot, type Matrix, maxAbs, multiply, transpose } from '../../numeric/matrix.js';
import { preparedOrder } from '../prepared.js';

/** Beyond this the powers of θ lose more digits than the order gains. */
const MAX_DEGREE = 8;

/** value · β_q = wanted[q], for the weights β_q of each power θ^(q + 1). */
interface Condition {
  value: number[];
  wanted: number[];
}

const less = (x: number[], factor: number, y: number[]): number[] => x.map((entry, i) => entry - factor * y[i]);

/** The orthonormal conditions with these added, or nothing if they contradict each other. */
function joined(basis: Condition[], more: Condition[], noise: number): Condition[] | undefined {
  const all = [...basis];
  for (let { value, wanted } of more) {
    for (const known of [...all, ...all]) {
      const share = dot(value, known.value);
      [value, wanted] = [less(value, share, known.value), less(wanted, share, known.wanted)];
    }
    const size = Math.hypot(...value);
    if (size > noise) all.push({ value: value.map((x) => x / size), wanted: wanted.map((x) => x / size) });
    else if (maxAbs(wanted) > 100 * noise) return undefined;
  }
  return all;
}

/**
 * Rows β_q such that y(tₙ + θh) ≈ yₙ + h Σ θ^(q + 1) β_q · F, to the highest order that the stages allow. For a
 * collocation method this is the collocation polynomial. It ends at yₙ₊₁.
 */
export function continuousWeights(method: RungeKuttaTableau): Matrix {
  const { A, b, c } = method;
  const most = Math.min(Math.max(preparedOrder(method).order, 1), MAX_DEGREE);
  const forest = new Forest<number[]>({
    equationOrder: 1,
    one: c.map(() => 1),
    leaves: [c],
    stageDegree: 1,
    times: (x, y) => x.map((entry, i) => entry * y[i]),
    graft: (tree) => apply(A, tree.value),
  });
  const noise = Math.max(1e-10, 100 * largestUncertainty(method));
  let basis: Condition[] = [];
  for (let q = 0; q < most; q++) {
    const conditions = Array.from(forest.trees(q), ({ value, density }) => ({
      value,
      wanted: Array.from({ length: most }, (_, power) => Number(power === q) / ((q + 1) * Number(density))),
    }));
    const next = joined(basis, conditions, noise);
    if (!next) break;
    basis = next;
  }
  const rows = multiply(
    transpose(basis.map(({ wanted }) => wanted)),
    basis.map(({ value }) => value),
  );
  // What b has beyond the sum of the rows meets all their conditions with 0, so any power may carry it.
  rows[0] = rows.slice(1).reduce((rest, row) => less(rest, 1, row), b);
  return rows;
}
