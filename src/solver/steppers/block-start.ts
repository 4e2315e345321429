import { InputError } from '../../base/errors.js';
import { namedCorrector } from '../../methods/corrector.js';
import { maxAbs } from '../../numeric/matrix.js';
import { assign, largest, type Vectors, vectors } from '../linear/vectors.js';
import { StageEquations, Stages } from '../nonlinear/stage-equations.js';
import type { Equation } from '../problem/equation.js';
import { isRetriable } from '../solution.js';

/** A node of a quadrature rule, with the solution there. */
export interface Sample {
  x: number;
  weight: number;
  y: Float64Array;
}

export interface BlockStart {
  /** The solution at the step points that the start has covered. */
  steps: Vectors;
  /** The block that belongs to the last of them, or to t0. */
  block: Vectors;
  /** A quadrature rule from t0 to the point of this component. */
  samples(component: number): Sample[];
}

/** Is told of each step of the computed start, for the sake of an integral term. */
export type StartListener = (earlier: Sample[], times: number[], weights: number[][]) => void;

const MAX_SPAN = 1000;
const MAX_HALVINGS = 12;
const QUADRATURE_NODES = 10;

export function checkBlockPoints(name: string, c: number[]): void {
  if (maxAbs(c) > MAX_SPAN) throw new InputError(`${name} has a block point beyond ±${MAX_SPAN} steps.`);
}

/** The steps that a computed start covers, so that no block point lies before t0. */
export const startingSteps = (c: number[]): number => Math.max(0, Math.ceil(1 - Math.min(...c)));

/** The block y(t0 + (c − e)h). */
export function exactStart(c: number[], exact: (t: number) => Float64Array, t0: number, h: number): BlockStart {
  const samples = (component: number): Sample[] => {
    const rule = namedCorrector(`gauss:${QUADRATURE_NODES}`);
    const panels = Math.ceil(Math.abs(c[component] - 1));
    const width = ((c[component] - 1) * h) / panels;
    return Array.from({ length: panels * QUADRATURE_NODES }, (_, at) => {
      const node = at % QUADRATURE_NODES;
      const x = t0 + (Math.floor(at / QUADRATURE_NODES) + rule.c[node]) * width;
      return { x, weight: rule.b[node] * width, y: exact(x) };
    });
  };
  return { steps: [], block: c.map((x) => exact(t0 + (x - 1) * h)), samples };
}

/** False where the solution does not exist before t0, or is huge there, as a stiff transient is. */
export function isUsableStart({ block }: BlockStart, c: number[], y0: Float64Array): boolean {
  const ahead = Math.max(maxAbs(y0), largest(block.filter((_, i) => c[i] >= 1)));
  return largest(block) <= (ahead > 0 ? 100 * ahead : 1);
}

/**
 * Steps to each block point with Radau IIA of k + 2 stages. Its order 2k + 3 exceeds that of any zero-stable block
 * method of size k, and it damps stiff transients. A stiff problem cannot be integrated backwards, so the first block
 * is the first whose points all lie from t0 on.
 */
export function computedStart(
  c: number[],
  equation: Equation,
  y0: Float64Array,
  t0: number,
  h: number,
  listener?: StartListener,
): BlockStart {
  const radau = namedCorrector(`radau-iia:${Math.min(c.length + 2, 9)}`);
  const equations = new StageEquations(equation, radau.A);
  const stages = new Stages(radau.c.length, y0.length);
  const zero = vectors(radau.c.length, y0.length);
  const samples: Sample[] = [];
  const y = y0.slice();

  function cover(t: number, width: number, halvings: number): void {
    for (const [i, x] of radau.c.entries()) {
      stages.times[i] = t + x * width;
      assign(stages.base[i], y);
      stages.X[i].fill(0);
    }
    try {
      listener?.(
        samples,
        stages.times,
        radau.A.map((row) => row.map((a) => a * width)),
      );
      equation.moveTo(t, y);
      equation.space.work.iterations += equations.solve(width, stages, zero);
    } catch (error) {
      if (!isRetriable(error) || halvings === MAX_HALVINGS) throw error;
      cover(t, width / 2, halvings + 1);
      cover(t + width / 2, width / 2, halvings + 1);
      return;
    }
    assign(y, stages.Y[stages.Y.length - 1]);
    if (!listener) return;
    for (const [i, b] of radau.b.entries())
      samples.push({ x: stages.times[i], weight: b * width, y: stages.Y[i].slice() });
  }

  const count = startingSteps(c);
  const points = c.map((x) => count + x - 1);
  const wholes = Array.from({ length: Math.floor(Math.max(...points)) + 1 }, (_, n) => n);
  const reached = new Map<number, { y: Float64Array; samples: number }>();
  let at = 0;
  for (const point of [...points, ...wholes].sort((p, q) => p - q)) {
    if (point > at) cover(t0 + at * h, (point - at) * h, 0);
    at = point;
    reached.set(point, { y: y.slice(), samples: samples.length });
  }
  const valueAt = (point: number): Float64Array => reached.get(point)?.y as Float64Array;
  return {
    steps: wholes.slice(1, count + 1).map(valueAt),
    block: points.map(valueAt),
    samples: (component) => samples.slice(0, reached.get(points[component])?.samples),
  };
}
