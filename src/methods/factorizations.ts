import type { ComplexValue } from '../numeric/complex-matrix.js';
import { diagonalize } from '../numeric/diagonalize.js';
import * as dense from '../numeric/matrix.js';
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

/** (2.11) of the Gauss paper: in the basis S, T is γ(I − L)⁻¹, and one real LU serves all stages. */
function singleNewton({ gamma, S, L }: IterationCoefficients<number>): Decoupling | null {
  if (gamma === undefined || !S || !L?.every((row, i) => row.slice(i).every((x) => x === 0))) return null;
  const [inverse, lower] = [dense.inverse(S), dense.inverse(dense.subtract(dense.identity(L.length), L))];
  if (!inverse || !lower) return null;
  const triangle = lower.map((row, i) => row.map((x, j) => (j < i ? gamma * x : j === i ? gamma : 0)));
  return { shifts: shiftsOf(triangle), Q: S, inverse, triangle };
}

/** The cheapest way that the structure of T allows. Null where the stages stay coupled in one large system. */
export function decouple(form: IterationCoefficients<number>): Decoupling | null {
  const { T } = form;
  if (dense.isDiagonal(T)) return { shifts: shiftsOf(T) };
  const triangular = dense.isLowerTriangular(T) ? { shifts: shiftsOf(T), triangle: T } : null;
  return singleNewton(form) ?? diagonalize(T) ?? triangular;
}

/** The LUs of a step: one for each distinct shift but 0, real or complex. A coupled system counts once for each stage. */
export function factorizationsOf(iteration: IterationCoefficients<number>): number {
  const ways = [iteration, ...(iteration.sequence ?? []).map((T) => ({ T }))].map(decouple);
  const shifts = ways.flatMap((way) => way?.shifts ?? []).filter(({ re, im }) => re !== 0 || im !== 0);
  return (
    new Set(shifts.map(({ re, im }) => `${re} ${im}`)).size + ways.filter((way) => !way).length * iteration.T.length
  );
}
