import { isList } from '../../base/checks.js';
import { InputError, messageOf } from '../../base/errors.js';
import { maxAbs } from '../../numeric/matrix.js';
import type { Problem } from './problem.js';

/** The known solution at t. It is NaN where the problem's function throws, as it may outside the interval. */
export function exactAt(problem: Problem, t: number): Float64Array {
  const size = problem.y0.length;
  let value: unknown;
  try {
    value = problem.exact?.(t);
  } catch (error) {
    if ((t - problem.t0) * (t - problem.tEnd) > 0) return new Float64Array(size).fill(Number.NaN);
    throw new InputError(`exact threw "${messageOf(error)}" at t = ${t}.`);
  }
  const entries = typeof value === 'number' ? [value] : value;
  if (!isList(entries) || entries.length !== size)
    throw new InputError(`exact must return ${size} numbers, as y0 has.`);
  return Float64Array.from(entries as ArrayLike<number>);
}

export function knownSolution(problem: Problem, t: number): ArrayLike<number> | undefined {
  if (problem.exact) return exactAt(problem, t);
  return t === problem.tEnd ? problem.reference : undefined;
}

/** The largest |y| that the solution is known to reach, from 17 samples; undefined where only y0 is known. */
export function solutionSize(problem: Problem): number | undefined {
  const { t0, tEnd, y0, exact, reference } = problem;
  if (!exact && !reference) return undefined;
  const samples = exact ? Array.from({ length: 17 }, (_, i) => exactAt(problem, t0 + ((tEnd - t0) * i) / 16)) : [];
  return Math.max(...[y0, reference ?? [], ...samples].map(maxAbs).filter(Number.isFinite));
}
