import { InputError } from '../../base/errors.js';
import { chebyshevFittingPoints, fittedPreconditioner, type Preconditioner } from '../../methods/preconditioner.js';
import { add, type Matrix, scale } from '../../numeric/matrix.js';
import { addCombination, assignAll, mix, multiplyInto, type Vectors, vectors } from '../linear/vectors.js';
import type { Equation } from '../problem/equation.js';
import { StepFailure } from '../solution.js';
import type { IterationMatrix } from './iteration-matrix.js';

/** Overwrites the residual R of iteration j, counted from 0, with PⱼR. */
export type Preconditioning = (R: Vectors, j: number, H: number, matrix: IterationMatrix) => void;

function diagonalRange(equation: Equation): [number, number] {
  const { J, size } = equation.linearization();
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < size; i++) {
    low = Math.min(low, J[i * size + i]);
    high = Math.max(high, J[i * size + i]);
  }
  return [low, high];
}

/** The preconditioners (2.4), (2.8) and (2.10) of the preconditioning paper. ε acts on the equation instead. */
export function preconditioning(
  choice: Preconditioner | undefined,
  M: Matrix,
  equation: Equation,
  iterations: number | undefined,
): Preconditioning | undefined {
  if (!choice || choice.type === 'epsilon') return undefined;
  const scratch = vectors(M.length, equation.size);
  if (choice.type === 'second-order') {
    return (R, _j, H, matrix) => {
      const { J } = equation.linearization();
      for (let i = 0; i < R.length; i++) multiplyInto(scratch[i], J, R[i], H);
      for (const [i, row] of add(M, scale(matrix.T, -2)).entries()) addCombination(R[i], 1, row, scratch);
      matrix.solveLinear(H, R);
    };
  }
  let pointOf: (j: number) => number;
  if (choice.type === 'spectral') pointOf = (j) => choice.points[j] ?? 0;
  else if (iterations !== undefined) {
    pointOf = (j) => chebyshevFittingPoints(choice.interval ?? diagonalRange(equation), iterations)[j % iterations];
  } else throw new InputError('Chebyshev preconditioning needs a fixed number of iterations, which sets its points.');
  return (R, j, H, { T }) => {
    const P = fittedPreconditioner(M, T, H * pointOf(j));
    if (!P) throw new StepFailure('singular', `the preconditioner fitted at ${pointOf(j)} is singular`);
    mix(scratch, P, R);
    assignAll(R, scratch);
  };
}
