import { InputError } from '../../base/errors.js';
import { namedCorrector } from '../../methods/corrector.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { maxAbs } from '../../numeric/matrix.js';
import { addCombination, addScaled, assign, largest, mix, type Vectors, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { SolveOptions } from '../options.js';
import { preparedOrder, remembered } from '../prepared.js';
import { Equation } from '../problem/equation.js';
import type { DelayProblem } from '../problem/problem.js';
import { StepFailure } from '../solution.js';
import { CorrectorStages, startFrom } from '../steppers/corrector-stages.js';
import type { Stepper } from '../steppers/stepper.js';
import { continuousWeights } from './continuous-weights.js';
import { DelayField, type Piece } from './delay-field.js';

/** A step that is longer than a delay is repeated on its own polynomial, so often at most, and else halved. */
const MAX_REPEATS = 40;
const MAX_HALVINGS = 16;
/** Relative changes between repeats: none to speak of, and one that is rounding noise if it does not shrink. */
const SETTLED = 1e-14;
const NOISE = 1e-10;

const preparedWeights = remembered(continuousWeights);

/** y(t + θh) = y + Σ θ^(q + 1) terms[q]. */
function polynomial(t: number, h: number, y: Float64Array, terms: Vectors): Piece {
  return {
    at(time, out) {
      const theta = (time - t) / h;
      assign(out, y);
      for (let q = 0, power = theta; q < terms.length; q++, power *= theta) addScaled(out, power, terms[q]);
    },
  };
}

/** The largest change of a component, over its size among the stages. */
function relativeChange(before: Vectors, after: Vectors): number {
  const floor = 1e-6 * largest(after) + Number.MIN_VALUE;
  let change = 0;
  for (let j = 0; j < after[0].length; j++) {
    const size = Math.max(floor, ...after.map((stage) => Math.abs(stage[j])));
    for (const [i, stage] of before.entries()) change = Math.max(change, Math.abs(after[i][j] - stage[j]) / size);
  }
  return change;
}

/**
 * Whether the history solves the equation over the step before t0, as a manufactured one does: it then joins the
 * solution smoothly. A constant history is never trusted, since a forcing may be switched on at t0.
 */
function joinsSmoothly(field: DelayField, { t0, y0 }: DelayProblem, h: number): boolean {
  const { b, c } = namedCorrector('gauss:8');
  const [gap, y, slope] = vectors(3, y0.length);
  try {
    field.history(gap, t0 - h);
    for (let j = 0; j < y0.length; j++) gap[j] -= y0[j];
    const change = maxAbs(gap);
    for (const [i, x] of c.entries()) {
      field.history(y, t0 + (x - 1) * h);
      field.f(slope, t0 + (x - 1) * h, y);
      addScaled(gap, h * b[i], slope);
    }
    return maxAbs(gap) < 1e-10 * change;
  } catch (error) {
    if (error instanceof StepFailure || error instanceof InputError) return false;
    throw error;
  }
}

/** An RK method on a delay equation, in equal steps. A step that holds a breakpoint is made in parts. */
export function delayStepper(
  method: RungeKuttaTableau,
  problem: DelayProblem,
  space: Workspace,
  options: SolveOptions,
): Stepper & Piece {
  const y = Float64Array.from(problem.y0);
  const field = new DelayField(problem);
  const equation = new Equation(space, y.length, field);
  const corrector = new CorrectorStages(method, equation, options, { open: (group) => startFrom(y, group) });
  const weights = preparedWeights(method);
  /** Those ahead, the nearest last. */
  let breakpoints: number[] | undefined;
  /** The parts of the last step. */
  let parts: { piece: Piece; end: number }[] = [];

  /** The polynomial of the step, or nothing if the repeats do not settle. */
  function attempt(t: number, h: number): Piece | undefined {
    field.open(t, h);
    equation.moveTo(t, y);
    let [before, last]: [Vectors, number] = [[], Infinity];
    for (let repeat = 0; repeat < MAX_REPEATS; repeat++) {
      corrector.solve(t, h, y);
      const terms = vectors(weights.length, y.length);
      mix(terms, weights, corrector.F, h);
      field.trial = polynomial(t, h, y.slice(), terms);
      if (!field.hasOverlapped) return field.trial;
      const change = repeat > 0 ? relativeChange(before, corrector.Y) : Infinity;
      if (change <= SETTLED || (change <= NOISE && change >= last)) return field.trial;
      if (repeat > 3 && !(change < last)) return undefined;
      [before, last] = [corrector.Y.map((stage) => stage.slice()), change];
    }
    return undefined;
  }

  function cover(t: number, end: number, halvings: number): void {
    const piece = attempt(t, end - t);
    if (piece) {
      field.record(piece, end);
      parts.push({ piece, end });
      addCombination(y, end - t, method.b, corrector.F);
    } else if (halvings < MAX_HALVINGS) {
      cover(t, (t + end) / 2, halvings + 1);
      cover((t + end) / 2, end, halvings + 1);
    } else throw new StepFailure('divergence', 'the iteration on a delay that is shorter than the step diverged');
  }

  function plan(h: number): number[] {
    const sources = [...(joinsSmoothly(field, problem, h) ? [] : [problem.t0]), ...field.jumps];
    return field.delays.breakpoints(sources, preparedOrder(method).order).reverse();
  }

  return {
    y,
    predictorCounts: corrector.predictorCounts,
    at: (t, out) => (parts.find(({ end }) => t <= end) ?? parts[parts.length - 1]).piece.at(t, out),
    step(t, h) {
      parts = [];
      breakpoints ??= plan(h);
      let from = t;
      while (breakpoints.length > 0 && breakpoints[breakpoints.length - 1] < t + h - field.delays.resolution) {
        const point = breakpoints.pop() as number;
        if (point <= from + field.delays.resolution) continue;
        cover(from, point, 0);
        from = point;
      }
      cover(from, t + h, 0);
    },
  };
}
