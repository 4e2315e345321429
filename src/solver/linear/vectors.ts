import { type Matrix, maxAbs } from '../../numeric/matrix.js';

/** One vector for each stage. */
export type Vectors = Float64Array[];

export const vectors = (count: number, size: number): Vectors =>
  Array.from({ length: count }, () => new Float64Array(size));

/** target += factor · source. A zero factor reads nothing, so the source may be stale. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  if (factor === 0) return;
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** target = factor · source. A plain loop beats `set` on the short vectors that most problems have. */
export function assign(target: Float64Array, source: Float64Array, factor = 1): void {
  for (let i = 0; i < target.length; i++) target[i] = factor * source[i];
}

export function clear(target: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] = 0;
}

/** target += factor · Σ weightⱼ sourceⱼ. */
export function addCombination(target: Float64Array, factor: number, weights: number[], sources: Vectors): void {
  for (let j = 0; j < weights.length; j++) addScaled(target, factor * weights[j], sources[j]);
}

/** targets = factor · (A ⊗ I) sources. */
export function mix(targets: Vectors, A: Matrix, sources: Vectors, factor = 1): void {
  for (let i = 0; i < A.length; i++) {
    clear(targets[i]);
    addCombination(targets[i], factor, A[i], sources);
  }
}

export function assignAll(targets: Vectors, sources: Vectors): void {
  for (let i = 0; i < targets.length; i++) assign(targets[i], sources[i]);
}

/** The largest magnitude in any of the vectors; NaN if there is one. */
export function largest(sources: Vectors): number {
  let size = 0;
  for (const source of sources) size = Math.max(size, maxAbs(source));
  return size;
}

/** targets += factor · sources. */
export function addAll(targets: Vectors, factor: number, sources: Vectors): void {
  for (let i = 0; i < targets.length; i++) addScaled(targets[i], factor, sources[i]);
}
