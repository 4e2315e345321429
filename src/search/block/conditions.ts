import type { Constraints } from '../../optimize/constraints.js';
import { type AxisPoint, axisPoint, ImaginaryAxis } from './kernel/axis.js';
import { Disc } from './kernel/disc.js';
import { Figures } from './kernel/figures.js';
import { type BlockObjective, LEAST_DIAGONAL, LEAST_GAP, needsNilpotent, pointLimit, type Variant } from './request.js';

/** The points iy of the sum (3.15). The block paper does not say which it took. */
export const SUM_POINTS: readonly number[] = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128];

/** Values below these are not pursued. An error that tends to 0 means that a higher order can be had. */
export const FLOORS: Record<BlockObjective, number> = {
  error: 1e-6,
  damping: 1e-3,
  gamma: 1e-13,
  'eigenvalue-sum': 1e-6,
};

/** Brings bounds, which are nearly linear and so safe to model from afar, within the reach of a step. */
const BOUND_SCALE = 0.4;

/** The condition scale · (sign · figure / cap − 1) ≤ 0. Sign 0 takes the magnitude, and cap 0 the level. */
interface Bound {
  figure: number;
  sign: number;
  cap: number;
}

/**
 * All that a variant demands, as smooth conditions on its parameters and, after them, the level: the logarithm of a
 * bound on the objective. They come in this order: the range of the level, the block points and D, bounds on figures, the
 * roots at 0, the roots at ∞, the sum (3.15), and k for each point of the axis.
 */
export class Conditions implements Constraints {
  readonly variant: Variant;
  readonly figures: Figures;
  /** What the level bounds. */
  readonly objective: BlockObjective;
  /** The place of the level in a point, and so the number of parameters. */
  readonly level: number;
  readonly axisAt: number;
  /** Increasing. Empty where the axis does not matter, or is left for later. */
  points: readonly AxisPoint[] = [];
  /** While this is set, the gradients show no way to move the block points. */
  holdsPoints = false;
  private readonly k: number;
  private readonly pairs: [number, number][];
  private readonly bounds: Bound[];
  private readonly origin: Disc;
  private readonly infinity: Disc | null;
  private readonly axis: ImaginaryAxis;
  private readonly sum: { axis: ImaginaryAxis; points: AxisPoint[]; excesses: Float64Array; value: number } | null;
  private readonly pairsAt: number;
  private readonly boundsAt: number;
  private readonly originAt: number;
  private readonly infinityAt: number;
  private readonly work: Float64Array;
  private readonly x: Float64Array;
  private latest: Float64Array = new Float64Array(0);
  private bound = 1;
  private largestExcess = 0;

  constructor(variant: Variant) {
    const k = variant.size;
    const figures = new Figures(variant);
    const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
    [this.variant, this.figures, this.k] = [variant, figures, k];
    this.objective = variant.tied ? 'error' : variant.objective;
    this.level = figures.coefficients.dimension;
    this.pairs = range(k).flatMap((i) => range(i).map((j): [number, number] => [i, j]));
    const bothSigns = (figure: number, cap: number): Bound[] => [1, -1].map((sign) => ({ figure, sign, cap }));
    this.bounds = [
      ...range(2 * k * k + k).map((at) => ({ figure: figures.entriesAt + at, sign: 0, cap: variant.maxEntry })),
      ...(variant.maxErrorConstant < Infinity ? bothSigns(figures.errorsAt + k, variant.maxErrorConstant) : []),
      ...(this.objective === 'error' ? range(k + 1).flatMap((i) => bothSigns(figures.errorsAt + i, 0)) : []),
    ];
    this.origin = new Disc(k - 1, variant.maxParasiticRoot);
    this.infinity = variant.zeroB || needsNilpotent(variant) ? null : new Disc(k, this.capAtInfinity);
    this.axis = new ImaginaryAxis(k);
    const points = SUM_POINTS.map((y) => axisPoint(y, k, variant.order));
    const excesses = new Float64Array(k * points.length);
    this.sum = this.objective === 'eigenvalue-sum' ? { axis: new ImaginaryAxis(k), points, excesses, value: 0 } : null;
    this.pairsAt = 2 + (k - 1) + k;
    this.boundsAt = this.pairsAt + this.pairs.length;
    this.originAt = this.boundsAt + this.bounds.length;
    this.infinityAt = this.originAt + this.origin.count;
    this.axisAt = this.infinityAt + (this.infinity?.count ?? 0) + (this.sum ? 1 : 0);
    this.work = new Float64Array(figures.entriesAt);
    this.x = new Float64Array(this.level + 1);
  }

