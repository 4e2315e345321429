import type { Linearization } from '../linear/linearization.js';
import type { Dynamics } from './dynamics.js';
import type { Point } from './stepper.js';

/**
 * A Jacobian that serves many steps. It is renewed when an iteration fails with it, or when the iterations that its
 * age has added have cost as much as a new one would.
 */
export class KeptJacobian {
  readonly source: Linearization;
  isDue = true;
  /** Whether it was taken at the start of the present step. */
  private isFresh = false;
  /** In iterations. */
  private price = 0;
  private debt = 0;
  private usual = 0;

  /** `isNewton` says that two iterations would do with a good Jacobian. With a T, its first step tells how many. */
  constructor(
    private readonly dynamics: Dynamics,
    private readonly isNewton: boolean,
    private readonly stages: number,
  ) {
    this.source = dynamics.newLinearization();
  }

  /** Before each attempt. */
  prepare({ t, y, slope }: Point, h: number): void {
    if (!this.isDue) return;
    const { dynamics, source } = this;
    const before = dynamics.space.work.fCalls;
    dynamics.linearize(source, t, y, slope, h);
    const width = source.layout.length / source.size;
    this.price = 0.5 + (dynamics.space.work.fCalls - before) / this.stages + width / 10;
    this.debt = 0;
    this.isDue = false;
    this.isFresh = true;
  }

  /** After a failed iteration. Returns whether another Jacobian is to be had. */
  distrust(): boolean {
    this.isDue ||= !this.isFresh && !this.dynamics.isLinear;
    return this.isDue;
  }

  /** After an accepted step whose systems took this many iterations each. */
  age(iterations: number): void {
    if (this.isFresh) this.usual = this.isNewton ? 2 : iterations - 0.3;
    this.isFresh = false;
    this.debt += Math.max(0, iterations - this.usual);
    this.isDue = this.debt >= this.price && !this.dynamics.isLinear;
  }
}
