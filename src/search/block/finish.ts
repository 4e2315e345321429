import { toDouble } from '../../exact/rational.js';
import type { RationalBlock } from '../../methods/block-conditions.js';
import { type BlockTableau, blockTableau } from '../../methods/tableau.js';
import { unitCurvature } from '../../optimize/sqp.js';
import { complete, roundedTo } from './completion.js';
import { FLOORS } from './conditions.js';
import { type Descent, MARGIN } from './descent.js';
import { type Judged, judge } from './judge.js';
import { type Layout, leading } from './layout.js';
import { rowLength, type Variant } from './request.js';

/** The share of the objective that may be given up for shorter coefficients. */
const ROUNDING_LOSS = 5e-4;
/** How far inside the conditions the point is put before it is rounded. Wider ones allow fewer digits. */
const CLEARANCES = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 0];
const MOST_DECIMALS = 12;
/** The free entries of A and B get this many more decimals than c and D. */
const EXTRA_DECIMALS = 2;
const MAX_PROOFS = 6;

export const nameOf = ({ size, order }: Variant): string => `block-k${size}-order${order}`;

export function layoutOf({ c, A, B, D }: BlockTableau): Layout {
  return { c, d: D.map((row, i) => row[i]), rows: A.flatMap((row, i) => [...row, ...B[i]]) };
}

/** Rounds c and D, lets the rest follow them, rounds the free entries, and solves for the others exactly. */
function rounded(descent: Descent, layout: Layout, decimals: number): BlockTableau | null {
  const { variant } = descent;
  const k = variant.size;
  const x = descent.pointOf(layout);
  if (!layout.d.every((entry) => Math.abs(entry) < 1e15) || !x.every((entry) => Math.abs(entry) < 1e15)) return null;
  const [c, d] = [layout.c, layout.d].map((entries) => entries.map((entry) => roundedTo(entry, decimals)));
  x.set(c.slice(0, -1).map(toDouble));
  for (let i = k - 1; i < descent.conditions.figures.coefficients.firstFree; i++)
    x[i] = Math.log(toDouble(d[i - k + 1]));
  const { rows } = descent.layoutOf(x);
  if (!rows.every((entry) => Math.abs(entry) < 1e15)) return null;
  const free = c.map((_, i) =>
    rows
      .slice(2 * k * i + variant.stageOrder + 1, 2 * k * i + rowLength(variant))
      .map((entry) => roundedTo(entry, decimals + EXTRA_DECIMALS)),
  );
  const block: RationalBlock | null = complete(variant, { c, d, free });
  return block && blockTableau(nameOf(variant), block);
}

/** The rounding with the fewest digits that the kernel still finds feasible, with an objective up to `allowed`. */
function shortest(descent: Descent, x: Float64Array, allowed: number): BlockTableau | null {
  const layout = leading(descent.layoutOf(x));
  for (let decimals = 2; decimals <= MOST_DECIMALS; decimals++) {
    const method = rounded(descent, layout, decimals);
    if (!method) continue;
    const point = descent.pointOf(layoutOf(method));
    const { value, violation } = descent.measure(point);
    point[point.length - 1] = Math.log(allowed);
    if (violation === 0 && value <= allowed && descent.missedPeaks(point)?.length === 0) return method;
  }
  return null;
}

/**
 * From a point of the search to a certified rational method. A counter-example of the proof joins the grid, and the
 * descent goes on with a wider margin. Where nothing can be proved, the result says what is unmet.
 */
export function finish(descent: Descent, layout: Layout): Judged | null {
  const { variant } = descent;
  descent.reset(1);
  const x = descent.pointOf(layout);
  let judged: Judged | null = null;
  for (let proof = 0, margin = MARGIN; proof < MAX_PROOFS; proof++, margin *= 10) {
    const options = { maxIterations: 400, tolerance: 1e-6, margin, curvature: unitCurvature(x.length) };
    const before = x.slice();
    let method = polished(descent, x, options) ? withShortDigits(descent, x, options) : null;
    if (!method) {
      x.set(before);
      const { value, violation } = descent.measure(x);
      method = violation === 0 ? shortest(descent, x, value * (1 + ROUNDING_LOSS)) : null;
    }
    if (!method) continue;
    judged = judge(variant, method);
    if (!judged.unmet) return judged;
    const y = Math.abs(judged.witness?.im ?? 0);
    if (y > 0) descent.addPoints([y]);
  }
  const plain = judged ? null : rounded(descent, leading(layout), 6);
  return plain ? judge(variant, plain) : judged;
}

type Options = Parameters<Descent['descend']>[1];

const polished = (descent: Descent, x: Float64Array, options: Options): boolean =>
  descent.descend(x, options) && descent.settle(x, options);

function withShortDigits(descent: Descent, x: Float64Array, options: Options): BlockTableau | null {
  const least = Math.exp(x[x.length - 1]);
  const allowed = least * (1 + (least < 1.01 * FLOORS[descent.conditions.objective] ? 0.1 : ROUNDING_LOSS));
  for (const clearance of CLEARANCES) {
    const inner = x.slice();
    const cautious = { ...options, maxIterations: 25, clearance, curvature: options.curvature?.slice() };
    if (clearance > 0 && !polished(descent, inner, { ...cautious, rival: Math.log(allowed) })) continue;
    const method = Math.exp(inner[x.length - 1]) <= allowed && shortest(descent, inner, allowed);
    if (method) return method;
  }
  return null;
}
