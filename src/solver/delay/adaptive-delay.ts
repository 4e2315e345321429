import type { AdaptiveStepper } from '../adaptive/stepper.js';
import type { Tolerance } from '../adaptive/tolerance.js';
import { addScaled, vectors } from '../linear/vectors.js';
import type { SolveOptions } from '../options.js';
import type { Interpolant } from '../output/interpolant.js';
import type { DelayProblem, FirstOrderProblem } from '../problem/problem.js';
import { DelayField, type Piece } from './delay-field.js';

/** A step that is longer than a delay is repeated on its own interpolant, until that moves by this share of a tolerance. */
const SETTLED = 0.03;
const MAX_REPEATS = 8;
const SAMPLES = [0.5, 1];

/**
 * A delay equation under a tolerance: an ordinary equation whose f reads the interpolants of the accepted steps.
 * Their error enters f, so a step must meet the tolerance with its interpolant too.
 */
export class AdaptiveDelay implements AdaptiveStepper {
  readonly isInterpolantControlled = true;
  readonly order: number;
  readonly isExplicit: boolean;
  private readonly field: DelayField;
  private readonly tolerance: Tolerance;
  private readonly inner: AdaptiveStepper;
  /** Those ahead, the nearest last. */
  private readonly breakpoints: number[];
  private last!: { interpolant: Interpolant; end: number };

  /** The jumps at t0 and at the stops are followed for `generations` delays. */
  constructor(
    problem: DelayProblem,
    { tolerance, options }: { tolerance: Tolerance; options: SolveOptions },
    generations: number,
    build: (ordinary: FirstOrderProblem) => AdaptiveStepper,
  ) {
    const { name, t0, tEnd, y0, band } = problem;
    const field = new DelayField(problem, options.stops);
    this.field = field;
    this.tolerance = tolerance;
    this.inner = build({
      kind: 'first-order',
      ...{ name, t0, tEnd, y0, band },
      f: (t, y, out) => field.f(out, t, y),
      jacobian: field.jacobian && ((t, y, out) => field.jacobian?.(out, t, y, 0)),
    });
    this.order = this.inner.order;
    this.isExplicit = this.inner.isExplicit;
    this.breakpoints = field.delays.breakpoints([t0, ...field.jumps], generations).reverse();
  }

  get state(): Float64Array {
    return this.inner.state;
  }

  get strain(): number {
    return this.inner.strain;
  }

  get keepsFactors(): boolean {
    return this.inner.keepsFactors;
  }

  nextStop(t: number): number {
    const { breakpoints, field } = this;
    while (breakpoints[breakpoints.length - 1] <= t + field.delays.resolution) breakpoints.pop();
    return breakpoints.at(-1) ?? Infinity;
  }

  restart(t: number, span: number): number {
    this.field.open(t, span);
    return this.inner.restart(t, span);
  }

  attempt(t: number, h: number): number {
    const { field, inner } = this;
    field.open(t, h);
    for (let repeat = 0; repeat < MAX_REPEATS; repeat++) {
      const error = inner.attempt(t, h);
      if (!(error < Infinity)) return error;
      const interpolant = inner.interpolant();
      const isSettled = !field.hasOverlapped || (field.trial && this.gap(field.trial, interpolant, t, h) <= SETTLED);
      this.last = { interpolant, end: t + h };
      if (isSettled) return Math.max(error, interpolant.error);
      field.trial = interpolant;
    }
    return Infinity;
  }

  accept(): void {
    this.inner.accept();
    this.field.record(this.last.interpolant, this.last.end);
  }

  interpolant(): Interpolant {
    return this.last.interpolant;
  }

  private gap(before: Piece, after: Piece, t: number, h: number): number {
    const [difference, value] = vectors(2, this.state.length);
    const gaps = SAMPLES.map((theta) => {
      before.at(t + theta * h, difference);
      after.at(t + theta * h, value);
      addScaled(difference, -1, value);
      return this.tolerance.measure(difference, this.state, value);
    });
    return Math.max(...gaps);
  }
}
