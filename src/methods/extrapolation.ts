import { InputError } from '../base/errors.js';
import { apply, dot, type Matrix, maxAbs, solveVector } from '../numeric/matrix.js';
import { explicitStages, implicitBlock } from './implicit-block.js';
import type { RungeKuttaTableau } from './tableau.js';

/**
 * The predictor Yᵢ = aᵢ yₙ₋₁ + dᵢ h y'ₙ₋₁ + Σⱼ Bᵢⱼ Yₙ₋₁,ⱼ over the implicit stages, (4.1) of the Gauss paper.
 * a and d are the factors by which it amplifies errors of infinitely stiff components, (4.4).
 */
export interface PredictorCoefficients {
  a: number[];
  d: number[];
  B: Matrix;
  /** The largest magnitude in a and d. */
  amplification: number;
}

/** The number of trailing stages with distinct nodes, plus yₙ₋₁ if all are distinct and not 0, plus y'ₙ₋₁ for y'' = f. */
export function highestPredictorOrder(method: RungeKuttaTableau): number {
  const nodes = [...implicitBlock(method).c.toReversed(), 0];
  const repeated = nodes.findIndex((x, i) => nodes.slice(0, i).some((y) => Math.abs(x - y) < 1e-8));
  if (repeated >= 0) return repeated;
  return nodes.length + (method.kind === 'rkn' ? 1 : 0);
}

/** The stages that an RKN method computes for y = tⁿ in the step from 0 to 1, and in the next step, of length `ratio`. */
function stagesOfPower(method: RungeKuttaTableau, n: number, ratio: number): { old: number[]; next: number[] } {
  const { A, b, c, d = b } = method;
  const f = (t: number): number => n * (n - 1) * t ** (n - 2);
  const [before, after] = [c.map(f), c.map((x) => f(1 + ratio * x))];
  const next = apply(A, after).map((x, i) => dot(b, before) + ratio * c[i] * dot(d, before) + ratio ** 2 * x);
  const skip = explicitStages(method);
  return { old: apply(A, before).slice(skip), next: next.slice(skip) };
}

/**
 * The predictor with error O(h^order) for a step `ratio` times as long as the last. With k implicit stages, orders up
 * to k interpolate the last stages (4.5), order k + 1 adds yₙ₋₁ (4.7), and order k + 2 adds y'ₙ₋₁. The order is
 * attained where the corrector is a collocation method.
 */
export function predictorCoefficients(method: RungeKuttaTableau, order: number, ratio = 1): PredictorCoefficients {
  const highest = highestPredictorOrder(method);
  if (!(Number.isInteger(order) && order >= 1 && order <= highest)) {
    throw new InputError(`${method.name} has predictors of order 1 to ${highest}, not ${order}.`);
  }
  if (!(ratio > 0 && Number.isFinite(ratio))) throw new InputError(`The step ratio must be positive, not ${ratio}.`);
  const { c } = implicitBlock(method);
  const k = c.length;
  const used = Math.min(order, k);
  const conditions = Array.from({ length: order }, (_, n) => {
    const { old, next } =
      n === k + 1 && n >= 2
        ? stagesOfPower(method, n, ratio)
        : { old: c.map((x) => x ** n), next: c.map((x) => (1 + ratio * x) ** n) };
    return { row: [...old.slice(k - used), Number(n === 0), Number(n === 1)].slice(0, order), next };
  });
  const matrix = conditions.map(({ row }) => row);
  const rows = c.map((_, i) => {
    const wanted = conditions.map(({ next }) => next[i]);
    const weights = solveVector(matrix, wanted);
    if (!weights) throw new InputError(`${method.name} has no predictor of order ${order}. Choose a lower order.`);
    return weights;
  });
  const [a, d] = [rows.map((row) => row[used] ?? 0), rows.map((row) => row[used + 1] ?? 0)];
  const B = rows.map((row) => [...new Array(k - used).fill(0), ...row.slice(0, used)]);
  return { a, d, B, amplification: maxAbs([...a, ...d]) };
}
