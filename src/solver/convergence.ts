import { StepFailure } from './solution.js';

/** Relative sizes of a correction: nothing left to gain, plain rounding noise, and the most that stiffness may add. */
const SETTLED = 2 * Number.EPSILON;
const NOISE = 1e-13;
const STIFF_NOISE = 1e-7;
/** Below this, numbers lose digits to underflow. */
const LEAST_SCALE = 1e-290;

export interface Patience {
  /** The most iterations. */
  cap: number;
  /** Iterations without progress after which a small correction counts as rounding noise. */
  stall: number;
  /** A correction this many times the smallest so far means divergence. */
  growth: number;
}

/** Simplified Newton gives up early, because Newton's method proper takes over. */
export const HASTY: Patience = { cap: 25, stall: 1, growth: 2 };
export const NEWTON: Patience = { cap: 200, stall: 2, growth: 1e12 };
/** An iteration with a T of its own may grow for some iterations before it contracts. */
export const PATIENT: Patience = { cap: 1000, stall: 6, growth: 1e12 };

/** Watches the corrections of one iteration until they reach rounding level. */
export class Convergence {
  private count = 0;
  private best = Infinity;
  private previous = 0;
  private stalled = 0;

  constructor(
    private readonly what: string,
    private readonly patience: Patience,
  ) {}

  /** Whether to stop after a correction of size `change` to values of size `scale`. Throws if there is no hope. */
  reached(change: number, scale: number): boolean {
    const { cap, stall, growth } = this.patience;
    const relative = change / Math.max(scale, LEAST_SCALE);
    const isFast = change < 0.01 * this.previous;
    this.count++;
    this.stalled = change < this.best ? 0 : this.stalled + 1;
    this.best = Math.min(this.best, change);
    this.previous = change;
    if (relative <= SETTLED || (relative <= NOISE && (isFast || this.stalled >= stall))) return true;
    if (relative <= STIFF_NOISE && this.stalled >= stall + 4) return true;
    if (!(relative <= STIFF_NOISE || (change <= growth * this.best && change < Infinity))) {
      throw new StepFailure('divergence', `${this.what} diverged`);
    }
    if (this.count >= cap) throw new StepFailure('divergence', `${this.what} did not converge in ${cap} iterations`);
    return false;
  }
}
