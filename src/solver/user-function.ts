import { InputError, messageOf } from '../io/errors.js';
import { maxAbs } from '../numeric/matrix.js';
import { isList } from './checks.js';
import { StepFailure } from './solution.js';
import { assign, clear } from './vectors.js';

/** Calls a function of the problem with t, up to two more arguments, and the array that receives its value. */
export type Guarded = (out: Float64Array, t: number, first?: Float64Array | number, second?: Float64Array) => void;

export const formatTime = (t: number): string => String(Number(t.toPrecision(10)));

function copyResult(name: string, result: ArrayLike<unknown>, out: Float64Array): void {
  const rows = isList(result[0]) ? (Array.from(result) as ArrayLike<unknown>[]) : [result];
  const width = rows.length > 1 ? rows.length : out.length;
  if (rows.length * width !== out.length || rows.some((row) => row?.length !== width)) {
    const shape = rows.length > 1 ? `${rows.length} rows of ${rows[0].length}` : rows[0].length;
    throw new InputError(`${name} returned ${shape} values, but the problem needs ${out.length} in all.`);
  }
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let j = 0; j < width; j++, at++) {
      const value = rows[i][j];
      out[at] = typeof value === 'number' ? value : Number.NaN;
    }
  }
}

/**
 * Wraps a function of the problem that takes `inputs` arguments before `out`. Whether it returns its value or writes
 * it, the value ends in `out`; an exception or a value that is not finite becomes a StepFailure.
 */
export function guard(name: string, owner: object, inputs: 1 | 2 | 3): Guarded {
  const user = (owner as Record<string, (...values: unknown[]) => unknown>)[name];
  return (out, t, first, second) => {
    clear(out);
    let result: unknown;
    try {
      if (inputs === 2) result = user.call(owner, t, first, out);
      else result = inputs === 3 ? user.call(owner, t, first, second, out) : user.call(owner, t, out);
    } catch (cause) {
      if (cause instanceof StepFailure || cause instanceof InputError) throw cause;
      throw new StepFailure('exception', `${name} threw "${messageOf(cause)}" at t = ${formatTime(t)}`, { cause });
    }
    if (result !== undefined && result !== out && isList(result)) copyResult(name, result, out);
    else if (typeof result === 'number' && out.length === 1) out[0] = result;
    else if (result instanceof Promise) throw new InputError(`${name} must not be async.`);
    else if (result !== out && user.length <= inputs && !out.some((x) => x !== 0)) {
      throw new InputError(`${name} returned no array. Return its value, or write it into the last argument.`);
    }
    for (let i = 0; i < out.length; i++) {
      if (Number.isFinite(out[i])) continue;
      const size = maxAbs((second ?? first ?? []) as ArrayLike<number>);
      if (!(size < 1e30)) throw new StepFailure('divergence', 'the stage values diverged');
      throw new StepFailure('not-finite', `${name} returned ${out[i]} in entry ${i} at t = ${formatTime(t)}`);
    }
  };
}

/** Jacobians by forward differences. Increments follow the largest size seen so far, as y may pass through zero. */
export class Differences {
  private typical = 0;
  private readonly point: Float64Array;
  private readonly centre: Float64Array;
  private readonly moved: Float64Array;

  constructor(size: number) {
    [this.point, this.centre, this.moved] = [0, 1, 2].map(() => new Float64Array(size));
  }

  jacobian(out: Float64Array, at: Float64Array, f: (value: Float64Array, x: Float64Array) => void, floor = 0): void {
    const { point, centre, moved } = this;
    const n = point.length;
    this.typical = Math.max(this.typical, maxAbs(at), floor);
    assign(point, at);
    f(centre, point);
    for (let j = 0; j < n; j++) {
      point[j] += Math.sqrt(Number.EPSILON) * (Math.max(Math.abs(at[j]), 1e-3 * this.typical) || 1);
      const increment = point[j] - at[j];
      f(moved, point);
      for (let i = 0; i < n; i++) out[i * n + j] = (moved[i] - centre[i]) / increment;
      point[j] = at[j];
    }
  }
}
