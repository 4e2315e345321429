export interface Peak {
  at: number;
  value: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;
const MAX_STEPS = 120;

/** `count` evenly spaced points, both ends included. */
export const linearGrid = (lower: number, upper: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => (i === count - 1 ? upper : lower + ((upper - lower) * i) / (count - 1)));

/** Points from `lower` to `upper`, evenly spaced in the logarithm. */
export function logGrid(lower: number, upper: number, perDecade: number): number[] {
  const count = Math.max(2, Math.ceil(Math.log10(upper / lower) * perDecade) + 1);
  const points = linearGrid(Math.log(lower), Math.log(upper), count).map(Math.exp);
  points[0] = lower;
  points[count - 1] = upper;
  return points;
}

/**
 * Climbs from `inner`, which is no lower than the two ends, to a local maximum between them.
 * Parabolic steps alternate with golden sections when the bracket shrinks slowly, so kinks are found too.
 */
export function refinePeak(f: (x: number) => number, left: Peak, inner: Peak, right: Peak, tolerance: number): Peak {
  let [low, best, high] = [left, inner, right];
  let [width, widthBefore] = [Infinity, Infinity];
  for (let step = 0; step < MAX_STEPS && high.at - low.at > 3 * tolerance; step++) {
    const [below, above] = [best.at - low.at, high.at - best.at];
    const [dropBelow, dropAbove] = [best.value - low.value, best.value - high.value];
    let move = (above * above * dropBelow - below * below * dropAbove) / (2 * (above * dropBelow + below * dropAbove));
    if (!(move > -below && move < above) || below + above > 0.5 * widthBefore) {
      move = above > below ? GOLDEN * above : -GOLDEN * below;
    }
    if (Math.abs(move) < tolerance) move = above > below ? tolerance : -tolerance;
    [width, widthBefore] = [below + above, width];
    const trial = { at: best.at + move, value: f(best.at + move) };
    if (trial.value > best.value) [low, best, high] = move > 0 ? [best, trial, high] : [low, trial, best];
    else if (move > 0) high = trial;
    else low = trial;
  }
  return best;
}

export interface PeakOptions {
  /** Width of the final bracket, relative to the position. Default 1e-9. */
  tolerance?: number;
  /** Only this many of the highest sampled peaks are refined. Default 40. */
  most?: number;
  /** f on the grid, where the caller has it already. */
  values?: ArrayLike<number>;
}

/** The local maxima of f on an increasing grid, each refined between its neighbours, highest first. */
export function findPeaks(f: (x: number) => number, grid: readonly number[], options: PeakOptions = {}): Peak[] {
  const { tolerance = 1e-9, most = 40, values = grid.map((x) => f(x)) } = options;
  const last = grid.length - 1;
  const sample = (i: number): Peak => ({ at: grid[i], value: values[i] });
  const tops: number[] = [];
  for (let i = 0; i <= last; i++) {
    if (Number.isNaN(values[i])) throw new RangeError(`the function has no value at ${grid[i]}`);
    if ((i === 0 || values[i] > values[i - 1]) && (i === last || values[i] >= values[i + 1])) tops.push(i);
  }
  return tops
    .sort((i, j) => values[j] - values[i])
    .slice(0, most)
    .map((i) => {
      const [left, right] = [sample(Math.max(i - 1, 0)), sample(Math.min(i + 1, last))];
      const width = tolerance * Math.max(Math.abs(left.at), Math.abs(right.at));
      return values[i] === Infinity ? sample(i) : refinePeak(f, left, sample(i), right, width);
    })
    .sort((p, q) => q.value - p.value);
}

export const supremum = (f: (x: number) => number, grid: readonly number[], options?: PeakOptions): Peak =>
  findPeaks(f, grid, options)[0];

/** The point between `holds` and `fails` where a condition changes, by bisection to rounding level. */
export function findBoundary(condition: (x: number) => boolean, holds: number, fails: number): number {
  let [good, bad] = [holds, fails];
  for (let step = 0; step < MAX_STEPS && Math.abs(bad - good) > 4 * Number.EPSILON * Math.abs(good); step++) {
    const middle = (good + bad) / 2;
    if (condition(middle)) good = middle;
    else bad = middle;
  }
  return good;
}
