/** Advances `y` and `dy` in place. The step length is an argument, so that a driver may vary it where a method can. */
export interface Stepper {
  readonly y: Float64Array;
  /** y', for a second-order problem. */
  readonly dy?: Float64Array;
  readonly predictorCounts?: number[];
  /** From t to t + h. `remaining` counts the steps to the end, this one included. */
  step(t: number, h: number, remaining: number): void;
}

export type State = Pick<Stepper, 'y' | 'dy'>;
