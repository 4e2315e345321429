import type { Form } from '../../methods/factorizations.js';
import type { Schedule } from '../../methods/sweeps.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { scale } from '../../numeric/matrix.js';
import type { Linearization } from '../linear/linearization.js';
import { type StageSystem, stageSystem } from '../linear/stage-system.js';
import { addCombination, addScaled, assign, assignAll, clear, mix, type Vectors, vectors } from '../linear/vectors.js';
import { Stages } from '../nonlinear/stage-equations.js';
import { type Plan, scheduleOf } from '../steppers/iteration-plan.js';
import type { Dynamics, StageProblem } from './dynamics.js';
import { type Goal, Newton } from './newton.js';
import type { Scheme } from './scheme.js';
import type { StagePolynomial } from './stage-polynomial.js';
import type { Point } from './stepper.js';
import type { Tolerance } from './tolerance.js';

/** What the steps of one integration share. */
export interface StepSetting {
  method: RungeKuttaTableau;
  scheme: Scheme;
  dynamics: Dynamics;
  tolerance: Tolerance;
  /** The largest share of the tolerance that is left to the iteration. */
  share: number;
  /** Of an implicit method. */
  source?: Linearization;
  /** Default: simplified Newton on each group of stages. */
  plan?: Plan;
  /** How the stages start: from the polynomial, from the latest slope, or as the predictor says. */
  start: StagePolynomial | 'slope' | 'I' | 'last-value';
}

interface Part extends StageProblem {
  newton?: Newton;
}

const FEW_ROUNDINGS = 4 * Number.EPSILON;
/**
 * The iteration of step n may leave at most this many tolerances over n. Otherwise a wrong Jacobian would shorten the
 * steps until a whole step lies within the iteration's share, and the run would go on without solving anything.
 */
const BUDGET = 3;
/**
 * An iteration that stagnates within this share of the tolerance is taken to have met the noise of f. One that diverges
 * slowly looks the same, so the share falls once so many iterations have failed, beyond one for every ten steps.
 */
const [NOISE_SHARE, PARDONED] = [0.1, 100];

/** One step of an RK or RKN method, with its stages iterated as far as the tolerance needs. */
export class RungeKuttaStep {
  /** Of all stages, in the order of the tableau. */
  readonly F: Vectors;
  readonly Y: Vectors;
  /** In the last step: the iterations of a system on average, and the share of the allowance that they used. */
  iterations = 0;
  strain = 0;
  private readonly parts: Part[];
  private readonly goal: Goal;
  private readonly latestSlope: Float64Array;
  private taken = 0;
  private failed = 0;

  /**
   * A step that is a `fraction` of another shares its Jacobian but needs other factors. It solves with that fraction
   * of T at the other's length, so both sets are kept. It leaves the polynomial to the other.
   */
  constructor(
    private readonly setting: StepSetting,
    private readonly fraction = 1,
  ) {
    const { method, scheme, dynamics, plan, source } = setting;
    const { size, space } = dynamics;
    const factor = method.d ? fraction ** 2 : fraction;
    const isNewton = !plan || plan.type === 'simplified-newton';
    this.goal = { weights: new Float64Array(size), noise: 0 };
    this.latestSlope = new Float64Array(size);
    const solvers = new Map<string, Newton>();
    this.parts = scheme.groups.map((group): Part => {
      const count = group.c.length;
      const part = { group, stages: new Stages(count, size), known: vectors(count, size), newton: undefined };
      if (group.isExplicit) return part;
      const systemOf = ({ T, gamma, S, L }: Form): StageSystem => {
        if (!source) return () => {};
        const system = stageSystem(space, source, { T: scale(T, factor), gamma: gamma && gamma * factor, S, L });
        return factor === 1 ? system : (H, R) => system(H / factor, R);
      };
      const schedule = (): Schedule<StageSystem, number> =>
        plan ? scheduleOf(plan, systemOf) : { T: systemOf({ T: group.M }) };
      const newton = solvers.get(String(group.M)) ?? new Newton(dynamics, schedule(), group, isNewton, this.goal);
      solvers.set(String(group.M), newton);
      return { ...part, newton };
    });
    this.F = this.parts.flatMap(({ stages }) => stages.F);
    this.Y = this.parts.flatMap(({ stages }) => stages.Y);
  }

  restart(from: Point): void {
    assign(this.latestSlope, from.slope);
    if (typeof this.setting.start === 'object') this.setting.start.forget();
  }

