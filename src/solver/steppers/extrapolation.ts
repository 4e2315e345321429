import {
  highestPredictorOrder,
  type PredictorCoefficients,
  predictorCoefficients,
} from '../../methods/extrapolation.js';
import { implicitBlock } from '../../methods/implicit-block.js';
import type { Predictor } from '../../methods/predictors.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { addCombination, addScaled, assign, assignAll, type Vectors, vectors } from '../linear/vectors.js';
import type { State } from './stepper.js';

function distance(u: Float64Array, v: Float64Array): number {
  let total = 0;
  for (let i = 0; i < u.length; i++) total += (u[i] - v[i]) ** 2;
  return Math.sqrt(total);
}

/**
 * The index of the predictor to take, from the distances between those of neighbouring orders: (4.8) of the Gauss
 * paper with κ = 0.5 and μ = 0.2. As printed the rule needs one distance more than exists; it ends one earlier here.
 */
function chooseOrder(gaps: number[]): number {
  const last = gaps.length - 1;
  for (let q = 0; q < last; q++) if (gaps[q + 1] >= 0.5 * gaps[q]) return q;
  return last < 1 || gaps[last] <= 0.1 * gaps[last - 1] ? last + 1 : last;
}

/** The Gauss paper's predictors, which extrapolate the step before. Steps have equal length. */
export class Extrapolation {
  /** How often each order was chosen, for the variable-order strategy. */
  readonly counts?: number[];
  private readonly candidates: PredictorCoefficients[];
  private readonly trials: Vectors;
  private readonly stages: Vectors;
  private readonly y: Float64Array;
  private readonly slope: Float64Array;
  private hasHistory = false;

  constructor(method: RungeKuttaTableau, predictor: Predictor, size: number) {
    const k = implicitBlock(method).c.length;
    // The paper stops at order 5 for three and four stages.
    const highest = Math.min(highestPredictorOrder(method), Math.max(5, k + 1));
    const isVariable = predictor === 'variable-order';
    const orders = isVariable ? Array.from({ length: highest }, (_, q) => q + 1) : [Number(predictor.split('-')[1])];
    this.candidates = orders.map((order) => predictorCoefficients(method, order));
    if (isVariable) this.counts = orders.map(() => 0);
    this.trials = vectors(orders.length, size);
    this.stages = vectors(k, size);
    [this.y, this.slope] = vectors(2, size);
  }

  /** False in the first step, which has nothing to extrapolate. */
  predict(Y: Vectors): boolean {
    if (!this.hasHistory) return false;
    const { candidates, trials, counts } = this;
    let chosen = 0;
    if (counts) {
      for (const [q, candidate] of candidates.entries()) this.stage(trials[q], candidate, Y.length - 1);
      chosen = chooseOrder(trials.slice(1).map((trial, q) => distance(trial, trials[q])));
      counts[chosen]++;
    }
    for (let i = 0; i < Y.length; i++) this.stage(Y[i], candidates[chosen], i);
    return true;
  }

  /** Keeps the start and the stages of the step that is ending. */
  remember({ y, dy }: State, h: number, Y: Vectors): void {
    assign(this.y, y);
    if (dy) assign(this.slope, dy, h);
    assignAll(this.stages, Y);
    this.hasHistory = true;
  }

  private stage(out: Float64Array, { a, d, B }: PredictorCoefficients, i: number): void {
    assign(out, this.y, a[i]);
    addScaled(out, d[i], this.slope);
    addCombination(out, 1, B[i], this.stages);
  }
}
