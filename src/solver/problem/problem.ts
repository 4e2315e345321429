/**
 * A function of a problem either returns its value, or writes it into `out`, which arrives filled with zeros.
 * It must not change its arguments or keep them: they are reused.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: a function that fills `out` has no return statement
export type VectorResult = ArrayLike<number> | number | void;

/** A matrix as rows, or flat and row by row, which is also the layout of `out`. */
export type MatrixResult = VectorResult | ArrayLike<ArrayLike<number>>;

interface InitialValueProblem {
  name?: string;
  t0: number;
  tEnd: number;
  y0: ArrayLike<number>;
  /** The solution, if it is known. Block methods start from it, also a few steps before t0. */
  exact?(t: number): ArrayLike<number> | number;
  /** y(tEnd), if only that is known. */
  reference?: ArrayLike<number>;
  /** The number of steps to take unless the caller says otherwise. */
  steps?: number;
  /**
   * [lower, upper]: how far the Jacobians reach below and above the diagonal. Entry (i, j) must be zero unless
   * −upper ≤ i − j ≤ lower.
   */
  band?: readonly number[];
}

interface ExplicitEquation extends InitialValueProblem {
  f(t: number, y: Float64Array, out: Float64Array): VectorResult;
  /** ∂f/∂y, or an approximation. Default: forward differences. */
  jacobian?(t: number, y: Float64Array, out: Float64Array): MatrixResult;
  /** Declares f = Jy + g(t) with a constant J, which is then evaluated and factorized once. */
  linear?: boolean;
}

/** y' = f(t, y). */
export interface FirstOrderProblem extends ExplicitEquation {
  kind: 'first-order';
  /** Sizes of the consecutive subsystems into which waveform relaxation splits y. */
  blocks?: number[];
}

/** y'' = f(t, y). */
export interface SecondOrderProblem extends ExplicitEquation {
  kind: 'second-order';
  dy0: ArrayLike<number>;
}

/** φ(t, y', y) = 0, of index at most 1, with a consistent y0. */
export interface ImplicitProblem extends InitialValueProblem {
  kind: 'implicit';
  phi(t: number, dy: Float64Array, y: Float64Array, out: Float64Array): VectorResult;
  /** y'(t0). Only the first Jacobians are taken there, so it may be left out where φ is linear in y'. */
  dy0?: ArrayLike<number>;
  /** ∂φ/∂y. Default: forward differences. */
  jacobian?(t: number, dy: Float64Array, y: Float64Array, out: Float64Array): MatrixResult;
  /** ∂φ/∂y'. Default: forward differences. */
  mass?(t: number, dy: Float64Array, y: Float64Array, out: Float64Array): MatrixResult;
  /** Sizes of the consecutive subsystems into which waveform relaxation splits y and φ. */
  blocks?: number[];
}

/** y' = f(t, y, z) with z(t) = past(t) + ∫ kernel(t, x, y(x)) dx from t0 to t. */
export interface VolterraProblem extends InitialValueProblem {
  kind: 'volterra';
  f(t: number, y: Float64Array, z: Float64Array, out: Float64Array): VectorResult;
  /** Is also called with x a few steps beyond t. */
  kernel(t: number, x: number, y: Float64Array, out: Float64Array): VectorResult;
  /** The part of the integral that lies before t0. Default: 0. */
  past?(t: number, out: Float64Array): VectorResult;
  /** The length of z. Default: that of y. */
  integrals?: number;
  /** ∂f/∂y. Default: forward differences, which also see the newest part of the integral. */
  jacobian?(t: number, y: Float64Array, z: Float64Array, out: Float64Array): MatrixResult;
}

export type Problem = FirstOrderProblem | SecondOrderProblem | ImplicitProblem | VolterraProblem;
export type ProblemOf<Kind> = Extract<Problem, { kind: Kind }>;

export const EQUATIONS: Record<Problem['kind'], string> = {
  'first-order': "y' = f(t, y)",
  'second-order': "y'' = f(t, y)",
  implicit: "φ(t, y', y) = 0",
  volterra: "y' = f(t, y, ∫k)",
};
