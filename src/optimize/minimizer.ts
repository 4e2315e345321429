import type { Random } from './random.js';

/**
 * A function to minimise. Once it knows that its value exceeds `cutoff`, it may stop and return any value above
 * the cutoff. It must not keep `x`, which the optimizer reuses. NaN counts as Infinity.
 */
export type Objective = (x: Float64Array, cutoff: number) => number;

export interface MinimizeOptions {
  /** The scale of the first moves. */
  step: number;
  maxEvaluations: number;
  /** The run has converged when its points are this close together. */
  tolerance: number;
  random: Random;
  /** Points in a generation, for the optimizers that have a population. */
  population?: number;
  /** Asked now and then with the best value so far; true ends the run. */
  shouldStop?: (best: number) => boolean;
}

export interface Minimum {
  x: Float64Array;
  value: number;
  evaluations: number;
  /** False where the run ended at its cap or was stopped. */
  converged: boolean;
}

/** Never changes `start`, and never returns a point worse than it. */
export type Minimizer = (objective: Objective, start: Float64Array, options: MinimizeOptions) => Minimum;

/** Counts the evaluations of an objective and remembers the best point. */
export class Evaluations {
  evaluations = 0;
  value = Infinity;
  private readonly x: Float64Array;
  private readonly objective: Objective;

  constructor(objective: Objective, start: Float64Array) {
    this.objective = objective;
    this.x = start.slice();
  }

  evaluate(x: Float64Array, cutoff: number): number {
    this.evaluations++;
    const value = this.objective(x, cutoff);
    if (value < this.value && value <= cutoff) {
      this.value = value;
      this.x.set(x);
    }
    return Number.isNaN(value) ? Infinity : value;
  }

  mayContinue({ maxEvaluations, shouldStop }: MinimizeOptions): boolean {
    return this.evaluations < maxEvaluations && !shouldStop?.(this.value);
  }

  result(converged: boolean): Minimum {
    return { x: this.x, value: this.value, evaluations: this.evaluations, converged };
  }
}

/** A point of a simplex or a population. */
export interface Member {
  x: Float64Array;
  value: number;
}

/** How far any coordinate of a member is from that of the first. */
export function diameter(members: Member[]): number {
  let largest = 0;
  for (const { x } of members) {
    for (let j = 0; j < x.length; j++) largest = Math.max(largest, Math.abs(x[j] - members[0].x[j]));
  }
  return largest;
}
