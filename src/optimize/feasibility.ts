import { cholesky } from '../numeric/cholesky.js';
import type { Constraints } from './constraints.js';

export interface FeasibilityOptions {
  /** Only this many leading entries of x move. */
  moving: number;
  /** The steps aim at hⱼ ≤ −overshoot, so that they cross the boundary and do not creep up to it. */
  overshoot: number;
  maxIterations: number;
}

/** The run is given up when this many iterations leave more than `STALLED` of the sum of squares. */
const PATIENCE = 5;
const STALLED = 0.8;
const MAX_DAMPINGS = 8;
const LONGEST_MOVE = 1;

/**
 * Moves x, in place, towards a point that meets every condition: Levenberg–Marquardt on the residuals
 * log(1 + max(0, hⱼ + overshoot)). Returns the largest hⱼ at the end, which is Infinity if x had no values.
 */
export function seekFeasible(constraints: Constraints, x: Float64Array, options: FeasibilityOptions): number {
  const { moving: n, overshoot, maxIterations } = options;
  let [values, trialValues] = [new Float64Array(constraints.count), new Float64Array(constraints.count)];
  const [normal, factor] = [new Float64Array(n * n), new Float64Array(n * n)];
  const [row, slope, move, trial] = [x.slice(), x.slice(), x.slice(), x.slice()];
  const squares = (point: Float64Array, h: Float64Array): number => {
    if (!constraints.evaluate(point, h)) return Infinity;
    let total = 0;
    for (let j = 0; j < h.length; j++) if (h[j] > -overshoot) total += Math.log1p(h[j] + overshoot) ** 2;
    return total;
  };
  const largest = (): number => values.reduce((p, q) => Math.max(p, q), -Infinity);

  const history = [squares(x, values)];
  if (history[0] === Infinity) return Infinity;
  let damping = 0.1;
  for (let iteration = 0; iteration < maxIterations && largest() > 0; iteration++) {
    const current = history[iteration];
    if (iteration >= PATIENCE && current > STALLED * history[iteration - PATIENCE]) break;
    if (!constraints.linearize(x)) break;
    normal.fill(0);
    slope.fill(0);
    for (let j = 0; j < values.length; j++) {
      const excess = values[j] + overshoot;
      if (!(excess > 0)) continue;
      constraints.gradient(j, row, 0);
      const residual = Math.log1p(excess);
      for (let a = 0; a < n; a++) {
        row[a] /= 1 + excess;
        slope[a] += residual * row[a];
        for (let b = 0; b <= a; b++) normal[a * n + b] += row[a] * row[b];
      }
    }

    let [reached, promised] = [Infinity, 0];
    for (let attempt = 0; attempt < MAX_DAMPINGS && !(reached < current); attempt++, damping *= 4) {
      factor.set(normal);
      for (let a = 0; a < n; a++) factor[a * n + a] += damping * current;
      if (!cholesky(factor, n)) continue;
      const shrink = Math.min(1, LONGEST_MOVE / substitute(factor, n, slope, move));
      for (let a = 0; a < n; a++) trial[a] = x[a] - shrink * move[a];
      promised = 0;
      for (let a = 0; a < n; a++) promised += shrink * move[a] * slope[a];
      reached = squares(trial, trialValues);
    }
    if (!(reached < current)) break;
    // A step that gains much less than its slope promised has jumped a valley, and the next must be shorter.
    if (current - reached > 0.3 * promised) damping /= 12;
    x.set(trial);
    [values, trialValues] = [trialValues, values];
    history.push(reached);
  }
  return largest();
}

/** Solves LLᵀ solution = right, and returns the largest magnitude in the solution. */
function substitute(L: Float64Array, n: number, right: Float64Array, solution: Float64Array): number {
  for (let i = 0; i < n; i++) {
    let entry = right[i];
    for (let j = 0; j < i; j++) entry -= L[i * n + j] * solution[j];
    solution[i] = entry / L[i * n + i];
  }
  let largest = 0;
  for (let i = n - 1; i >= 0; i--) {
    let entry = solution[i];
    for (let j = i + 1; j < n; j++) entry -= L[j * n + i] * solution[j];
    solution[i] = entry / L[i * n + i];
    largest = Math.max(largest, Math.abs(solution[i]));
  }
  return largest;
}