  get count(): number {
    return this.axisAt + this.k * this.points.length;
  }

  get needsAxis(): boolean {
    return this.variant.stability !== 'none' || this.objective === 'gamma';
  }

  /** A level that holds the objective to nothing but the caps of the request. */
  get loosestLevel(): number {
    return Math.log(this.objective === 'damping' ? this.capAtInfinity : 1e12);
  }

  get smallestRadius(): number {
    return Math.min(this.variant.maxParasiticRoot, this.infinity ? this.capAtInfinity : 1);
  }

  /** See `Disc.slack`. */
  widenDiscs(slack: number | null): void {
    this.origin.slack = slack;
    if (this.infinity) this.infinity.slack = slack;
  }

  evaluate(x: Float64Array, values: Float64Array): boolean {
    return this.evaluateEnds(x, values) && this.evaluateAxis(values, Infinity);
  }

  /** The conditions before `axisAt`. */
  evaluateEnds(x: Float64Array, values: Float64Array): boolean {
    const { k, figures, variant, pairs, bounds, origin, infinity, sum } = this;
    if (!figures.evaluate(x)) return false;
    const { c, d } = figures.coefficients;
    const bound = Math.exp(x[this.level]);
    this.x.set(x);
    this.latest = values;
    this.bound = bound;
    values[0] = BOUND_SCALE * (Math.log(FLOORS[this.objective]) - x[this.level]);
    values[1] = BOUND_SCALE * (x[this.level] - this.loosestLevel);
    for (let i = 0; i < k - 1; i++) values[2 + i] = BOUND_SCALE * (Math.abs(c[i]) - pointLimit(k));
    for (let i = 0; i < k; i++) values[k + 1 + i] = 1 - d[i] / LEAST_DIAGONAL;
    for (let j = 0; j < pairs.length; j++) {
      values[this.pairsAt + j] = LEAST_GAP - Math.abs(c[pairs[j][0]] - c[pairs[j][1]]);
    }
    for (let j = 0; j < bounds.length; j++) {
      const { figure, sign, cap } = bounds[j];
      const size = sign === 0 ? Math.abs(figures.values[figure]) : sign * figures.values[figure];
      values[this.boundsAt + j] = (cap === 0 ? 0.1 : BOUND_SCALE) * (size / (cap === 0 ? bound : cap) - 1);
    }
    for (let a = 0; a < k - 1; a++) origin.coefficients[a] = figures.values[figures.originAt + a];
    if (!origin.evaluate(variant.maxParasiticRoot, values, this.originAt)) return false;
    if (infinity) {
      for (let a = 0; a < k; a++) infinity.coefficients[a] = figures.values[figures.infinityAt + a];
      const radius = this.objective === 'damping' ? bound : this.capAtInfinity;
      if (!infinity.evaluate(radius, values, this.infinityAt)) return false;
    }
    if (sum) {
      if (!sum.axis.scan(figures.values, sum.points, sum.excesses, 0, Infinity)) return false;
      sum.value = sum.excesses.reduce((total, excess) => total + Math.abs(1 + excess) ** variant.power, 0);
      values[this.axisAt - 1] = Math.log(sum.value) - x[this.level];
    }
    return true;
  }

  /** The conditions from `axisAt` on, after `evaluateEnds`. It may give up, with false, once one exceeds `ceiling`. */
  evaluateAxis(values: Float64Array, ceiling: number): boolean {
    const { k, points, axisAt, bound } = this;
    const allowed = this.objective === 'gamma' ? bound : 0;
    if (!this.axis.scan(this.figures.values, points, values, axisAt, ceiling + allowed)) return false;
    if (this.objective === 'gamma') {
      this.largestExcess = 0;
      for (let j = axisAt; j < this.count; j++) {
        this.largestExcess = Math.max(this.largestExcess, values[j]);
        values[j] -= bound;
      }
    }
    for (let i = 0; i < points.length && points[i].near !== null; i++) values[axisAt + i * k] *= this.weight(i, 0);
    return true;
  }

