import { type PencilKernel, rowStart } from '../kernel/pencil.js';
import type { Setting } from '../setting.js';
import { RadiusGoal } from './radius-goal.js';
import { lastMatrix, softExcess, type Term } from './term.js';

/** Keeps ρ(∞) within cap · e^level by a barrier, and the level below 0 by a penalty, so any T is a valid start. */
export class CapTerm implements Term {
  levelSlope = 0;
  private readonly stiff: RadiusGoal;
  private readonly logCap: number;
  private readonly k: number;

  constructor(setting: Setting, pencil: PencilKernel, cap: number) {
    this.stiff = new RadiusGoal({ ...setting, domain: { maxZ: Infinity, sector: 0 } }, pencil, [0]);
    this.logCap = Math.log(cap);
    this.k = setting.k;
  }

  reset(): void {}

  rhoInfinity(T: Float64Array): number {
    return this.stiff.sampled(lastMatrix(T, this.k));
  }

  feasibleLevel(T: Float64Array, epsilon: number): number {
    return Math.max(this.stiff.feasibleLevel(lastMatrix(T, this.k), epsilon) - this.logCap, -3 * epsilon);
  }

  value(T: Float64Array, level: number, epsilon: number, slopes: Float64Array): number {
    const { k, logCap } = this;
    const barrier = this.stiff.value(lastMatrix(T, k), logCap + level, epsilon, lastMatrix(slopes, k)) - logCap - level;
    const penalty = softExcess(level, epsilon);
    this.levelSlope = this.stiff.levelSlope - 1 + penalty.slope;
    return barrier + penalty.value;
  }

  review(): boolean {
    return false;
  }
}

/** Drives the characteristic polynomial of the stiff limit to μᵏ, as an augmented Lagrangian. */
export class NilpotentTerm implements Term {
  readonly levelSlope = 0;
  private readonly pencil: PencilKernel;
  private readonly multipliers: Float64Array;
  private readonly pencilSlopes: Float64Array;

  constructor({ k }: Setting, pencil: PencilKernel) {
    this.pencil = pencil;
    this.multipliers = new Float64Array(k);
    this.pencilSlopes = new Float64Array(rowStart(k + 1));
  }

  reset(): void {
    this.multipliers.fill(0);
  }

  feasibleLevel(): number {
    return 0;
  }

  /** The coefficients of that polynomial but the leading one. */
  residuals(T: Float64Array): number[] {
    const { pencil, multipliers } = this;
    pencil.load(lastMatrix(T, multipliers.length));
    const lead = pencil.coefficients[rowStart(multipliers.length)];
    return Array.from(multipliers, (_, j) => pencil.coefficients[rowStart(j)] / lead);
  }

  value(T: Float64Array, _level: number, epsilon: number, slopes: Float64Array): number {
    const { pencil, multipliers, pencilSlopes } = this;
    const last = rowStart(multipliers.length);
    let total = 0;
    pencilSlopes[last] = 0;
    for (const [j, residual] of this.residuals(T).entries()) {
      const weight = weightOf(multipliers.length - j, epsilon);
      const slope = (multipliers[j] + weight * residual) / pencil.coefficients[last];
      total += residual * (multipliers[j] + 0.5 * weight * residual);
      pencilSlopes[rowStart(j)] = slope;
      pencilSlopes[last] -= slope * residual;
    }
    pencil.pullBack(pencilSlopes, lastMatrix(slopes, multipliers.length));
    return total;
  }

  review(T: Float64Array, _level: number, epsilon: number): boolean {
    const k = this.multipliers.length;
    const residuals = this.residuals(T);
    for (const [j, residual] of residuals.entries()) this.multipliers[j] += weightOf(k - j, epsilon) * residual;
    return residuals.some((residual) => Math.abs(residual) > 0.3 * epsilon);
  }
}

/** A coefficient of degree n in the eigenvalues is small as their n-th power is. */
const weightOf = (degree: number, epsilon: number): number => (0.5 * 2 ** degree) / epsilon;
