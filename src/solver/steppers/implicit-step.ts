import { matrixAt, omegaAt, type Schedule } from '../../methods/sweeps.js';
import type { Matrix } from '../../numeric/matrix.js';
import type { Linearization } from '../linear/linearization.js';
import { newtonSystem, type StageSystem, stageSystem } from '../linear/stage-system.js';
import { addAll, addCombination, addScaled, assign, assignAll, mix, type Vectors, vectors } from '../linear/vectors.js';
import { Confirmation } from '../nonlinear/confirmation.js';
import { Contraction } from '../nonlinear/contraction.js';
import { type Plan, scheduleOf } from './iteration-plan.js';
import type { Splitting } from './splitting.js';

/**
 * A method for φ(t, y', y) = 0 that carries a block U of values, (1.2) of the waveform paper. Its stages have
 * h Y' = A⁻¹(Y − EU), and the next block is WU + V(Y − EU). A Runge–Kutta method carries y alone.
 */
export interface ImplicitCorrector {
  A: Matrix;
  inverse: Matrix;
  c: number[];
  E: Matrix;
  W: Matrix;
  V: Matrix;
  /** The value of the block that is y at the step point, and the one from which each stage starts. */
  output: number;
  origins: number[];
}

/** The stages of one step, with the modified Newton iteration (2.5) and the inner iteration (2.8) of the waveform paper. */
export class ImplicitStep {
  /** The block and an estimate of y' at the end of the step, after `finish`. */
  readonly U: Vectors;
  readonly dy: Float64Array;
  readonly Y: Vectors;
  private readonly slopes: Vectors;
  /** The lagged stages during a sweep, and their change after `finish`. */
  readonly oldY: Vectors;
  private readonly oldSlopes: Vectors;
  private readonly scratch: Vectors;
  /** The residual that the last iteration started from. */
  readonly rightSide: Vectors;
  readonly correction: Vectors;
  private readonly inner: Vectors;
  /** The block from which the step starts, and E times it. */
  private from: Vectors = [];
  private readonly bases: Vectors;
  private readonly source: Linearization;
  private readonly schedule: Schedule<StageSystem, number>;
  private proper?: { sources: Linearization[]; system: StageSystem };
  /** Of the Newton iterations in one sweep, and of the sweeps. Each is there once it has been asked for. */
  private readonly confirmations: { newton?: Confirmation; sweeps?: Confirmation } = {};
  private readonly contraction: Contraction;
  private t = 0;
  private h = 0;

  constructor(
    private readonly corrector: ImplicitCorrector,
    plan: Plan,
    private readonly splitting: Splitting,
    private readonly innerIterations: number,
  ) {
    const stages = (): Vectors => vectors(corrector.c.length, splitting.size);
    [this.dy, ...this.U] = vectors(1 + corrector.W.length, splitting.size);
    this.bases = stages();
    [this.Y, this.slopes, this.oldY, this.oldSlopes] = [stages(), stages(), stages(), stages()];
    [this.scratch, this.rightSide, this.correction, this.inner] = [stages(), stages(), stages(), stages()];
    this.source = splitting.newLinearization();
    this.contraction = new Contraction(splitting.space);
    this.schedule = scheduleOf(plan, (form) => stageSystem(splitting.space, this.source, form));
  }

  /** Takes the Jacobians at the start of the step, and predicts the stages. */
  predict(t: number, h: number, U: Vectors, dy: Float64Array): void {
    this.t = t;
    this.h = h;
    this.from = U;
    this.splitting.linearize(this.source, t, dy, U[this.corrector.output]);
    this.restart();
  }

  /** Puts each stage back to its value at the start of the step. */
  restart(): void {
    for (const [i, origin] of this.corrector.origins.entries()) assign(this.Y[i], this.from[origin]);
  }

  /** Begins a sweep from the present value of that block. The present stages become the lagged waveform. */
  begin(): void {
    mix(this.bases, this.corrector.E, this.from);
    assignAll(this.oldY, this.Y);
  }

  /** Begins to watch the residual of the Newton iterations or of the sweeps. */
  confirm(loop: 'newton' | 'sweeps'): Confirmation {
    const { Y, from, splitting, confirmations } = this;
    confirmations[loop] ??= new Confirmation(Y.length, splitting.size, this.corrector.inverse);
    const residual = (): Vectors => this.residual(loop === 'sweeps' ? 0 : 1);
    return confirmations[loop].begin({ X: Y, values: [...from, ...Y], residual, isInUnits: !splitting.hasMass });
  }

