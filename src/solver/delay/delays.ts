import { InputError, messageOf } from '../../base/errors.js';
import { findBoundary } from '../../numeric/supremum.js';
import type { DelayProblem } from '../problem/problem.js';
import { formatTime } from '../problem/user-function.js';
import { findJumps } from './jumps.js';

const SAMPLES = 2048;
/** What is kept beyond the longest delay that the samples have shown. */
const MARGIN = 1.25;
/** A generation of breakpoints that would pass this number is left out, with all later ones. */
const MAX_BREAKPOINTS = 2000;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The delays of a problem. They depend on t alone, so where they lead is known before the first step. */
export class Delays {
  readonly count: number;
  /** No delay reaches further back. */
  readonly reach: number;
  /** The earliest time that the samples lead to. */
  readonly earliest: number;
  /** Times that are closer count as one. */
  readonly resolution: number;
  private readonly grid: number[];
  /** t − τ(t) on the grid, for each delay that is a function. */
  private readonly sampled: (number[] | undefined)[];

  constructor(private readonly problem: DelayProblem) {
    const { t0, tEnd, delays, maxDelay = 0 } = problem;
    if (tEnd < t0) throw new InputError('A delay equation cannot be integrated backwards: tEnd must lie after t0.');
    if (delays.some((delay) => typeof delay === 'function' && delay.length > 1)) {
      throw new InputError('A delay is a function of t alone. Delays that depend on y are not supported.');
    }
    this.count = delays.length;
    this.resolution = 64 * Number.EPSILON * Math.max(Math.abs(t0), Math.abs(tEnd));
    // Uneven samples cannot keep time with a periodic delay.
    const share = (k: number): number => (k + (((k + 1) * GOLDEN) % 1)) / SAMPLES;
    this.grid = [t0, ...Array.from({ length: SAMPLES }, (_, k) => t0 + (tEnd - t0) * share(k)), tEnd];
    this.sampled = delays.map((delay, i) =>
      typeof delay === 'number' ? undefined : this.grid.map((t) => t - this.at(i, t)),
    );
    this.earliest = Math.min(...this.sampled.map((lagged, i) => Math.min(...(lagged ?? [t0 - this.at(i, t0)]))));
    const longest = (i: number): number => Math.max(...this.grid.map((t) => this.at(i, t)));
    this.reach = Math.max(
      maxDelay,
      ...delays.map((delay, i) => (typeof delay === 'number' ? delay : MARGIN * longest(i))),
    );
  }

  at(i: number, t: number): number {
    const delay = this.problem.delays[i];
    if (typeof delay === 'number') return delay;
    let value: number;
    try {
      value = delay(t);
    } catch (error) {
      throw new InputError(`delays[${i}] threw "${messageOf(error)}" at t = ${formatTime(t)}.`);
    }
    if (Number.isFinite(value) && value >= -this.resolution) return Math.max(value, 0);
    throw new InputError(
      `delays[${i}] is ${Array.isArray(value) ? 'an array' : value} at t = ${formatTime(t)}. A delay must be a number that is not negative.`,
    );
  }

  /** The times at which a delay jumps. */
  jumps(): number[] {
    const { t0, tEnd } = this.problem;
    return this.sampled.flatMap((lagged, i) =>
      lagged ? findJumps((out, t) => void out.fill(this.at(i, t)), 1, t0, tEnd) : [],
    );
  }

  /**
   * The times in (t0, tEnd) at which a delay reaches back to one of the sources, and so on for some generations. Each
   * generation moves the jump to the next derivative, so a method of order p needs p of them.
   */
  breakpoints(sources: readonly number[], generations: number): number[] {
    const { t0, tEnd } = this.problem;
    const inside = (times: readonly number[]): number[] =>
      times
        .filter((t) => t > t0 + this.resolution && t < tEnd - this.resolution)
        .sort((p, q) => p - q)
        .filter((t, k, sorted) => k === 0 || t - sorted[k - 1] > this.resolution);
    let [all, last] = [inside(sources), sources];
    for (let generation = 0; generation < generations; generation++) {
      last = inside(last.flatMap((source) => this.sampled.flatMap((_, i) => this.reaching(i, source))));
      if (generation > 0 && all.length + last.length > MAX_BREAKPOINTS) break;
      all = inside([...all, ...last]);
    }
    return all;
  }

  private reaching(i: number, source: number): number[] {
    const { grid } = this;
    const lagged = this.sampled[i];
    if (!lagged) return [source + this.at(i, source)];
    const found: number[] = [];
    for (let k = 1; k < grid.length; k++) {
      const wasBefore = lagged[k - 1] < source;
      if (wasBefore === lagged[k] < source) continue;
      found.push(findBoundary((t) => t - this.at(i, t) < source === wasBefore, grid[k - 1], grid[k]));
    }
    return found;
  }
}
