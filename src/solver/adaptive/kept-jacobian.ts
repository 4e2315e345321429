import type { Linearization } from '../linear/linearization.js';
import type { Dynamics } from './dynamics.js';
import type { StagePolynomial } from './stage-polynomial.js';
import type { Point } from './stepper.js';

/** Where in the step a Jacobian is taken, if the solution there can be predicted. It is then near all the stages, and lasts longer. */
const AHEAD = 0.75;

/**
 * A Jacobian that serves many steps. It is renewed when an iteration fails with it, or when the iterations that its
 * age has added have cost as much as a new one would.
 */
export class KeptJacobian {
  readonly source: Linearization;
  isDue = true;
  /** Whether it was taken for the present step, and whether at a predicted point. */
  private isFresh = false;
  private isAhead = false;
  private readonly ahead: Float64Array;
  /** In iterations. */
  private price = 0;
  private debt = 0;
  private usual = 0;

  /** `isNewton` says that two iterations would do with a good Jacobian. With a T, its first step tells how many. */
  constructor(
    private readonly dynamics: Dynamics,
    private readonly isNewton: boolean,
    private readonly stages: number,
    private readonly polynomial?: StagePolynomial,
  ) {
    this.ahead = new Float64Array(dynamics.size);
    this.source = dynamics.newLinearization();
  }

  /** Before each attempt. */
  prepare({ t, y, slope }: Point, h: number): void {
    if (!this.isDue) return;
    const { dynamics, source, ahead } = this;
    const before = dynamics.space.work.fCalls;
    this.isAhead = this.polynomial?.estimate(t + AHEAD * h, ahead) === true && !dynamics.isLinear;
    dynamics.linearize(source, this.isAhead ? t + AHEAD * h : t, this.isAhead ? ahead : y, slope, h);
    const width = source.layout.length / source.size;
    this.price = 0.5 + (dynamics.space.work.fCalls - before) / this.stages + width / 10;
    this.debt = 0;
    this.isDue = false;
    this.isFresh = true;
  }

  /** After a failed iteration. Returns whether the same step is worth trying with another Jacobian. */
  distrust(): boolean {
    const isOld = !this.isFresh && !this.dynamics.isLinear;
    this.isDue ||= isOld || this.isAhead;
    return isOld;
  }

  /** After an accepted step whose systems took this many iterations each. */
  age(iterations: number): void {
    if (this.isFresh) this.usual = this.isNewton ? 2 : iterations - 0.3;
    this.isFresh = false;
    this.debt += Math.max(0, iterations - this.usual);
    this.isDue = this.debt >= this.price && !this.dynamics.isLinear;
  }
}
