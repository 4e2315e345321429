import type { ComplexValue } from './complex-matrix.js';
import { eigenvalues } from './eigenvalues.js';
import { dot, identity } from './matrix.js';

/** Writes a matrix times x into `out`. */
export type Operator = (out: Float64Array, x: Float64Array) => void;

/** All eigenvalues of an operator on vectors of this size. */
export function operatorEigenvalues(operator: Operator, size: number): ComplexValue[] {
  const out = new Float64Array(size);
  const image = (unit: number[]): number[] => {
    operator(out, Float64Array.from(unit));
    return [...out];
  };
  return eigenvalues(identity(size).map(image));
}

/** Estimates of its outer eigenvalues, from at most `steps` steps of Arnoldi's method with a fixed, irregular start. */
export function ritzValues(operator: Operator, size: number, steps: number): ComplexValue[] {
  const first = Float64Array.from({ length: size }, (_, i) => 0.3 + Math.sin((i + 1) ** 2));
  const length = Math.sqrt(dot(first, first));
  const basis = [first.map((x) => x / length)];
  const columns: number[][] = [];
  while (columns.length < steps) {
    const next = new Float64Array(size);
    operator(next, basis[basis.length - 1]);
    const before = Math.sqrt(dot(next, next));
    const column = basis.map(() => 0);
    // Twice, since once loses orthogonality.
    for (const [j, vector] of [...basis.entries(), ...basis.entries()]) {
      const share = dot(vector, next);
      column[j] += share;
      for (let i = 0; i < size; i++) next[i] -= share * vector[i];
    }
    const rest = Math.sqrt(dot(next, next));
    columns.push([...column, rest]);
    if (!(rest > 1e-12 * before)) break;
    basis.push(next.map((x) => x / rest));
  }
  return eigenvalues(columns.map((_, i) => columns.map((column) => column[i] ?? 0)));
}
