import * as dense from '../../numeric/matrix.js';
import type { Linearization } from '../linear/linearization.js';
import { newtonSystem, type StageSystem, stageSystem } from '../linear/stage-system.js';
import {
  addAll,
  addCombination,
  addScaled,
  assign,
  assignAll,
  largest,
  type Vectors,
  vectors,
} from '../linear/vectors.js';
import type { Equation } from '../problem/equation.js';
import { isRetriable } from '../solution.js';
import { Confirmation } from './confirmation.js';
import { Contraction } from './contraction.js';
import { Convergence, HASTY, NEWTON, type Patience } from './convergence.js';

/** The stages Yᵢ = baseᵢ + Xᵢ at their times, with Fᵢ = f(Yᵢ). X is small, so it keeps digits that Y would lose. */
export class Stages {
  readonly times: number[];
  readonly base: Vectors;
  readonly X: Vectors;
  readonly Y: Vectors;
  readonly F: Vectors;
  /** The terms of Y. */
  readonly parts: Vectors;

  constructor(count: number, size: number) {
    this.times = new Array(count).fill(0);
    [this.base, this.X, this.Y, this.F] = [0, 1, 2, 3].map(() => vectors(count, size));
    this.parts = [...this.base, ...this.X];
  }

  /** Brings Y up to date with X. */
  assemble(): Vectors {
    const { base, X, Y } = this;
    for (let i = 0; i < Y.length; i++) {
      for (let j = 0; j < Y[i].length; j++) Y[i][j] = base[i][j] + X[i][j];
    }
    return Y;
  }

  /** The size against which a correction is judged. */
  scale(): number {
    return largest(this.base) + largest(this.X);
  }
}

/** M⁻¹ where it is well conditioned; for a diagonal M, the inverse of the part that is not zero. */
export function slopeRecovery(M: dense.Matrix): dense.Matrix | null {
  if (dense.isDiagonal(M)) return dense.diagonal(dense.diagonalOf(M).map((x) => (Math.abs(x) < 1e-8 ? 0 : 1 / x)));
  const inverse = dense.inverse(M);
  return inverse && dense.infinityNorm(inverse) * dense.infinityNorm(M) < 1e8 ? inverse : null;
}

/**
 * Solves X − H(M ⊗ I)F = R by simplified Newton, and where that fails by Newton's method with a fresh Jacobian at
 * each stage. A diagonal M gives independent systems, which the threads share.
 */
export class StageEquations {
  private readonly recovery: dense.Matrix | null;
  /** The stages whose F enters the equations, and those whose F cannot be read off them. */
  private readonly coupled: number[];
  private readonly evaluated: number[];
  private readonly correction: Vectors;
  private readonly guess: Vectors;
  private readonly contraction: Contraction;
  private confirmation?: Confirmation;
  private simplified?: StageSystem;
  private proper?: { sources: Linearization[]; system: StageSystem };

  /** `iterations` fixes the number of simplified Newton iterations. F is left stale where `wanted` is false. */
  constructor(
    private readonly equation: Equation,
    private readonly M: dense.Matrix,
    private readonly iterations?: number,
    wanted: (stage: number) => boolean = () => true,
  ) {
    const recovery = slopeRecovery(M);
    this.recovery = recovery;
    this.coupled = [...M.keys()].filter((j) => M.some((row) => row[j] !== 0));
    this.evaluated = [...M.keys()].filter((i) => wanted(i) && !recovery?.[i].some((x) => x !== 0));
    this.correction = vectors(M.length, equation.size);
    this.guess = vectors(M.length, equation.size);
    this.contraction = new Contraction(equation.space);
  }

  /** Starts from `stages.X`, and leaves X, Y and F of the solution. Returns the number of Newton iterations. */
  solve(H: number, stages: Stages, R: Vectors): number {
    const { work } = this.equation.space;
    const systems = work.sequentialSystems;
    let count = 0;
    if (this.coupled.length === 0) assignAll(stages.X, R);
    else {
      count = this.iterate(H, stages, R);
      work.sequentialSystems = systems + 1;
    }
    stages.assemble();
    this.recoverSlopes(H, stages, R);
    return count;
  }

  private iterate(H: number, stages: Stages, R: Vectors): number {
    const { equation, M, iterations } = this;
    const source = equation.linearization();
    this.simplified ??= stageSystem(equation.space, source, { T: M });
    const { simplified } = this;
    const residual = (): Vectors => this.residual(H, stages, R);
    if (iterations !== undefined) {
      const unknowns = { X: stages.X, residual };
      for (let j = 0; j < iterations; j++) {
        this.contraction.before(j, iterations, residual());
        this.correct(H, stages, simplified);
        this.contraction.after(j, iterations, this.correction, stages.parts, unknowns);
      }
      return iterations;
    }
    assignAll(this.guess, stages.X);
    this.confirmation ??= new Confirmation(M.length, equation.size, dense.isDiagonal(M) ? null : this.recovery);
    const { confirmation } = this;
    let count = 0;
    const converge = (what: string, patience: Patience, system: () => StageSystem): number => {
      const watch = new Convergence(what, patience, {
        corrections: this.correction,
        values: stages.parts,
        confirmations: [confirmation],
      });
      confirmation.begin({ X: stages.X, values: stages.parts, residual, isInUnits: true });
      do {
        count++;
        const next = system();
        confirmation.record(residual());
        this.correct(H, stages, next);
      } while (!watch.reached(stages.scale()));
      return count;
    };
    try {
      return converge('simplified Newton', HASTY, () => simplified);
    } catch (error) {
      if (!isRetriable(error)) throw error;
    }
    assignAll(stages.X, this.guess);
    return converge("Newton's method", NEWTON, () => this.relinearized(stages));
  }

  private relinearized(stages: Stages): StageSystem {
    const { equation, M } = this;
    if (!this.proper) {
      const sources = M.map(() => equation.newLinearization());
      this.proper = { sources, system: newtonSystem(equation.space, sources, M) };
    }
    const Y = stages.assemble();
    for (const i of this.coupled) equation.linearize(this.proper.sources[i], stages.times[i], Y[i], i);
    return this.proper.system;
  }

  private residual(H: number, stages: Stages, R: Vectors): Vectors {
    const { M, correction } = this;
    this.equation.evaluate(stages.F, stages.times, stages.assemble(), this.coupled);
    for (let i = 0; i < M.length; i++) {
      assign(correction[i], R[i]);
      addScaled(correction[i], -1, stages.X[i]);
      addCombination(correction[i], H, M[i], stages.F);
    }
    return correction;
  }

  /** One iteration, on the residual that was just computed. */
  private correct(H: number, stages: Stages, system: StageSystem): void {
    system(H, this.correction);
    addAll(stages.X, 1, this.correction);
  }

  /** F from the equations themselves: a call of f would multiply the rounding errors of Y by the stiffness. */
  private recoverSlopes(H: number, stages: Stages, R: Vectors): void {
    const { recovery, correction } = this;
    if (recovery) {
      assignAll(correction, stages.X);
      addAll(correction, -1, R);
      for (let i = 0; i < recovery.length; i++) {
        stages.F[i].fill(0);
        addCombination(stages.F[i], 1 / H, recovery[i], correction);
      }
    }
    this.equation.evaluate(stages.F, stages.times, stages.Y, this.evaluated);
  }
}
