/** Smooth conditions hⱼ(x) ≤ 0. A condition keeps its place j from one point to the next. */
export interface Constraints {
  readonly count: number;
  /** Fills in every hⱼ(x); false where they have no value. */
  evaluate(x: Float64Array, values: Float64Array): boolean;
  /** Prepares `gradient` at x, which must be the point evaluated last. False where that fails. */
  linearize(x: Float64Array): boolean;
  /** Writes ∇hⱼ to `out`, from `offset` on. */
  gradient(j: number, out: Float64Array, offset: number): void;
}
