import { Interpolant, type Knot } from '../output/interpolant.js';
import type { Dynamics } from './dynamics.js';
import type { KeptJacobian } from './kept-jacobian.js';
import type { Gauge } from './noise.js';
import type { RungeKuttaStep } from './runge-kutta-step.js';
import { type AdaptiveStepper, type Advance, type Measure, Point } from './stepper.js';
import type { Tolerance } from './tolerance.js';
import type { Smoothing } from './undamped.js';

/** A way to take a step and learn its error. */
export interface Trial {
  order: number;
  isExplicit: boolean;
  /** The error in tolerances, or Infinity if an iteration failed. */
  run(from: Point, h: number, to: Point): number;
  /** What is known of the solution inside the last step. */
  knots(from: Point, h: number): Knot[];
  /** Whether the next step needs the slope at its start, so that the interpolant can have it for nothing. */
  needsSlope: boolean;
  /** Where the stages are iterated by the tolerance. The first takes the whole step. */
  steps: RungeKuttaStep[];
  jacobian?: KeptJacobian;
  /** Is called before each run, once the Jacobian is there. */
  gauge?: Gauge;
  smoothing?: Smoothing;
}

const knotOf = (point: Point): Knot => ({ t: point.t, value: point.state, slope: point.derivative() });

/**
 * Two half steps, whose error follows from their difference from one whole step. On stiff components the order may be
 * far below p, so the caller gives the `divisor` that 2ᵖ − 1 would be.
 */
export function doubled(
  whole: Advance,
  half: Advance,
  size: number,
  equationOrder: number,
  measure: Measure,
  divisor: number,
): Pick<Trial, 'run' | 'knots'> {
  const [middle, rough] = [0, 1].map(() => new Point(size, equationOrder));
  return {
    run(from, h, to) {
      if (!whole(from, h, rough) || !half(from, h / 2, middle) || !half(middle, h / 2, to)) return Infinity;
      for (let i = 0; i < to.state.length; i++) rough.state[i] -= to.state[i];
      return measure(rough.state, from, h, to) / divisor;
    },
    knots: () => [knotOf(middle)],
  };
}

/** The points before a step that its interpolant may use. */
const EARLIER = 3;

export const plainMeasure =
  (tolerance: Tolerance): Measure =>
  (error, from, _h, to) =>
    tolerance.measure(error, from.state, to.state);

/** Keeps the accepted points of a one-step method and its Jacobian, around trials that change neither. */
export class OneStepMethod implements AdaptiveStepper {
  readonly order: number;
  readonly isExplicit: boolean;
  /** A ring. `taken` counts the steps, and those from `since` on lie after the last restart. */
  private readonly points: Point[];
  private taken = 0;
  private since = 0;
  /** Where the last attempt began, and its length. */
  private tried = 0;
  private h = 0;

  constructor(
    private readonly trial: Trial,
    private readonly dynamics: Dynamics,
    private readonly tolerance: Tolerance,
    state: Float64Array,
    slope?: ArrayLike<number>,
  ) {
    this.order = trial.order;
    this.isExplicit = trial.isExplicit;
    this.points = Array.from({ length: EARLIER + 2 }, () => new Point(dynamics.size, state.length / dynamics.size));
    this.points[0].state.set(state);
    if (slope) this.points[0].slope.set(slope);
  }

  get state(): Float64Array {
    return this.pointAt(this.taken).state;
  }

  get strain(): number {
    return this.trial.steps.length > 0 ? this.trial.steps[0].strain : 0;
  }

  get keepsFactors(): boolean {
    return this.trial.jacobian?.isDue === false;
  }

  /** The first step changes the state by a small share, which the tolerance and the order set. */
  restart(t: number, span: number): number {
    const { trial, tolerance, dynamics } = this;
    const point = this.pointAt(this.taken);
    const { state } = point;
    point.t = t;
    this.since = this.taken;
    dynamics.complete(point, Math.sign(span) * 1e-3 * Math.min(1, Math.abs(span)));
    for (const step of trial.steps) step.restart(point);
    trial.jacobian?.distrust();
    const size = Math.max(tolerance.measure(state, state, state), 1);
    const speed = tolerance.measure(point.derivative() as Float64Array, state, state);
    const share = 0.1 * tolerance.level ** (1 / this.order);
    const length = Math.min(speed > 0 ? (share * size) / speed : 1e-6 * Math.abs(span), 0.01 * Math.abs(span));
    return Math.sign(span) * Math.max(length, 1e3 * Number.EPSILON * Math.abs(t));
  }

  attempt(t: number, h: number): number {
    const { trial } = this;
    const from = this.pointAt(this.taken);
    from.t = t;
    const isDue = this.tried < this.taken && this.taken > this.since && (this.taken - this.since) % (EARLIER + 1) === 0;
    if (isDue)
      trial.smoothing?.(
        this.points.map((_, n) => this.pointAt(this.taken - n)),
        h,
      );
    this.tried = this.taken;
    this.h = h;
    for (;;) {
      trial.jacobian?.prepare(from, h);
      trial.gauge?.(from, h);
      const error = trial.run(from, h, this.pointAt(this.taken + 1));
      if (error !== Infinity || !trial.jacobian?.distrust()) return error;
    }
  }

  accept(): void {
    this.taken++;
    this.trial.jacobian?.age(this.trial.steps[0].iterations);
  }

  interpolant(): Interpolant {
    const { tried, trial, tolerance, h } = this;
    const [from, to] = [this.pointAt(tried), this.pointAt(tried + 1)];
    if (trial.needsSlope && !to.hasSlope) this.dynamics.complete(to, h);
    const earlier = Array.from({ length: Math.min(EARLIER, tried - this.since) }, (_, n) =>
      this.pointAt(tried - 1 - n),
    );
    const inner = trial.knots(from, h);
    const knots = [knotOf(to), knotOf(from), ...inner, ...earlier.map(knotOf)];
    // The stages of a collocation method fix the slopes at the ends, which would then say nothing new.
    const used = inner.some(({ isStage }) => isStage) ? knots.map(({ t, value }) => ({ t, value })) : knots;
    return new Interpolant(used, (error) => tolerance.measure(error, from.state, to.state));
  }

  private pointAt(n: number): Point {
    return this.points[n % this.points.length];
  }
}
