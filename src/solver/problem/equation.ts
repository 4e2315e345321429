import { type Band, layoutOf } from '../linear/layout.js';
import { Linearization } from '../linear/linearization.js';
import { assign, type Vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import { Differences } from './differences.js';
import { JacobianAudit } from './jacobian-audit.js';
import type { ProblemOf } from './problem.js';
import { formatTime, guard } from './user-function.js';

/** A right-hand side as the stage equations see it. Only an integral term makes it depend on the stage. */
export interface Field {
  f(out: Float64Array, t: number, y: Float64Array, stage: number): void;
  /** Default: forward differences. */
  jacobian?(out: Float64Array, t: number, y: Float64Array, stage: number): void;
  /** Is told of all stage values before f is called on each. */
  prepare?(Y: Vectors): void;
  /** Is told of the point from which a step starts. */
  moveTo?(t: number, y: Float64Array): void;
  band?: Band;
  /** The Jacobian is constant. */
  linear?: boolean;
  /** The Jacobian is made from that of another equation, which counts it. */
  isDerived?: boolean;
  /** The Jacobian is tried against f, and gives way to differences if it is far too large. */
  isAudited?: boolean;
}

/** A field, with its work counted and its Jacobian evaluated only when a stepper asks for it. */
export class Equation {
  private differences?: Differences;
  private audit?: JacobianAudit;
  private isRefuted = false;
  private readonly point: Float64Array;
  private time = 0;
  private stage = 0;
  private isStale = true;
  private shared?: Linearization;

  constructor(
    readonly space: Workspace,
    readonly size: number,
    private readonly field: Field,
  ) {
    this.point = new Float64Array(size);
  }

  get isLinear(): boolean {
    return this.field.linear === true;
  }

  newLinearization(): Linearization {
    return new Linearization(this.space, this.size, { band: this.field.band });
  }

  /** Sets the point at which `linearization` is taken. */
  moveTo(t: number, y: Float64Array, stage = 0): void {
    this.field.moveTo?.(t, y);
    this.renewAt(t, y, stage);
  }

  /** The same within a step. */
  renewAt(t: number, y: Float64Array, stage: number): void {
    assign(this.point, y);
    this.time = t;
    this.stage = stage;
    if (!this.field.linear) this.isStale = true;
  }

  /** The Jacobian that all stages of the current step share. It is always the same object. */
  linearization(): Linearization {
    this.shared ??= this.newLinearization();
    if (this.isStale) this.linearize(this.shared, this.time, this.point, this.stage);
    this.isStale = false;
    return this.shared;
  }

  linearize(target: Linearization, t: number, y: Float64Array, stage: number): void {
    const { field } = this;
    const { work } = this.space;
    target.revision++;
    if (field.jacobian && !this.isRefuted) {
      field.jacobian(target.J, t, y, stage);
      if (field.isAudited) this.isRefuted = this.refutes(target, t, y, stage);
    }
    if (!field.jacobian || this.isRefuted) {
      this.differences ??= new Differences(target.layout, this.space.isAdaptive);
      work.fCalls += this.differences.jacobian(target.J, y, (value, x) => field.f(value, t, x, stage));
    }
    if (!field.isDerived) work.jacobians++;
  }

  /** Its calls of f check the input, and are no part of the method's work. */
  private refutes({ layout, J }: Linearization, t: number, y: Float64Array, stage: number): boolean {
    const { field, space } = this;
    this.audit ??= new JacobianAudit(layout);
    const row = this.audit.refutedRow(J, y, (value, x) => field.f(value, t, x, stage));
    if (row === undefined) return false;
    space.warn?.(
      `row ${row} of the jacobian is far larger than the derivative of f at t = ${formatTime(t)}, ` +
        'so the Jacobian was taken by differences from there on. Correct it, or leave it out.',
    );
    return true;
  }

  /** One call on its own. */
  f(out: Float64Array, t: number, y: Float64Array, stage = 0): void {
    this.space.work.fCalls++;
    this.space.work.sequentialFCalls++;
    this.field.f(out, t, y, stage);
  }

  /** Calls that do not depend on each other: at all stages, or at those listed. */
  evaluate(F: Vectors, times: number[], Y: Vectors, listed?: number[]): void {
    const count = listed?.length ?? Y.length;
    if (count === 0) return;
    this.space.work.fCalls += count;
    this.space.work.sequentialFCalls++;
    this.field.prepare?.(Y);
    for (let at = 0; at < count; at++) {
      const i = listed ? listed[at] : at;
      this.field.f(F[i], times[i], Y[i], i);
    }
  }
}

export function fieldOf(problem: ProblemOf<'first-order' | 'second-order' | 'higher-order'>): Field {
  const f = guard('f', problem, 2);
  const jacobian = problem.jacobian && guard('jacobian', problem, 2, layoutOf(problem.y0.length, problem.band));
  return {
    f: (out, t, y) => f(out, t, y),
    jacobian: jacobian && ((out, t, y) => jacobian(out, t, y)),
    isAudited: problem.kind !== 'first-order',
    linear: problem.linear,
    band: problem.band,
  };
}
