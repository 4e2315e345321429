import { StepFailure } from '../solution.js';
import { Controller } from './controller.js';
import type { AdaptiveStepper } from './stepper.js';

/** A step or a gap of this many roundings of t is as good as none. */
const ROUNDINGS = 8 * Number.EPSILON;
/** So many rejections in a row shorten a step by 10⁴⁰ at least. */
const MAX_SETBACKS = 100;

export interface Course {
  t0: number;
  tEnd: number;
  /** Discontinuities from t0 to tEnd, in the order in which they are met. */
  stops: number[];
  firstStep?: number;
  maxStep?: number;
  /** The most attempts. */
  maxSteps: number;
}

/** Takes a stepper along a course, with steps that meet its tolerance. */
export class March {
  accepted = 0;
  rejected = 0;
  /** Those of the rejected steps whose iteration failed. */
  failed = 0;
  private readonly controller: Controller;
  private t = 0;
  /** What rounding has kept out of t. */
  private carry = 0;
  private h = 0;
  /** Why the last attempt threw, if it did. */
  private cause?: StepFailure;

  constructor(
    private readonly stepper: AdaptiveStepper,
    private readonly course: Course,
    private readonly onAccept?: (t: number) => void,
  ) {
    this.controller = new Controller(stepper);
  }

  /** f is called a few roundings short of a stop and beyond it, so it does not matter to which side the stop belongs. */
  run(): void {
    const { stepper, course } = this;
    const { t0, tEnd, stops } = course;
    const direction = Math.sign(tEnd - t0);
    const isPast = (t: number, mark: number): boolean => direction * (t - mark) >= 0;
    const beyond = (t: number): number => t + direction * Math.max(ROUNDINGS * Math.abs(t), 1e-300);
    let next = stops[0] === t0 ? 1 : 0;
    this.t = next ? beyond(t0) : t0;
    let length = course.firstStep;
    for (;;) {
      const [listed, own] = [stops[next] ?? tEnd, stepper.nextStop?.(this.t) ?? tEnd];
      const isOwn = isPast(own, beyond(this.t)) && !isPast(own, listed);
      const end = isOwn ? own : listed;
      const gap = isOwn || next < stops.length ? ROUNDINGS * Math.max(Math.abs(this.t), Math.abs(end)) : 0;
      const guess = stepper.restart(this.t, end - this.t);
      this.h = direction * (length ?? Math.abs(guess));
      this.controller.restart();
      this.cover(end - direction * gap, end, direction);
      if (end === tEnd) return;
      if (!isOwn) next++;
      length = isOwn ? Math.abs(this.h) : undefined;
      this.t = beyond(end);
    }
  }

  /** Steps to `target`, which is reported as `end`. */
  private cover(target: number, end: number, direction: number): void {
    const { stepper, controller, course } = this;
    const longest = Math.min(course.maxStep ?? Infinity, stepper.maxStep ?? Infinity);
    const least = ROUNDINGS * Math.abs(target);
    this.carry = 0;
    if (direction * (target - this.t) <= least) {
      this.onAccept?.(end);
      return;
    }
    for (let setbacks = 0; ; ) {
      const left = direction * (target - this.t - this.carry);
      const wanted = Math.min(Math.abs(this.h), longest);
      const isLast = left <= Math.min(1.05 * wanted, longest) + least;
      const h = direction * (isLast ? left : wanted);
      if (this.accepted + this.rejected >= course.maxSteps) {
        throw new StepFailure(
          'too-many-steps',
          `${course.maxSteps} steps were not enough, at a step size of ${wanted.toExponential(1)}`,
        );
      }
      if (!(wanted > Math.max(ROUNDINGS * Math.abs(this.t), 1e-290)) || setbacks > MAX_SETBACKS)
        throw this.underflow(wanted);
      const error = this.attempt(h);
      if (!(error <= 1)) {
        setbacks++;
        this.rejected++;
        if (!(error < Infinity)) this.failed++;
        this.h = controller.rejected(h, error);
        continue;
      }
      setbacks = 0;
      stepper.accept();
      this.accepted++;
      if (isLast) {
        this.onAccept?.(end);
        return;
      }
      const gain = h + this.carry;
      this.carry = gain - (this.t + gain - this.t);
      this.t += gain;
      this.h = controller.accepted(h, error);
      this.onAccept?.(this.t);
    }
  }

  /** A shorter step may mend anything but an exception of the user's function. */
  private attempt(h: number): number {
    try {
      const error = this.stepper.attempt(this.t, h);
      this.cause = undefined;
      return error;
    } catch (error) {
      if (!(error instanceof StepFailure) || error.reason === 'exception') throw error;
      this.cause = error;
      return Infinity;
    }
  }

  private underflow(h: number): StepFailure {
    const fall = `the step size fell to ${h.toExponential(1)}`;
    const { cause } = this;
    return cause
      ? new StepFailure(cause.reason, `${cause.message}, although ${fall}`)
      : new StepFailure('step-size', fall);
  }
}
