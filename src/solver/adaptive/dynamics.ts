import type { Matrix } from '../../numeric/matrix.js';
import type { Linearization } from '../linear/linearization.js';
import { addCombination, mix, type Vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { Stages } from '../nonlinear/stage-equations.js';
import type { Equation } from '../problem/equation.js';
import type { Group } from './scheme.js';
import type { Point } from './stepper.js';

/** The equations X = known + H·M·F of a group of stages, where F holds f, or y' of an implicit equation. */
export interface StageProblem {
  group: Group;
  stages: Stages;
  known: Vectors;
}

/** What a Runge–Kutta step asks of an explicit or an implicit equation. */
export interface Dynamics {
  readonly space: Workspace;
  readonly size: number;
  readonly isImplicit: boolean;
  readonly isLinear: boolean;
  /** The Jacobians at the point that was last completed, where that takes any. */
  readonly source?: Linearization;
  newLinearization(): Linearization;
  /** For steps of about the length h. */
  linearize(target: Linearization, t: number, y: Float64Array, slope: Float64Array, h: number): void;
  /** Sets the slope of a point. For an implicit equation, that may move its algebraic components. */
  complete(point: Point, h: number): void;
  /** The right side of the Newton system, at the present X. */
  residual(R: Vectors, H: number, problem: StageProblem): void;
  /** F by calls of f, for stages whose equations do not tell it. */
  evaluate(stages: Stages): void;
}

export class ExplicitDynamics implements Dynamics {
  readonly space: Workspace;
  readonly size: number;
  readonly isImplicit = false;
  readonly isLinear: boolean;

  constructor(private readonly equation: Equation) {
    this.space = equation.space;
    this.size = equation.size;
    this.isLinear = equation.isLinear;
  }

  newLinearization(): Linearization {
    return this.equation.newLinearization();
  }

  linearize(target: Linearization, t: number, y: Float64Array): void {
    this.equation.linearize(target, t, y, 0);
  }

  complete(point: Point): void {
    this.equation.f(point.slope, point.t, point.y);
    point.hasSlope = true;
  }

  residual(R: Vectors, H: number, { group, stages, known }: StageProblem): void {
    this.evaluate(stages);
    for (let i = 0; i < R.length; i++) {
      const out = R[i];
      const X = stages.X[i];
      const given = known[i];
      for (let j = 0; j < out.length; j++) out[j] = given[j] - X[j];
      addCombination(out, H, group.M[i], stages.F);
    }
  }

  evaluate(stages: Stages): void {
    this.equation.evaluate(stages.F, stages.times, stages.assemble());
  }
}

/** F = M⁻¹(X − known)/H. A call of f would multiply the errors of the stages by the stiffness. */
export function recoverSlopes(H: number, { group, stages, known }: StageProblem, scratch: Vectors): void {
  for (let i = 0; i < scratch.length; i++) {
    const out = scratch[i];
    const X = stages.X[i];
    const given = known[i];
    for (let j = 0; j < out.length; j++) out[j] = X[j] - given[j];
  }
  mix(stages.F, group.inverse as Matrix, scratch, 1 / H);
}
