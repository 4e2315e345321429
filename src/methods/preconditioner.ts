import * as is from '../base/checks.js';
import { InputError } from '../base/errors.js';
import { type ComplexValue, combine, complexSolve } from '../numeric/complex-matrix.js';
import {
  add,
  apply,
  identity,
  infinityNorm,
  inverse,
  type Matrix,
  maxAbs,
  multiply,
  scale,
  solve,
  subtract,
  transpose,
  unflatten,
} from '../numeric/matrix.js';

export type Preconditioner =
  /**
   * Spectral fitting (2.4) of the preconditioning paper: iteration j is fitted at the eigenvalue
   * points[j] + i·imaginary[j]. A complex point is followed by its conjugate.
   */
  | { type: 'spectral'; points: number[]; imaginary?: number[] }
  /** Fitting at the Chebyshev points (2.8). Without an interval, the range of the Jacobian's diagonal is taken. */
  | { type: 'chebyshev'; interval?: [number, number] }
  /** The O(h^2ν) preconditioner (2.10). */
  | { type: 'second-order' }
  /** (1.5) of the RKN paper. */
  | { type: 'epsilon'; epsilon: number };

/** The fields of each type. */
export const PRECONDITIONERS: Record<Preconditioner['type'], { fields: Record<string, is.Check>; needs?: string[] }> = {
  spectral: { fields: { points: is.VECTOR, imaginary: is.VECTOR }, needs: ['points'] },
  chebyshev: { fields: { interval: is.must('two numbers', (x) => !is.VECTOR(x) && (x as number[]).length === 2) } },
  'second-order': { fields: {} },
  epsilon: { fields: { epsilon: is.between(0, Infinity) }, needs: ['epsilon'] },
};

export function checkPreconditioner(given: Preconditioner, what = 'The preconditioner'): void {
  const type = is.oneOf(Object.keys(PRECONDITIONERS));
  is.checkFields(what, { type: given.type }, { type }, ['type']);
  const { fields, needs } = PRECONDITIONERS[given.type];
  is.checkFields(what, given, { type, ...fields }, needs);
  if (given.type !== 'spectral' || !given.imaginary) return;
  const { points, imaginary } = given;
  if (imaginary.length !== points.length) throw new InputError(`${what}: imaginary must be as long as points.`);
  for (let j = 0; j < points.length; j += imaginary[j] === 0 ? 1 : 2) {
    if (imaginary[j] === 0 || (points[j + 1] === points[j] && imaginary[j + 1] === -imaginary[j])) continue;
    throw new InputError(`${what}: point ${j + 1} is complex, so its conjugate must follow it.`);
  }
}

/** The zeros of the Chebyshev polynomial of this degree on [a, b], from b down: (2.8) of the preconditioning paper. */
export function chebyshevFittingPoints([a, b]: readonly [number, number], count: number): number[] {
  const angle = (j: number): number => ((2 * j + 1) * Math.PI) / (2 * count);
  return Array.from({ length: count }, (_, j) => (a + b) / 2 + ((b - a) / 2) * Math.cos(angle(j)));
}

/**
 * P = (I − wT)(I − wM)⁻¹ with w = h^ν ω, the matrix (2.4) that makes one iteration exact for the eigenvalue ω.
 * Null where 1/w is an eigenvalue of M.
 */
export function fittedPreconditioner(M: Matrix, T: Matrix, w: number): Matrix | null {
  const I = identity(M.length);
  const right = inverse(add(I, scale(M, -w)));
  return right && multiply(add(I, scale(T, -w)), right);
}

/** The damping and the number of the least-squares steps in `balance`. */
const DAMPING = 1e-13;
const REFINEMENTS = 4;

/**
 * A real X with U X V + V X U = V. It is U⁻¹/2 where U and V commute, as they do for T = τI. Otherwise it is the
 * solution nearest to that: there are many where M − T is singular, as for single-Newton iteration.
 */
function balance(U: Matrix, V: Matrix): Matrix | null {
  const half = inverse(scale(U, 2));
  const commutator = infinityNorm(subtract(multiply(U, V), multiply(V, U)));
  if (commutator <= 1e-12 * infinityNorm(U) ** 2) return half;
  const places = U.flatMap((row, i) => row.map((_, j) => [i, j]));
  const E = places.map(([i, j]) => places.map(([k, l]) => U[i][k] * V[l][j] + V[i][k] * U[l][j]));
  const gram = multiply(E, transpose(E));
  const damped = add(gram, scale(identity(E.length), DAMPING * infinityNorm(gram)));
  const pseudoInverse = transpose(solve(damped, E) ?? E);
  const defect = (X: Matrix): number[] => apply(E, X.flat()).map((x, at) => V[places[at][0]][places[at][1]] - x);
  let X = half ?? scale(U, 0);
  for (let n = 0; n < REFINEMENTS; n++) X = add(X, unflatten(apply(pseudoInverse, defect(X)), U.length));
  return maxAbs(defect(X)) <= 1e-6 * infinityNorm(V) ? X : null;
}

/**
 * Two iterations in real arithmetic that are exact for the eigenvalue w/h^ν and its conjugate. With
 * δ(P, Y) = −(I − h^ν T ⊗ J)⁻¹P R(Y), they are Y₁ = Y₀ + δ(first, Y₀) and Y₂ = Y₀ + δ(second, Y₁). The error vanishes
 * if first = P − P second⁻¹P for the complex P of (2.4), and `second` is chosen to make that real. Null where none does.
 */
export function fittedPair(M: Matrix, T: Matrix, w: ComplexValue): { first: Matrix; second: Matrix } | null {
  const k = M.length;
  const shifted = (X: Matrix) => combine([1, identity(k)], [{ re: -w.re, im: -w.im }, transpose(X)]);
  const transposed = complexSolve(shifted(M), shifted(T));
  if (!transposed) return null;
  const [U, V] = [transposed.re, transposed.im].map((part) => transpose(unflatten(part, k)));
  const X = balance(U, V);
  const second = X && inverse(X);
  if (!second) return null;
  const around = (Y: Matrix): Matrix => multiply(multiply(Y, X), Y);
  return { first: add(subtract(U, around(U)), around(V)), second };
}
