import { Chain, type ChainLayout } from '../kernel/chain.js';
import { chainStart } from './chains.js';
import type { ErrorModel } from './model.js';

/** J, the weighted mean of log₁₀ of the errors of a model after each number of iterations, and its gradient. */
export class ErrorArea {
  private readonly chains: Chain[];
  private readonly k: number;
  private readonly floor: number;
  private readonly counts: Float64Array;
  private readonly pools: { weight: number; members: Int32Array }[];
  /** For each sample and number of iterations: the squared error, and the slope of J with respect to it. */
  private readonly squares: Float64Array;
  private readonly slopes: Float64Array;
  private readonly pooled: Float64Array;

  constructor(
    { tests, samples, pools, floor, counts }: ErrorModel,
    layout: Omit<ChainLayout, 'iterations'>,
    unit: number,
  ) {
    const own = { ...layout, iterations: counts.length };
    this.chains = samples.map(
      ({ z, steps, drift, rows }) => new Chain(chainStart(tests, z, steps, unit, drift), own, { rows, hasSizes: true }),
    );
    this.k = tests.block.c.length;
    this.floor = floor;
    this.counts = Float64Array.from(counts);
    this.pools = pools.map(({ weight, members }) => ({
      weight: weight / Math.LN10 / 2,
      members: Int32Array.from(members),
    }));
    this.squares = new Float64Array(samples.length * counts.length);
    this.slopes = this.squares.slice();
    this.pooled = this.counts.slice();
  }

  /** Adds the gradient to `gradient`, if that is given. The value is not finite at a pole. */
  value(T: Float64Array, gradient?: Float64Array): number {
    const { chains, counts, squares, slopes, pooled, floor } = this;
    const { length } = counts;
    for (let n = 0; n < chains.length; n++) this.measure(T, chains[n], n * length);
    slopes.fill(0);
    let total = 0;
    for (const { weight, members } of this.pools) {
      const share = 1 / members.length;
      for (let m = 0; m < length; m++) pooled[m] = floor * floor;
      for (let n = 0; n < members.length; n++) {
        for (let m = 0, at = members[n] * length; m < length; m++) pooled[m] += share * squares[at + m];
      }
      for (let m = 0; m < length; m++) {
        total += weight * counts[m] * Math.log(pooled[m]);
        pooled[m] = (weight * counts[m]) / pooled[m];
      }
      for (let n = 0; n < members.length; n++) {
        for (let m = 0, at = members[n] * length; m < length; m++) slopes[at + m] += share * pooled[m];
      }
    }
    if (!(total < Infinity)) return Infinity;
    if (gradient) for (let n = 0; n < chains.length; n++) this.pullBack(T, chains[n], n * length, gradient);
    return total;
  }

  private measure(T: Float64Array, chain: Chain, first: number): void {
    const { k, counts, squares } = this;
    const { sizes, readings, lead, columns, readingCount } = chain;
    chain.forward(T);
    const { length } = counts;
    for (let m = 0; m < length; m++) squares[first + m] = sizes[m + 1 + lead] / k;
    for (let column = 0; column < columns; column++) {
      for (let m = 0, at = chain.readingAt(column, 1); m < length; m++) {
        let square = squares[first + m];
        for (const end = at + readingCount; at < end; at++) square += readings[at] * readings[at];
        squares[first + m] = square;
      }
    }
  }

  private pullBack(T: Float64Array, chain: Chain, first: number, gradient: Float64Array): void {
    const { k, counts, slopes, squares } = this;
    const { sizeSlopes, readings, readingSlopes, lead, columns, readingCount } = chain;
    // Errors far below the floor no longer move J.
    let last = counts.length;
    while (last > 0 && slopes[first + last - 1] * squares[first + last - 1] < 1e-14) last--;
    for (let m = 0; m < last; m++) sizeSlopes[m + 1 + lead] = slopes[first + m] / k;
    for (let column = 0; column < columns; column++) {
      for (let m = 0, at = chain.readingAt(column, 1); m < last; m++) {
        const slope = 2 * slopes[first + m];
        for (const end = at + readingCount; at < end; at++) readingSlopes[at] = slope * readings[at];
      }
    }
    chain.backward(T, gradient, last);
  }
}