  /** With `insists`, an iteration renews the Jacobian as it goes and does not give up early. */
  advance(from: Point, h: number, to: Point, insists = false): boolean {
    const { parts, F } = this;
    const { dynamics } = this.setting;
    const { y, dy } = from;
    const H = dy ? h * h : h;
    let systems = 0;
    this.iterations = this.strain = 0;
    for (let g = 0; g < parts.length; g++) {
      const { group, stages, known, newton } = parts[g];
      for (let i = 0; i < known.length; i++) {
        stages.times[i] = from.t + group.c[i] * h;
        assign(stages.base[i], y);
        if (dy) addScaled(stages.base[i], group.c[i] * h, dy);
      }
      if (g > 0) mix(known, group.rows, F, H);
      if (newton) {
        if (systems++ === 0) this.setGoal(from, h);
        this.predict(parts[g], from, H, systems > 1 || g > 0);
        if (!newton.solve(H, parts[g], insists ? this.renewal(stages, h) : undefined)) {
          this.failed++;
          return false;
        }
        this.iterations += (newton.iterations - this.iterations) / systems;
        this.strain = Math.max(this.strain, (newton.iterations - 2) / newton.cap);
        if (typeof this.setting.start === 'object' && this.fraction === 1) this.setting.start.remember(from, h, stages);
      } else if (g === 0 && group.c[0] === 0) {
        if (!from.hasSlope) dynamics.complete(from, h);
        assign(stages.F[0], from.slope);
        assign(stages.Y[0], y);
      } else {
        assignAll(stages.X, known);
        dynamics.evaluate(stages);
      }
    }
    this.finish(from, h, H, to);
    this.taken++;
    return true;
  }

  private renewal({ times, Y, F }: Stages, h: number): () => void {
    const { dynamics, source } = this.setting;
    const last = Y.length - 1;
    return () => source && dynamics.linearize(source, times[last], Y[last], F[last], h);
  }

  /** For y'' = f, an error in the stages enters y' divided by h. */
  private setGoal({ y, dy }: Point, h: number): void {
    const { tolerance, scheme } = this.setting;
    const { weights } = this.goal;
    const share = Math.min(this.setting.share, BUDGET / this.taken);
    this.goal.noise = NOISE_SHARE / share / Math.max(1, (this.failed - 0.1 * this.taken) / PARDONED);
    const inY = share / scheme.amplification[0];
    const inSlope = (share * Math.abs(h)) / scheme.amplification[1];
    for (let j = 0; j < y.length; j++) {
      const size = Math.abs(y[j]);
      let weight = inY * tolerance.at(j, size);
      if (dy) weight = Math.min(weight, inSlope * tolerance.at(y.length + j, Math.abs(dy[j])));
      weights[j] = Math.max(weight, FEW_ROUNDINGS * size, 0.1 * tolerance.noise[j]);
    }
  }

  private predict({ group, stages, known }: Part, from: Point, H: number, hasEarlierStage: boolean): void {
    const { start } = this.setting;
    if (typeof start === 'object' && start.predict(stages, this.goal.weights)) return;
    const slope = hasEarlierStage ? this.F[group.start - 1] : this.latestSlope;
    for (let i = 0; i < known.length; i++) {
      const X = stages.X[i];
      if (start === 'I' || start === 'last-value') {
        clear(X);
        if (start === 'last-value' && from.dy) for (let j = 0; j < X.length; j++) X[j] = from.y[j] - stages.base[i][j];
        continue;
      }
      assign(X, known[i]);
      for (let j = 0; j < known.length; j++) addScaled(X, H * group.M[i][j], slope);
    }
  }

  private finish(from: Point, h: number, H: number, to: Point): void {
    const { F, Y } = this;
    const { method, scheme, dynamics } = this.setting;
    to.t = from.t + h;
    if (scheme.endsAtLastStage) assign(to.y, Y[Y.length - 1]);
    else {
      assign(to.y, from.y);
      if (from.dy) addScaled(to.y, h, from.dy);
      addCombination(to.y, H, method.b, F);
    }
    if (to.dy && from.dy && method.d) {
      assign(to.dy, from.dy);
      addCombination(to.dy, h, method.d, F);
    }
    assign(to.slope, F[F.length - 1]);
    assign(this.latestSlope, to.slope);
    to.hasSlope = scheme.endsAtLastStage;
    // Only the last stage of a stiffly accurate method meets the algebraic equations by itself.
    if (dynamics.isImplicit && !to.hasSlope) dynamics.complete(to, h);
  }
}
