import { amplificationOf } from '../../analysis/block/amplification.js';
import { iteratedSteps } from '../../analysis/iteration/iterated-stability.js';
import { InputError } from '../../base/errors.js';
import {
  type BlockTableau,
  equationOrderOf,
  type IteratedTableau,
  type RungeKuttaTableau,
  type Tableau,
} from '../../methods/tableau.js';
import { type ComplexValue, combine, complexSolve, modulus } from '../../numeric/complex-matrix.js';
import { eigenvalues } from '../../numeric/eigenvalues.js';
import { dot, identity, isLowerTriangular } from '../../numeric/matrix.js';

/** z ↦ the eigenvalues of one step on the test equation; none at a pole. */
export type StepFactors = (z: ComplexValue) => ComplexValue[];

/** A plot takes some 20,000 solves with the matrix. */
const MAX_FULL_STAGES = 24;

export const onAxis = (method: Tableau, t: number): ComplexValue =>
  equationOrderOf(method) > 1 ? { re: -t, im: 0 } : { re: 0, im: t };

export const radiusOf = (factors: ComplexValue[]): number =>
  factors.length > 0 ? Math.max(...factors.map(modulus)) : Infinity;

/** (I − zA)⁻¹v as its real and imaginary parts. */
function resolvent(A: number[][]): (z: ComplexValue, v: number[]) => [ArrayLike<number>, ArrayLike<number>] | null {
  const I = identity(A.length);
  if (!isLowerTriangular(A)) {
    return (z, v) => {
      const x = complexSolve(combine([1, I], [{ re: -z.re, im: -z.im }, A]), combine([1, v.map((entry) => [entry])]));
      return x && [x.re, x.im];
    };
  }
  const entries = A.map((row, i) => [...row.slice(0, i).entries()].filter(([, a]) => a !== 0));
  return (z, v) => {
    const [re, im] = [new Float64Array(v.length), new Float64Array(v.length)];
    for (const [i, row] of entries.entries()) {
      let [p, q] = [0, 0];
      for (const [j, a] of row) {
        p += a * re[j];
        q += a * im[j];
      }
      const [top, side, x, y] = [v[i] + z.re * p - z.im * q, z.re * q + z.im * p, 1 - z.re * A[i][i], -z.im * A[i][i]];
      re[i] = (top * x + side * y) / (x * x + y * y);
      im[i] = (side * x - top * y) / (x * x + y * y);
    }
    return [re, im];
  };
}

const finiteEigenvalues = (matrix: number[][]): ComplexValue[] =>
  matrix.flat().every(Number.isFinite) ? eigenvalues(matrix) : [];

function rungeKuttaFactors({ A, b, c, d }: RungeKuttaTableau): StepFactors {
  const [solve, ones] = [resolvent(A), c.map(() => 1)];
  return (z) => {
    const stages = solve(z, ones);
    if (!stages) return [];
    const [p, q] = stages.map((part) => dot(b, part));
    if (!d) return Number.isFinite(p + q) ? [{ re: 1 + z.re * p - z.im * q, im: z.re * q + z.im * p }] : [];
    const [slopes] = solve(z, c) ?? stages;
    return finiteEigenvalues([
      [1 + z.re * p, 1 + z.re * dot(b, slopes)],
      [z.re * dot(d, stages[0]), 1 + z.re * dot(d, slopes)],
    ]);
  };
}

function blockFactors(method: BlockTableau): StepFactors {
  const amplification = amplificationOf(method);
  return (z) => {
    const M = amplification.matrix(z);
    return M ? eigenvalues(M) : [];
  };
}

/** Of the method as it stands, or of the corrector of an iterated one. For y'' = f, z is real. */
export function stepFactors(method: Tableau): StepFactors {
  if (equationOrderOf(method) > 2)
    throw new InputError(
      'A test equation of an order above 2 always has a growing solution, so a step has no stability to show.',
    );
  if (method.c.length > MAX_FULL_STAGES && (method.kind === 'block' || !isLowerTriangular(method.A))) {
    throw new InputError(`Plots are made for up to ${MAX_FULL_STAGES} coupled stages.`);
  }
  return method.kind === 'block' ? blockFactors(method) : rungeKuttaFactors(method);
}

export function iteratedFactors(method: IteratedTableau, iterations: number): StepFactors {
  const steps = iteratedSteps(method, iterations);
  return (z) => {
    const step = steps(z, iterations)?.[iterations - 1];
    if (!step?.every(Number.isFinite)) return [];
    return method.kind === 'rk'
      ? [{ re: step[0], im: step[1] }]
      : eigenvalues([[...step.subarray(0, 2)], [...step.subarray(2)]]);
  };
}