  /** The objective at the point evaluated last, whatever its level. */
  value(): number {
    const { k, figures } = this;
    if (this.sum) return this.sum.value;
    if (this.objective === 'damping') return (this.infinity as Disc).largest;
    if (this.objective === 'gamma') return this.largestExcess;
    let largest = 0;
    for (let i = 0; i <= k; i++) largest = Math.max(largest, Math.abs(figures.values[figures.errorsAt + i]));
    return largest;
  }

  linearize(x: Float64Array): boolean {
    return this.figures.differentiate(x);
  }

  gradient(j: number, out: Float64Array, offset: number): void {
    this.fullGradient(j, out, offset);
    if (this.holdsPoints) out.fill(0, offset, offset + this.k - 1);
  }

  private fullGradient(j: number, out: Float64Array, offset: number): void {
    const { k, figures, level, work, x, sum, bound } = this;
    for (let i = 0; i <= level; i++) out[offset + i] = 0;
    if (j >= this.axisAt) {
      const i = Math.floor((j - this.axisAt) / k);
      const s = (j - this.axisAt) % k;
      work.fill(0);
      this.axis.addDerivatives(figures.values, this.points[i], i, s, this.weight(i, s), work);
      figures.gradientOfSum(0, work.length, work, out, offset);
      if (this.objective === 'gamma') {
        const share = this.weight(i, s) / (this.points[i].near && s === 0 ? 1 : Infinity);
        out[offset + level] = -bound * (this.weight(i, s) + share * this.latest[j]);
      }
    } else if (sum && j === this.axisAt - 1) {
      const { power } = this.variant;
      work.fill(0);
      sum.excesses.forEach((excess, at) => {
        const i = Math.floor(at / k);
        const scale = (power * Math.abs(1 + excess) ** (power - 1)) / sum.value;
        if (1 + excess > 1e-9) sum.axis.addDerivatives(figures.values, sum.points[i], i, at % k, scale, work);
      });
      figures.gradientOfSum(0, work.length, work, out, offset);
      out[offset + level] = -1;
    } else if (j >= this.infinityAt) {
      const byRadius = (this.infinity as Disc).derivatives(j - this.infinityAt, work);
      figures.gradientOfSum(figures.infinityAt, k, work, out, offset);
      if (this.objective === 'damping') out[offset + level] = byRadius;
    } else if (j >= this.originAt) {
      this.origin.derivatives(j - this.originAt, work);
      figures.gradientOfSum(figures.originAt, k - 1, work, out, offset);
    } else if (j >= this.boundsAt) {
      const { figure, sign, cap } = this.bounds[j - this.boundsAt];
      const scale = (sign || Math.sign(figures.values[figure])) * (cap === 0 ? 0.1 / bound : BOUND_SCALE / cap);
      figures.gradientOf(figure, scale, out, offset);
      if (cap === 0) out[offset + level] = -scale * figures.values[figure];
    } else if (j >= this.pairsAt) {
      const [first, second] = this.pairs[j - this.pairsAt];
      const sign = Math.sign((first < k - 1 ? x[first] : 1) - x[second]);
      if (first < k - 1) out[offset + first] = -sign;
      out[offset + second] = sign;
    } else if (j > k) figures.gradientOf(figures.diagonalAt + j - k - 1, -1 / LEAST_DIAGONAL, out, offset);
    else if (j > 1) out[offset + j - 2] = BOUND_SCALE * Math.sign(x[j - 2]);
    else out[offset + level] = j === 0 ? -BOUND_SCALE : BOUND_SCALE;
  }

  /** Turns |factor s at point i| − 1 into a condition of a natural size. */
  private weight(i: number, s: number): number {
    const { near } = this.points[i];
    if (near === null || s > 0) return 1;
    return this.objective === 'gamma' ? 1 / (this.bound + 1 / near.weight) : near.weight;
  }

  private get capAtInfinity(): number {
    return Math.min(this.variant.maxRhoInfinity, this.needsAxis ? 1 : 1e6);
  }
}
