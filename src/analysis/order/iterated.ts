import { InputError } from '../../base/errors.js';
import {
  applied,
  type BallMatrix,
  type Balls,
  ballMatrix,
  balls,
  constant,
  differenceOf,
  polynomialAt,
  productOf,
  shortened,
  sumOf,
  transposed,
  vanishes,
} from '../../exact/ball.js';
import { WorkLimit } from '../../exact/budget.js';
import { overCommonDenominator } from '../../exact/matrix.js';
import { ZERO } from '../../exact/rational.js';
import { exactStepRows, explicitStages, inverseOfBlock } from '../../methods/implicit-block.js';
import { uncertaintyAmong } from '../../methods/precision.js';
import { isOneStep, predictorErrorOrder, ruleOf } from '../../methods/predictors.js';
import { likelyErrors } from '../../methods/readings.js';
import { mapMatrices, sweepsOf } from '../../methods/sweeps.js';
import { equationOrderOf, type IteratedTableau, predictorOf } from '../../methods/tableau.js';
import { apply, dot, transpose } from '../../numeric/matrix.js';
import { type Butcher, butcherOf } from './butcher.js';
import { orderFigures, weighOrder } from './order.js';
import { type Branch, Forest, TooManyTrees, type Tree } from './trees.js';

/** Trees that are followed through all iterations before the order reached so far is returned. */
const MAX_TREES = 3000;

/** A tree's value in the corrector, and what each iterate adds to it; null where it adds nothing. */
interface TreeIterates {
  converged: Balls;
  defects: (Balls | null)[];
  /** Whether this branch is a change of y, which the Jacobian acts on, rather than of t. */
  isState: boolean;
}

const total = (terms: (Balls | null)[]): Balls | null =>
  terms.reduce((sum, term) => (sum && term ? sumOf(sum, term) : (sum ?? term)), null);

const relaxedCount = ({ iteration }: IteratedTableau, iterations: number): number =>
  sweepsOf(iteration, iterations, 1).filter(({ omega }) => omega !== 1).length;

/** The order to which the iterated method follows its corrector, whatever T is: each iteration gains a factor h^ν. */
export function agreementOrder(method: IteratedTableau, iterations: number, stageOrder: () => number): number {
  const { preconditioner, stepValue } = method.iteration;
  const equationOrder = equationOrderOf(method);
  const plain = iterations - relaxedCount(method, iterations);
  const gain = (preconditioner?.type === 'second-order' ? 2 : 1) * equationOrder * plain;
  const start = predictorErrorOrder(predictorOf(method), equationOrder, stageOrder);
  return Math.max(0, start + gain - (stepValue === 'quadrature' ? 0 : equationOrder));
}

/** The T of each iteration, with zeros for an explicit stage. */
function iterationMatrices(method: IteratedTableau, count: number): BallMatrix[] {
  const padded = (X: string[][]): BallMatrix => {
    const rows = explicitStages(method) ? [X[0].map(() => '0'), ...X].map((row) => ['0', ...row]) : X;
    return ballMatrix(rows, uncertaintyAmong(X.flat()));
  };
  return sweepsOf(mapMatrices(method.exact.iteration, padded), count, '1').map(({ T }) => T);
}

/** dᵀM⁻¹ and bᵀM⁻¹ in the order of the quadratures, with the errors that they inherit. */
function stageWeights(method: IteratedTableau, { A, quadratures }: Butcher): Balls[] {
  const skip = explicitStages(method);
  const spread = transpose(inverseOfBlock(method)).map((row) => row.map(Math.abs));
  const columns = transposed(A).slice(skip);
  return exactStepRows(method)
    .toReversed()
    .map(({ stages }, r) => {
      const { rows, denominator } = overCommonDenominator([[...new Array(skip).fill(ZERO), ...stages]]);
      const row = balls(rows[0], denominator);
      const sizes = row.rough.map(Math.abs);
      const moved = columns.map(({ errors }, j) => quadratures[r].weights.errors[j + skip] + dot(errors, sizes));
      return shortened({ ...row, errors: [...new Array(skip).fill(0), ...apply(spread, moved)] });
    });
}

