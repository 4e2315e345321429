import { boundaryGrid, boundaryPoint } from '../../../analysis/iteration/domain.js';
import { GROWTH_ITERATIONS } from '../../../analysis/iteration/growth.js';
import { identity } from '../../../numeric/matrix.js';
import { findPeaks, logGrid, type Peak } from '../../../numeric/supremum.js';
import { type Chain, type ChainLayout, identityChain } from '../kernel/chain.js';
import type { Setting } from '../setting.js';
import { softExcess, type Term, united } from './term.js';

/** |z| times the setting's unit that stands for ∞. */
const FAR = 1e9;
const MOST_WATCHED = 12;
/** A peak this near the cap, in the logarithm, is watched. */
const NEAR = 0.1;

/** The constraint ‖Zₘ ⋯ Z₁‖∞ ≤ maxGrowth, as a penalty on each row at the points t where it has come near failing. */
export class GrowthTerm implements Term {
  readonly levelSlope = 0;
  private readonly layout: ChainLayout;
  private readonly grid: number[];
  private readonly logCap: number;
  /** Moved from point to point in the search for peaks. */
  private readonly probe: Chain;
  private watched: { at: number; chain: Chain }[] = [];

  constructor(
    private readonly setting: Setting,
    structure: ChainLayout['structure'],
    cap: number,
  ) {
    this.layout = { structure, matrices: setting.matrices, iterations: GROWTH_ITERATIONS };
    this.grid = boundaryGrid(setting.domain, [...logGrid(0.1, 100, 6), 300, 1e3, 1e4, FAR], 6);
    this.logCap = Math.log(cap);
    this.probe = this.chainAt(1);
  }

  reset(): void {
    this.watched = [];
  }

  watch(points: number[]): void {
    const fresh = points.map((at) => Math.min(at, FAR)).map((at) => ({ at, chain: this.chainAt(at) }));
    this.watched = [...this.watched, ...fresh].slice(-MOST_WATCHED);
  }

  feasibleLevel(T: Float64Array, epsilon: number): number {
    if (this.watched.length === 0) this.review(T, 0, epsilon);
    return 0;
  }

  value(T: Float64Array, _level: number, epsilon: number, slopes: Float64Array): number {
    let total = 0;
    for (const { chain } of this.watched) {
      chain.forward(T);
      chain.readingSlopes.fill(0);
      let last = 0;
      for (let m = 1; m <= GROWTH_ITERATIONS; m++) {
        for (let row = 0; row < chain.columns; row++) {
          const sum = rowSum(chain, m, row);
          const excess = Math.log(sum) - this.logCap;
          if (excess < -30 * epsilon) continue;
          const { value, slope } = softExcess(excess, epsilon);
          rowSum(chain, m, row, slope / sum);
          total += value;
          last = m;
        }
      }
      chain.backward(T, slopes, last);
    }
    return total;
  }

  review(T: Float64Array, _level: number, epsilon: number): boolean {
    const missed = this.peaks(T).filter(
      ({ at, value }) => value > -NEAR && this.watched.every((known) => Math.abs(Math.log(known.at / at)) > 1e-4),
    );
    const seen = Math.max(...this.watched.map(({ at }) => this.excessAt(T, at)));
    const fresh = missed.filter(({ value }) => value > Math.min(0, seen + 0.1 * epsilon));
    this.watch(fresh.map(({ at }) => at));
    return fresh.some(({ value }) => value > 0);
  }

  /** The logarithm of the largest growth over the cap; 0 where the cap holds. */
  violation(T: Float64Array): number {
    return Math.max(0, this.peaks(T)[0].value + 1e-9);
  }

  private peaks(T: Float64Array): Peak[] {
    const grid = united(
      this.grid,
      this.watched.map(({ at }) => at),
    );
    return findPeaks((t) => this.excessAt(T, t), grid, { tolerance: 1e-5, most: 4 }).slice(0, 4);
  }

  private excessAt(T: Float64Array, t: number): number {
    const { probe } = this;
    probe.moveTo(boundaryPoint(this.setting.domain, t));
    probe.forward(T);
    let largest = 0;
    for (let m = 1; m <= GROWTH_ITERATIONS; m++) {
      for (let row = 0; row < probe.columns; row++) largest = Math.max(largest, rowSum(probe, m, row));
    }
    return largest < Infinity ? Math.log(largest) - this.logCap : Infinity;
  }

  private chainAt(t: number): Chain {
    const { M, k, domain } = this.setting;
    return identityChain(M, boundaryPoint(domain, t), this.layout, { rows: identity(k) });
  }
}

/** The sum of the sizes in a row of the product of m iterations. With `slope`, its gradient is left in the chain. */
function rowSum(chain: Chain, m: number, row: number, slope = 0): number {
  const { readings, readingSlopes, columns, parts } = chain;
  let sum = 0;
  for (let column = 0; column < columns; column++) {
    const at = chain.readingAt(column, m) + row;
    const im = parts === 2 ? readings[at + columns] : 0;
    const size = Math.sqrt(readings[at] * readings[at] + im * im);
    sum += size;
    if (slope === 0 || size === 0) continue;
    readingSlopes[at] = (slope * readings[at]) / size;
    if (parts === 2) readingSlopes[at + columns] = (slope * im) / size;
  }
  return sum;
}
