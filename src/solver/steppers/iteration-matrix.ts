import type { IterationCoefficients } from '../../methods/tableau.js';
import type { Matrix } from '../../numeric/matrix.js';
import { type StageSystem, stageSystem } from '../linear/stage-system.js';
import type { Vectors } from '../linear/vectors.js';
import { StageEquations, type Stages } from '../nonlinear/stage-equations.js';
import type { Equation } from '../problem/equation.js';

/** A matrix T with its two ways to solve. Each is built, and a Jacobian asked for, only when it is used. */
export class IterationMatrix {
  readonly T: Matrix;
  readonly isZero: boolean;
  private linear?: StageSystem;
  private nonlinear?: StageEquations;

  constructor(
    private readonly equation: Equation,
    private readonly form: IterationCoefficients<number>,
  ) {
    this.T = form.T;
    this.isZero = form.T.every((row) => row.every((x) => x === 0));
  }

  /** Overwrites R with (I − H T ⊗ J)⁻¹R. */
  solveLinear(H: number, R: Vectors): void {
    if (this.isZero) return;
    const source = this.equation.linearization();
    this.linear ??= stageSystem(this.equation.space, source, this.form);
    this.linear(H, R);
  }

  /** Solves X − H(T ⊗ I)F = R. */
  solveNonlinear(H: number, stages: Stages, R: Vectors): void {
    this.nonlinear ??= new StageEquations(this.equation, this.T);
    this.nonlinear.solve(H, stages, R);
  }
}
