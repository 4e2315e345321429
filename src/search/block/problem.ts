import { InputError, RunError } from '../../base/errors.js';
import type { Tableau } from '../../methods/tableau.js';
import { isDiagonal } from '../../numeric/matrix.js';
import { INFEASIBLE, type SearchProblem } from '../problem.js';
import { BlockDescent } from './descent.js';
import { explore, type Find, randomPoint, scoreOf } from './explore.js';
import { finish } from './finish.js';
import { centred, type Layout, layoutOf } from './layout.js';
import { type BlockFields, LEAST_DIAGONAL, requestOf, variantsOf } from './request.js';

/** Variant i is coded as i times this, so that the steps of a general optimizer seldom change it. */
const VARIANT_SPACING = 4;

/** The layout of a method that a spec names as its `start`. */
function startingLayout(method: Tableau, size: number): Layout {
  const refuse = (reason: string): never => {
    throw new InputError(`start: ${method.name} ${reason}`);
  };
  if (method.kind !== 'block') return refuse('is not a block method. Name one of the same size.');
  if (method.c.length !== size) refuse(`has size ${method.c.length}, but the search is for size ${size}.`);
  if (!isDiagonal(method.D)) refuse('has a full D. The search needs a diagonal one.');
  const { c, d, rows } = layoutOf(method);
  c.forEach((point, i) => {
    const first = c.indexOf(point);
    if (first < i) refuse(`repeats a block point: c${first + 1} = c${i + 1} = ${point}. Make them distinct.`);
    if (d[i] < 0) refuse(`has d${i + 1} = ${d[i]} < 0, a pole in the left half plane. Make it positive.`);
  });
  return centred({ c, d: d.map((entry) => Math.max(entry, 10 * LEAST_DIAGONAL)), rows });
}

/**
 * The block family. The first entry of a parameter vector picks the variant, and the rest are its parameters.
 * Throws an InputError, with the reason, for a request that cannot be met.
 */
export function blockProblem(spec: BlockFields): SearchProblem {
  const request = requestOf(spec);
  const descents = variantsOf(request).map((variant) => new BlockDescent(variant));
  const dimension = 1 + Math.max(...descents.map(({ conditions }) => conditions.level));
  const points = new Map(descents.map((descent) => [descent, new Float64Array(descent.conditions.level + 1)]));

  const encode = (descent: BlockDescent, point: Float64Array): Float64Array => {
    const x = new Float64Array(dimension);
    x[0] = VARIANT_SPACING * descents.indexOf(descent);
    x.set(point.subarray(0, -1), 1);
    return x;
  };
  const encodeLayout = (descent: BlockDescent, layout: Layout): Float64Array => {
    descent.reset(0);
    return encode(descent, descent.pointOf(layout));
  };
  const decode = (x: ArrayLike<number>): [BlockDescent, Float64Array] => {
    const descent = descents[Math.abs(Math.round(x[0] / VARIANT_SPACING)) % descents.length] ?? descents[0];
    const point = points.get(descent) as Float64Array;
    for (let i = 0; i < point.length - 1; i++) point[i] = x[i + 1];
    descent.reset(0);
    return [descent, point];
  };
  const findOf = (x: ArrayLike<number>): Omit<Find, 'score'> => {
    const [descent, point] = decode(x);
    return { descent, layout: centred(descent.layoutOf(point)) };
  };

  return {
    defaultStarts: 32,
    finalists: 3,
    sample(random) {
      const descent = descents[random.below(descents.length)];
      return encode(descent, randomPoint(descent, random));
    },
    score(x, cutoff) {
      const [descent, point] = decode(x);
      const { value, violation } = descent.measure(point, Math.max(0, cutoff - INFEASIBLE));
      return violation > 0 ? INFEASIBLE + violation : scoreOf(descent.variant, value);
    },
    // The variant with the lowest stage order keeps most of a given method.
    parametersOf(method) {
      const loosest = descents.reduce((p, q) => (q.conditions.level > p.conditions.level ? q : p));
      return encodeLayout(loosest, startingLayout(method, request.size));
    },
    explore(context, start) {
      const best = explore(descents, context, start && findOf(start).layout);
      if (!best) return [];
      const { descent, layout, score } = best;
      return [
        { x: [...encodeLayout(descent, layout)], score, ...(descent.variant.tied && { key: score.toPrecision(3) }) },
      ];
    },
    verify({ x, score }, context) {
      const { descent, layout } = findOf(x);
      let judged = finish(descent, layout);
      // Where only the grid made a basin look feasible, the search goes on from there.
      const further = judged?.unmet && score < INFEASIBLE && explore(descents, context, layout);
      if (further && further.score < INFEASIBLE) judged = finish(further.descent, further.layout) ?? judged;
      if (!judged) throw new RunError('The search found no point at which the order conditions can be solved.');
      const { method, value, unmet } = judged;
      return { method, value, ...(unmet && { unmet }) };
    },
  };
}
