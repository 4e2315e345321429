import { type Balls, entryOf } from '../../exact/ball.js';
import { dot } from '../../numeric/matrix.js';
import type { Butcher } from './butcher.js';
import type { Tree } from './trees.js';

/** Adds the derivatives of weightsᵀ · (the tree's vector) by the entries of A and c, from the root outwards. */
function addDerivatives(A: number[][], tree: Tree<Balls>, weights: number[], byA: number[][], byC: number[]): void {
  for (const [at, branch] of tree.branches.entries()) {
    const reaching = weights.map((weight, i) =>
      tree.branches.reduce((product, other, l) => (l === at ? product : product * other.value.rough[i]), weight),
    );
    const below = branch.tree?.value.rough;
    const passed = weights.map(() => 0);
    for (const [i, x] of reaching.entries()) {
      if (!below) byC[i] += x;
      else if (x !== 0) {
        for (let j = 0; j < below.length; j++) {
          byA[i][j] += x * below[j];
          passed[j] += x * A[i][j];
        }
      }
    }
    if (branch.tree) addDerivatives(A, branch.tree, passed, byA, byC);
  }
}

/**
 * How much of a tree's `defect` the errors of the coefficients can explain. The bound that the balls carry adds up
 * terms that cancel, and is far too wide for methods with large entries; the derivatives give the true effect.
 */
export function treeTolerance({ A, c }: Butcher, weights: Balls, tree: Tree<Balls>, defect: Balls): number {
  if (defect.errors[0] === 0) return 0;
  const effect = (errors: number[], derivatives: number[]): number => dot(errors, derivatives.map(Math.abs));
  const ofWeights = effect(weights.errors, tree.value.rough);
  if (Math.abs(entryOf(defect, 0)) <= ofWeights) return ofWeights;
  const [byA, byC] = [A.map(({ rough }) => rough.map(() => 0)), c.rough.map(() => 0)];
  addDerivatives(
    A.map(({ rough }) => rough),
    tree,
    weights.rough,
    byA,
    byC,
  );
  const linear = A.reduce((sum, row, i) => sum + effect(row.errors, byA[i]), ofWeights + effect(c.errors, byC));
  // The second term covers the rounding in the derivatives themselves.
  return Math.min(defect.errors[0], linear + 1e-12 * defect.errors[0]) || defect.errors[0];
}
