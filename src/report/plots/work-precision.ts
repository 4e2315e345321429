import { M1_CAP } from '../../analysis/iteration/stability-count.js';
import { iteratedOrder } from '../../analysis/order/iterated.js';
import { orderProperties } from '../../analysis/order/order.js';
import { InputError } from '../../base/errors.js';
import { type IteratedTableau, isIterated, type Tableau } from '../../methods/tableau.js';
import type { Problem } from '../../solver/problem/problem.js';
import { type Solution, SolveError } from '../../solver/solution.js';
import { solve } from '../../solver/solve.js';
import { BREAK, type Chart, type Curve, extent, type Point, type Remark } from './chart.js';
import { stableCountOf } from './iteration-counts.js';
import type { Shown } from './shown.js';

/** Beyond this, rounding takes over. */
const ENOUGH_DIGITS = 12;
const MAX_RUNS = 8;

/** The fewest iterations that are stable and give the order of the corrector. */
function usualIterations(method: IteratedTableau): number {
  const { order } = orderProperties(method);
  let m = stableCountOf(method) ?? 1;
  while (m < M1_CAP && iteratedOrder(method, m, order) < order) m++;
  return m;
}

/** A run for each doubling of the steps; null where it broke down. */
function runs(method: Tableau, problem: Problem, iterations: number | undefined): (Solution | null)[] {
  const results: (Solution | null)[] = [];
  const first = Math.max(4, Math.round((problem.steps ?? 64) / 16));
  for (let run = 0; run < MAX_RUNS && !((results.at(-1)?.digits ?? 0) > ENOUGH_DIGITS); run++) {
    try {
      results.push(solve(method, problem, { steps: first * 2 ** run, iterations, threads: 1 }));
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      results.push(null);
    }
    if (results.at(-1) && results.at(-1)?.digits === undefined) {
      throw new InputError('the solution at its end is not known; give it `exact` or `reference`.');
    }
  }
  return results;
}

/** Correct digits at the end of the interval against the work that cannot be done in parallel. */
export function workPrecisionChart(id: string, shown: Shown[], problem: Problem, iterations?: number): Chart | Remark {
  const title = problem.name ?? 'Your problem';
  const notes: string[] = [];
  const all = shown.flatMap(({ method, colour }) => {
    try {
      const m = isIterated(method) ? (iterations ?? usualIterations(method)) : undefined;
      const results = runs(method, problem, m);
      const failed = results.filter((result) => !(result && (result.digits ?? 0) > 0)).length;
      if (failed > 0) notes.push(`${method.name} has no correct digit in ${failed} of ${results.length} runs.`);
      return [{ colour, label: m ? `${method.name}, m = ${m}` : method.name, results }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push(`${method.name} is left out: ${error.message}`);
      return [];
    }
  });
  const bySolves = all.every(({ results }) => results.every((result) => !result || result.work.sequentialSolves > 0));
  const pointOf = (result: Solution | null): Point => {
    if (!result || !((result.digits ?? 0) > 0)) return BREAK;
    return [bySolves ? result.work.sequentialSolves : result.work.sequentialFCalls, Math.min(result.digits ?? 0, 16)];
  };
  const layers = all.map(
    ({ results, ...style }): Curve => ({ ...style, type: 'line-and-dots', points: results.map(pointOf) }),
  );
  const points = layers.flatMap((layer) => layer.points);
  const [least, most] = extent(points.map(([work]) => work));
  if (!(least <= most)) return { id, title, caption: notes.join(' ') };
  const coupled = bySolves && shown.some(({ method }) => method.kind !== 'block' && !isIterated(method));
  const caption = [
    'The number of steps doubles from dot to dot. Work that a processor for each stage does at once counts once.',
    ...(coupled ? ['A method without an iteration is solved to rounding level by Newton’s method.'] : []),
    ...notes,
  ];
  return {
    id,
    title,
    caption: caption.join(' '),
    x: {
      label: bySolves ? 'sequential linear solves' : 'sequential calls of f',
      domain: [10 ** Math.floor(Math.log10(least)), 10 ** Math.floor(Math.log10(most) + 1)],
      log: true,
    },
    y: {
      label: 'correct digits',
      domain: [0, Math.ceil(extent(points.map(([, digits]) => digits))[1] + 0.3)],
      whole: true,
    },
    layers,
  };
}
