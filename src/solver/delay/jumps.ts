import { vectors } from '../linear/vectors.js';

const SAMPLES = 1024;
/** Halvings that bring a sampled interval down to rounding level. */
const HALVINGS = 50;
/** A relative change that rounding explains. */
const NOISE = 1e-12;

type Sampler = (out: Float64Array, t: number) => void;

/** The jump of component j between two times, or nothing if its change there vanishes with their distance. */
function narrow(sample: Sampler, value: Float64Array, j: number, from: number, to: number): number | undefined {
  const point = (t: number): { t: number; y: number } => {
    sample(value, t);
    return { t, y: value[j] };
  };
  let [left, right] = [point(from), point(to)];
  const change = Math.abs(right.y - left.y);
  for (let n = 0; n < HALVINGS; n++) {
    const middle = point((left.t + right.t) / 2);
    if (Math.abs(middle.y - left.y) > Math.abs(right.y - middle.y)) right = middle;
    else left = middle;
    if (Math.abs(right.y - left.y) < change / 4) return undefined;
  }
  return right.t;
}

/**
 * The times in [from, to] at which a function with `size` components jumps, as far as samples show them: a jump must
 * stand out from the changes beside it.
 */
export function findJumps(sample: Sampler, size: number, from: number, to: number): number[] {
  const timeOf = (k: number): number => (k === SAMPLES ? to : from + ((to - from) * k) / SAMPLES);
  const [value, scratch, last, before, change] = vectors(5, size);
  const jumps: number[] = [];
  sample(last, from);
  for (let k = 1; k <= SAMPLES + 1; k++) {
    if (k <= SAMPLES) sample(value, timeOf(k));
    let jump: number | undefined;
    for (let j = 0; j < size; j++) {
      const after = Math.abs(value[j] - last[j]);
      if (change[j] > 2 * Math.max(before[j], after, NOISE * Math.abs(last[j])))
        jump ??= narrow(sample, scratch, j, timeOf(k - 2), timeOf(k - 1));
      before[j] = change[j];
      change[j] = after;
      last[j] = value[j];
    }
    if (jump !== undefined) jumps.push(jump);
  }
  return jumps;
}