  iterateFixed(count: number): void {
    for (let j = 0; j < count; j++) {
      this.iterate(j);
      this.contraction.before(j, count, this.rightSide);
      this.contraction.after(j, count, this.correction, this.Y);
    }
  }

  /** Takes the Jacobians again, at the last stage. */
  renew(): void {
    const { slopes, Y, corrector } = this;
    const last = Y.length - 1;
    this.differentiate(slopes, Y);
    this.splitting.linearize(this.source, this.t + corrector.c[last] * this.h, slopes[last], Y[last]);
  }

  /** Newton iteration j of this sweep, counted from 0. */
  iterate(j: number): void {
    const { rightSide, correction, inner, h } = this;
    const system = matrixAt(this.schedule, j);
    this.evaluate(j);
    assignAll(correction, rightSide);
    system(h, correction);
    for (let pass = 1; pass < this.innerIterations; pass++) {
      this.innerResidual();
      system(h, inner);
      addAll(correction, 1, inner);
    }
    addAll(this.Y, omegaAt(this.schedule, j, 1), correction);
  }

  /** An iteration of Newton's method proper, with fresh Jacobians at each stage. */
  iterateProperly(j: number): void {
    const { splitting, corrector, rightSide, correction, t, h } = this;
    if (!this.proper) {
      const sources = corrector.c.map(() => splitting.newLinearization());
      this.proper = { sources, system: newtonSystem(splitting.space, sources, corrector.A) };
    }
    this.evaluate(j);
    for (const [i, source] of this.proper.sources.entries()) {
      splitting.linearize(source, t + corrector.c[i] * h, this.slopes[i], this.Y[i]);
    }
    assignAll(correction, rightSide);
    this.proper.system(h, correction);
    addAll(this.Y, 1, correction);
  }

  /** Sets U and dy. */
  finish(): void {
    const { U, oldY, corrector } = this;
    this.differentiate(this.slopes, this.Y);
    assign(this.dy, this.slopes[this.slopes.length - 1]);
    mix(U, corrector.W, this.from);
    for (const [i, row] of corrector.V.entries()) addCombination(U[i], 1, row, this.scratch);
    addAll(oldY, -1, this.Y);
  }

  /** Leaves Y − EU in `scratch`. */
  private differentiate(slopes: Vectors, Y: Vectors): void {
    for (let i = 0; i < Y.length; i++) {
      assign(this.scratch[i], Y[i]);
      addScaled(this.scratch[i], -1, this.bases[i]);
    }
    mix(slopes, this.corrector.inverse, this.scratch, 1 / this.h);
  }

  private evaluate(j: number): void {
    const R = this.residual(j);
    this.confirmations.newton?.record(R);
    if (j === 0) this.confirmations.sweeps?.record(R);
    this.splitting.space.work.iterations++;
  }

  /** The right side −h(A ⊗ I)ψ of the Newton system. */
  private residual(j: number): Vectors {
    const { splitting, corrector, scratch, slopes, oldSlopes, Y, t, h } = this;
    this.differentiate(slopes, Y);
    if (j === 0) assignAll(oldSlopes, slopes);
    for (let i = 0; i < Y.length; i++) {
      const time = t + corrector.c[i] * h;
      if (j === 0) splitting.phi(scratch[i], time, slopes[i], Y[i]);
      else splitting.psi(scratch[i], time, slopes[i], Y[i], oldSlopes[i], this.oldY[i]);
    }
    mix(this.rightSide, corrector.A, scratch, -h);
    splitting.space.work.sequentialFCalls++;
    return this.rightSide;
  }

  /** The right side less (I ⊗ K* − hA ⊗ J*) times the correction so far. */
  private innerResidual(): void {
    const { correction, inner, scratch, source } = this;
    for (let i = 0; i < inner.length; i++) source.apply(scratch[i], correction[i], this.h);
    for (let i = 0; i < inner.length; i++) {
      source.applyMass(inner[i], correction[i], -1);
      addScaled(inner[i], 1, this.rightSide[i]);
      addCombination(inner[i], 1, this.corrector.A[i], scratch);
    }
  }
}
