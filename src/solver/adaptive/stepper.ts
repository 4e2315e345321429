import type { Interpolant } from '../output/interpolant.js';

/** A one-step method whose steps a controller may reject. */
export interface AdaptiveStepper {
  /** y at the last accepted point, followed by y' for y'' = f. It may be another array after each step. */
  readonly state: Float64Array;
  /** The error of an attempt goes with this power of h. */
  readonly order: number;
  /** Its steps are bounded by stability too, which calls for a smoother control. */
  readonly isExplicit: boolean;
  /** The share of its allowance that the iteration of the last attempt used up. */
  readonly strain: number;
  /** Whether a next step of the same length would need no factorization. */
  readonly keepsFactors: boolean;
  readonly maxStep?: number;
  /** Says that `attempt` counts the error of the interpolant too, so that it can always be trusted. */
  readonly isInterpolantControlled?: boolean;
  /** The next time after t that no step may cross. */
  nextStop?(t: number): number;
  /** Forgets the steps so far, as it must at t0 and after a discontinuity. Returns a first step, in the direction of `span`. */
  restart(t: number, span: number): number;
  /** Tries the step from t to t + h and returns its error in tolerances: Infinity if the iteration failed. */
  attempt(t: number, h: number): number;
  accept(): void;
  /** Of the state over the last attempt, accepted or not. It stays valid after later steps. */
  interpolant(): Interpolant;
}

/** The state at one time. */
export class Point {
  t = 0;
  readonly state: Float64Array;
  readonly y: Float64Array;
  readonly dy?: Float64Array;
  /** f there, or y' of an implicit equation. It is stale unless `hasSlope`. */
  readonly slope: Float64Array;
  hasSlope = false;

  constructor(size: number, equationOrder: number) {
    this.state = new Float64Array(size * equationOrder);
    this.y = this.state.subarray(0, size);
    this.dy = equationOrder === 2 ? this.state.subarray(size) : undefined;
    this.slope = new Float64Array(size);
  }

  /** The derivative of the state, where it is known. */
  derivative(): Float64Array | undefined {
    if (!this.hasSlope || !this.dy) return this.hasSlope ? this.slope : undefined;
    const both = new Float64Array(this.state.length);
    both.set(this.dy);
    both.set(this.slope, this.dy.length);
    return both;
  }
}

/** The size of an error in the state over a step, in tolerances. It may overwrite the error. */
export type Measure = (error: Float64Array, from: Point, h: number, to: Point) => number;

/** One step of a method, without a judgement of its error. Returns false if its iteration failed. */
export type Advance = (from: Point, h: number, to: Point) => boolean;
