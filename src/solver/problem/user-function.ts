import { isList } from '../../base/checks.js';
import { InputError, messageOf } from '../../base/errors.js';
import { maxAbs } from '../../numeric/matrix.js';
import { forEachEntry, type Layout } from '../linear/layout.js';
import { clear } from '../linear/vectors.js';
import { StepFailure } from '../solution.js';

/** Calls a function of the problem with t, up to two more arguments, and the array that receives its value. */
export type Guarded = (out: Float64Array, t: number, first?: Float64Array | number, second?: Float64Array) => void;

export const formatTime = (t: number): string => String(Number(t.toPrecision(10)));

const extraArgument = (name: string, declared: number, inputs: number): string =>
  `${name} takes ${declared} arguments and returns a new array, but argument ${inputs + 1} is only a place for the ` +
  "result. Fill it, or leave it out. If it is meant as y', write the equation as a first-order system.";

function copyResult(name: string, result: ArrayLike<unknown>, out: Float64Array, band?: Layout): void {
  const rows = isList(result[0]) ? (Array.from(result) as ArrayLike<unknown>[]) : [result];
  const width = rows.length > 1 ? (band ? out.length / band.size : rows.length) : out.length;
  if (rows.length * width !== out.length || rows.some((row) => row?.length !== width)) {
    if (band && rows.length === band.size && rows.every((row) => row?.length === band.size)) {
      forEachEntry(band, (i, j, at) => {
        out[at] = Number(rows[i][j]);
      });
      return;
    }
    const shape = rows.length > 1 ? `${rows.length} rows of ${rows[0].length}` : rows[0].length;
    const isFlattened = result instanceof Float64Array && result.length ** 2 === out.length;
    const hint = isFlattened ? ' y is a Float64Array, whose map cannot make rows: use Array.from(y, …).' : '';
    const needed = band ? `${band.size} rows of ${out.length / band.size}, for its band` : `${out.length} in all`;
    throw new InputError(`${name} returned ${shape} values, but the problem needs ${needed}.${hint}`);
  }
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let j = 0; j < width; j++, at++) {
      const value = rows[i][j];
      out[at] = typeof value === 'number' ? value : Number.NaN;
    }
  }
}

/** The first and last rows of a band reach outside the matrix. Whatever stands there is dropped. */
function clearCorners(out: Float64Array, { size, lower, upper }: Layout): void {
  const width = lower + upper + 1;
  for (let i = 0; i < Math.min(lower, size); i++) out.fill(0, i * width, i * width + lower - i);
  for (let i = Math.max(0, size - upper); i < size; i++) out.fill(0, i * width + size - i + lower, (i + 1) * width);
}

/**
 * Wraps a function of the problem that takes `inputs` arguments before `out`. Whether it returns its value or writes
 * it, the value ends in `out`; an exception or a value that is not finite becomes a StepFailure. A matrix has a `layout`.
 */
export function guard(name: string, owner: object, inputs: 1 | 2 | 3, layout?: Layout): Guarded {
  const user = (owner as Record<string, (...values: unknown[]) => unknown>)[name];
  const takesOut = user.length > inputs;
  const band = layout?.isBanded ? layout : undefined;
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
    if (result !== undefined && result !== out && isList(result)) {
      if (takesOut) throw new InputError(extraArgument(name, user.length, inputs));
      copyResult(name, result, out, band);
    } else if (typeof result === 'number' && out.length === 1) out[0] = result;
    else if (result instanceof Promise) throw new InputError(`${name} must not be async.`);
    else if (result !== out && !takesOut && !out.some((x) => x !== 0)) {
      throw new InputError(`${name} returned no array. Return its value, or write it into the last argument.`);
    }
    if (band) clearCorners(out, band);
    for (let i = 0; i < out.length; i++) {
      if (Number.isFinite(out[i])) continue;
      const size = maxAbs((second ?? first ?? []) as ArrayLike<number>);
      if (!(size < 1e30)) throw new StepFailure('divergence', 'the stage values diverged');
      throw new StepFailure('not-finite', `${name} returned ${out[i]} in entry ${i} at t = ${formatTime(t)}`);
    }
  };
}
