import { matrixAt, omegaAt, type Schedule } from '../../methods/sweeps.js';
import type { StageSystem } from '../linear/stage-system.js';
import { type Vectors, vectors } from '../linear/vectors.js';
import { RENEWALS } from '../nonlinear/convergence.js';
import { type Allowance, ResidualCheck } from '../nonlinear/residual-check.js';
import { type Dynamics, recoverSlopes, type StageProblem } from './dynamics.js';
import type { Group } from './scheme.js';

const NEWTON_CAP = 8;
const INSISTENT_CAP = 200;
/** A T is taken to contract no faster than this, whatever its last iteration did. */
const LEAST_RATE = 0.05;

/** When an iteration is done: the error of each component of the stages is below its weight. */
export interface Goal {
  weights: Float64Array;
  /** An iteration that rounding keeps from that may stop within this many weights. */
  noise: number;
}

/** Iterates on a group of stages, by simplified Newton or with the matrices T of a schedule, until it meets a goal. */
export class Newton {
  /** Those of the last solve, and the most that one may take. */
  iterations = 0;
  readonly cap: number;
  /** With a T, or where the mass matrix varies, the error may grow for so many iterations before it falls. */
  private readonly grace: number;
  private readonly R: Vectors;
  private readonly check: ResidualCheck;
  private readonly allowance: Allowance;
  private readonly sizes = new Float64Array(INSISTENT_CAP);

  constructor(
    private readonly dynamics: Dynamics,
    private readonly schedule: Schedule<StageSystem, number>,
    { M, inverse }: Group,
    private readonly isNewton: boolean,
    private readonly goal: Goal,
  ) {
    const count = M.length;
    const special = Math.max(schedule.sequence?.length ?? 0, schedule.relaxation?.length ?? 0);
    this.grace = isNewton ? 1 + Number(dynamics.isImplicit) : Math.max(count, special) + 1;
    this.cap = isNewton ? NEWTON_CAP + count - 1 : Math.min(INSISTENT_CAP, 15 + 5 * this.grace);
    this.R = vectors(count, dynamics.size);
    this.check = new ResidualCheck(count, dynamics.size, inverse);
    this.allowance = { weights: goal.weights, direct: 0, move: 0, recent: 0 };
  }

  /**
   * Starts from X, and leaves X, Y and F of the solution. It gives up as soon as its rate shows that it would take too
   * long, unless it can `renew` the Jacobian, which it then does before each iteration.
   */
  solve(H: number, problem: StageProblem, renew?: () => void): boolean {
    const { dynamics, R, check, sizes, grace } = this;
    const { work } = dynamics.space;
    const cap = renew ? INSISTENT_CAP : this.cap;
    const systems = work.sequentialSystems;
    for (let j = 0; j < cap; j++) {
      dynamics.residual(R, H, problem);
      if (renew && j < RENEWALS) renew();
      if (j === 0) check.begin(R);
      else check.record(R, sizes[j - 1]);
      matrixAt(this.schedule, j)(H, R);
      const size = this.correct(problem.stages.X, omegaAt(this.schedule, j, 1));
      sizes[j] = size;
      this.iterations = j + 1;
      work.iterations++;
      if (!(size < Infinity)) return false;
      if (this.isDone(j, H, problem)) {
        if (this.isNewton && work.sequentialSystems > systems) work.sequentialSystems = systems + 1;
        if (!problem.group.inverse) dynamics.evaluate(problem.stages);
        else {
          recoverSlopes(H, problem, R);
          problem.stages.assemble();
        }
        return true;
      }
      if (size > 1e4 * Math.max(sizes[0], this.goal.noise) && !renew) return false;
      if (j < grace || renew || size <= this.goal.noise) continue;
      const rate = (size / sizes[j - grace]) ** (1 / grace);
      if (rate >= 1 || (rate ** (cap - j) / (1 - rate)) * size > 1) return false;
    }
    return false;
  }

  /** X += ωR. Returns the size of R in weights. */
  private correct(X: Vectors, omega: number): number {
    const { weights } = this.goal;
    let size = 0;
    for (let i = 0; i < X.length; i++) {
      const stage = X[i];
      const correction = this.R[i];
      for (let j = 0; j < stage.length; j++) {
        stage[j] += omega * correction[j];
        if (!(Math.abs(correction[j]) <= size * weights[j]) && size < Infinity)
          size = Math.abs(correction[j]) / weights[j];
      }
    }
    return size;
  }

  /** By the rate of the corrections, and then by the residual. */
  private isDone(j: number, H: number, problem: StageProblem): boolean {
    const { sizes, isNewton, goal, allowance } = this;
    const size = sizes[j];
    const ratio = j === 0 || size === 0 ? 0.9 : size / sizes[j - 1];
    const rate = isNewton ? ratio : Math.max(ratio, LEAST_RATE);
    const isNoise = rate >= 0.9 && size <= (j === 0 ? 0.1 : j > this.grace && rate >= 1 ? goal.noise : 1);
    if (!isNoise && !(rate < 1 && rate * size <= 1 - rate)) return false;
    allowance.move = Math.max(1, 10 * size);
    allowance.direct = this.dynamics.isImplicit ? 0 : allowance.move;
    allowance.recent = isNoise ? 10 : Math.min(3, Math.max(0.2, (2 * rate) / (1 - rate)));
    return this.check.holds(allowance) || (isNoise && this.probe(H, problem));
  }

  private probe(H: number, problem: StageProblem): boolean {
    const { check, dynamics, R } = this;
    const { weights } = this.goal;
    const { X, Y } = problem.stages;
    const residual = (): Vectors => {
      dynamics.residual(R, H, problem);
      return R;
    };
    const shift = (j: number): number => 0.01 * weights[j] + 256 * Number.EPSILON * Math.abs(Y[0][j]);
    return check.probe(X, shift, residual, this.allowance);
  }
}
