import type { ComplexValue } from '../numeric/complex-matrix.js';
import { diagonalize } from '../numeric/diagonalize.js';
import * as dense from '../numeric/matrix.js';
import { matricesOf } from './sweeps.js';
import type { IterationCoefficients } from './tableau.js';

/**
 * How (I − H T ⊗ J)X = R falls into systems I − H·shift·J of the problem's size, in the basis Q if there is one. They
 * are independent unless `triangle`, which is T in that basis, chains them. A complex shift stands for a conjugate pair.
 */
export interface Decoupling {
  shifts: ComplexValue[];
  Q?: dense.Matrix;
  inverse?: dense.Matrix;
  triangle?: dense.Matrix;
}

const shiftsOf = (T: dense.Matrix): ComplexValue[] => dense.diagonalOf(T).map((re) => ({ re, im: 0 }));

/** One matrix of an iteration, with what is known of its single-Newton form. */
export type Form = Pick<IterationCoefficients<number>, 'T' | 'gamma' | 'S' | 'L'>;

/** The matrices of a sequence may share γ and S with T, but L is that of T alone. */
export const formOf = ({ T: last, gamma, S, L }: Form, T: dense.Matrix): Form => ({
  T,
  gamma,
  S,
  L: T === last ? L : undefined,
});

/** (2.11) of the Gauss paper: in the basis S, T is γ(I − L)⁻¹, and one real LU serves all stages. */
function singleNewton({ T, gamma, S, L }: Form): Decoupling | null {
  const inverse = S && dense.inverse(S);
  if (gamma === undefined || !S || !inverse) return null;
  const lower = L && dense.inverse(dense.subtract(dense.identity(L.length), L));
  const found = lower ? dense.scale(lower, gamma) : dense.multiply(inverse, dense.multiply(T, S));
  const triangle = found.map((row, i) => row.map((x, j) => (j < i ? x : j === i ? gamma : 0)));
  const isTriangle = dense.infinityNorm(dense.subtract(found, triangle)) <= 1e-9 * dense.infinityNorm(triangle);
  return isTriangle ? { shifts: shiftsOf(triangle), Q: S, inverse, triangle } : null;
}

/** The cheapest way that the structure of T allows. Null where the stages stay coupled in one large system. */
export function decouple(form: Form): Decoupling | null {
  const { T } = form;
  if (dense.isDiagonal(T)) return { shifts: shiftsOf(T) };
  const triangular = dense.isLowerTriangular(T) ? { shifts: shiftsOf(T), triangle: T } : null;
  return singleNewton(form) ?? diagonalize(T) ?? triangular;
}

/** The LUs of a step: one for each distinct shift but 0, real or complex. A coupled system counts once for each stage. */
export function factorizationsOf(iteration: IterationCoefficients<number>): number {
  const ways = matricesOf(iteration).map((T) => decouple(formOf(iteration, T)));
  const shifts = ways.flatMap((way) => way?.shifts ?? []).filter(({ re, im }) => re !== 0 || im !== 0);
  return (
    new Set(shifts.map(({ re, im }) => `${re} ${im}`)).size + ways.filter((way) => !way).length * iteration.T.length
  );
}
