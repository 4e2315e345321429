import type { BlockTableau } from '../../methods/tableau.js';
import { pointLimit } from './request.js';

/** A method with a diagonal D, in doubles. `rows` is [A B], row by row. */
export interface Layout {
  c: number[];
  d: number[];
  rows: number[];
}

export function layoutOf({ c, A, B, D }: BlockTableau): Layout {
  return { c, d: D.map((row, i) => row[i]), rows: A.flatMap((row, i) => [...row, ...B[i]]) };
}

/**
 * The same method with its points in increasing order, but for point `output`, which comes last and is shifted to 1.
 * Stability and the error constants do not change.
 */
function relabelled({ c, d, rows }: Layout, output: number): Layout {
  const k = c.length;
  const others = [...c.keys()].filter((i) => i !== output).sort((i, j) => c[i] - c[j]);
  const order = [...others, output];
  return {
    c: order.map((i) => (i === output ? 1 : c[i] - c[output] + 1)),
    d: order.map((i) => d[i]),
    rows: order.flatMap((i) => [0, k].flatMap((half) => order.map((j) => rows[2 * k * i + half + j]))),
  };
}

const reach = (c: number[], output: number): number => Math.max(...c.map((x) => Math.abs(x - c[output] + 1)));

/** The labelling that leaves the points most room within their limit. */
export function centred(layout: Layout): Layout {
  const reaches = layout.c.map((_, i) => reach(layout.c, i));
  return relabelled(layout, Math.max(0, reaches.indexOf(Math.min(...reaches))));
}

/** The labelling with the fewest points behind the step point, since those need starting values before t₀. */
export function leading(layout: Layout): Layout {
  const { c } = layout;
  const allowed = [...c.keys()].filter((i) => reach(c, i) <= pointLimit(c.length)).sort((i, j) => c[i] - c[j]);
  return allowed.length > 0 ? relabelled(layout, allowed[0]) : centred(layout);
}
