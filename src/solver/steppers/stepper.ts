import type { Vectors } from '../linear/vectors.js';

/** Advances `y` and `dy` in place, by a step that is not rejected. */
export interface Stepper {
  readonly y: Float64Array;
  /** y', for a second-order problem. */
  readonly dy?: Float64Array;
  /** y', y'', …, for an equation of an order above 2. */
  readonly derivatives?: Vectors;
  readonly predictorCounts?: number[];
  /** y at a time within the last step, where the stepper has a polynomial of its own. */
  at?(t: number, out: Float64Array): void;
  /** From t to t + h. `remaining` counts the steps to the end, this one included. */
  step(t: number, h: number, remaining: number): void;
}

export type State = Pick<Stepper, 'y' | 'dy'>;