/** Trees weighed by the difference between the iterates and the corrector's stages, which keeps small defects sharp. */
function iterateForest(method: IteratedTableau, butcher: Butcher, matrices: BallMatrix[]): Forest<TreeIterates> {
  const { A, c, stages, equationOrder } = butcher;
  const { usesSlope, solvesWith, explicitTerm } = ruleOf(predictorOf(method));
  const rests = matrices.map((T) => A.map((row, i) => differenceOf(row, T[i])));
  const none: (Balls | null)[] = [null, ...matrices.map(() => null)];
  const [ones, zeros] = [constant(stages, 1n), constant(stages, 0n)];
  const gamma = equationOrder === 1 ? c : polynomialAt([0n, 0n, 1n], 2n, c);
  const predicted = ({ value, degree }: Tree<TreeIterates>): Balls => {
    const slopes = total([value.converged, value.defects[0]]) as Balls;
    if (solvesWith === 'gamma' || (explicitTerm && degree === 0)) return productOf(gamma, slopes);
    return solvesWith === 'T' ? applied(matrices[0], slopes) : zeros;
  };
  const time = { converged: c, defects: none, isState: false };
  const velocity = {
    converged: c,
    defects: usesSlope ? none : none.with(0, differenceOf(zeros, c)),
    isState: true,
  };
  return new Forest<TreeIterates>({
    equationOrder,
    one: { converged: ones, defects: none, isState: false },
    leaves: equationOrder === 1 ? [time] : [time, velocity],
    stageDegree: 0,
    times: (x, y) => ({
      converged: productOf(x.converged, y.converged),
      defects: x.defects.map((dx, j) => {
        const dy = y.defects[j];
        return total([dx && productOf(dx, y.converged), dy && productOf(total([x.converged, dx]) as Balls, dy)]);
      }),
      isState: false,
    }),
    graft: (tree) => {
      const converged = shortened(applied(A, tree.value.converged));
      // Single-Newton iteration applies T to the Jacobian at yₙ alone; the others apply it to the whole of f.
      const meetsT = method.iteration.gamma === undefined || tree.value.isState;
      const later = matrices.map((T, j) => {
        const [before, now] = tree.value.defects.slice(j, j + 2);
        const defect = total([
          before && applied(meetsT ? rests[j] : A, before),
          meetsT && now ? applied(T, now) : null,
        ]);
        return defect && shortened(defect);
      });
      return { converged, defects: [differenceOf(predicted(tree), converged), ...later], isState: true };
    },
  });
}

/** Raises `known` while the step values agree with the corrector's on every tree that is deep enough to differ. */
function raiseByTrees(method: IteratedTableau, butcher: Butcher, m: number, known: number, most: number): number {
  const { equationOrder, quadratures } = butcher;
  const forest = iterateForest(method, butcher, iterationMatrices(method, m));
  const memo = new Map<string, Branch<TreeIterates>[]>();
  let count = 0;
  function* deepTrees(depth: number, degree: number): Generator<Tree<TreeIterates>> {
    for (let inner = 1; inner <= degree; inner++) {
      for (const branch of deepBranches(depth, inner)) {
        for (const rest of forest.trees(degree - inner)) {
          if (++count > MAX_TREES) throw new TooManyTrees();
          yield forest.extended(rest, branch);
        }
      }
    }
  }
  function deepBranches(depth: number, degree: number): Branch<TreeIterates>[] {
    if (degree <= depth * equationOrder) return [];
    if (depth === 0)
      return forest.branches(degree).filter(({ value }) => value.defects[0] && !vanishes(value.defects[0]));
    const key = `${depth} ${degree}`;
    const found =
      memo.get(key) ?? [...deepTrees(depth - 1, degree - equationOrder)].map((tree) => forest.grafted(tree));
    memo.set(key, found);
    return found;
  }
  const byQuadrature = method.iteration.stepValue === 'quadrature';
  const weights = byQuadrature ? quadratures.map((row) => row.weights) : stageWeights(method, butcher);
  const agrees = (order: number): boolean =>
    quadratures.every(({ integrations }, r) => {
      const degree = order - integrations;
      const deep = byQuadrature ? [...deepTrees(m, degree)] : deepBranches(m, degree + equationOrder);
      return deep.every(({ value }) => !value.defects[m] || vanishes(applied([weights[r]], value.defects[m])));
    });
  let order = known;
  try {
    while (order < most && agrees(order + 1)) order++;
  } catch (error) {
    if (!(error instanceof WorkLimit)) throw error;
  }
  return order;
}

/** Condition (2.21) of the Gauss paper for the last iteration: dᵀM⁻¹(M − T) = 0. */
function hasExtraOrder(method: IteratedTableau, butcher: Butcher, m: number): boolean {
  const T = iterationMatrices(method, m)[m - 1];
  const columns = transposed(butcher.A.map((row, i) => differenceOf(row, T[i]))).slice(explicitStages(method));
  return vanishes(applied(columns, stageWeights(method, butcher)[0]));
}

/**
 * The order after this many iterations, at most the corrector's. Trees find what a particular T gains beyond
 * `agreementOrder`. With relaxation, a preconditioner, a predictor that uses the step before or for ν > 2,
 * it is the order that is guaranteed. `correctorOrder` saves finding that again.
 */
export function iteratedOrder(
  method: IteratedTableau,
  iterations: number,
  correctorOrder: number = weighOrder(method).confirmed,
): number {
  if (!(Number.isInteger(iterations) && iterations >= 1 && iterations <= 1000)) {
    throw new InputError(`The number of iterations must be a whole number from 1 to 1000, not ${iterations}.`);
  }
  const { preconditioner, stepValue } = method.iteration;
  const known = agreementOrder(method, iterations, () => orderFigures(weighOrder(method)).stageOrder);
  if (known >= correctorOrder) return correctorOrder;
  if (preconditioner || equationOrderOf(method) > 2 || relaxedCount(method, iterations) > 0) return known;
  const butcher = butcherOf(method, likelyErrors(weighOrder(method).readings));
  if (isOneStep(predictorOf(method))) return raiseByTrees(method, butcher, iterations, known, correctorOrder);
  return known + Number(stepValue !== 'quadrature' && hasExtraOrder(method, butcher, iterations));
}
