import * as is from '../base/checks.js';
import { add, identity, inverse, type Matrix, multiply, scale } from '../numeric/matrix.js';

export type Preconditioner =
  /** Spectral fitting (2.4) of the preconditioning paper: iteration j is fitted at the eigenvalue `points[j]`. */
  | { type: 'spectral'; points: number[] }
  /** Fitting at the Chebyshev points (2.8). Without an interval, the range of the Jacobian's diagonal is taken. */
  | { type: 'chebyshev'; interval?: [number, number] }
  /** The O(h^2ν) preconditioner (2.10). */
  | { type: 'second-order' }
  /** (1.5) of the RKN paper. */
  | { type: 'epsilon'; epsilon: number };

/** The fields of each type. */
export const PRECONDITIONERS: Record<Preconditioner['type'], { fields: Record<string, is.Check>; needs?: string[] }> = {
  spectral: { fields: { points: is.VECTOR }, needs: ['points'] },
  chebyshev: { fields: { interval: is.must('two numbers', (x) => !is.VECTOR(x) && (x as number[]).length === 2) } },
  'second-order': { fields: {} },
  epsilon: { fields: { epsilon: is.between(0, Infinity) }, needs: ['epsilon'] },
};

export function checkPreconditioner(given: Preconditioner, what = 'The preconditioner'): void {
  const type = is.oneOf(Object.keys(PRECONDITIONERS));
  is.checkFields(what, { type: given.type }, { type }, ['type']);
  const { fields, needs } = PRECONDITIONERS[given.type];
  is.checkFields(what, given, { type, ...fields }, needs);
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
