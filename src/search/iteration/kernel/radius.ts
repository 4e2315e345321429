import { type Domain, inversePoint } from '../../../analysis/iteration/domain.js';
import { type Peak, refinePeak } from '../../../numeric/supremum.js';
import { rowStart } from './pencil.js';
import { type CircleTests, cellFor, circleTests } from './schur-cohn.js';

/** The relative accuracy of a radius. */
const PRECISION = 1e-10;
const MAX_STEPS = 200;
const MAX_LEVELS = 12;

/** 0, 1, 2 … in an order that keeps halving the gaps, so that the largest radius is met early. */
function spreadOrder(count: number): number[] {
  const reversed = (n: number): number => (n === 0 ? 0 : ((n & 1) + reversed(n >> 1)) / 2);
  return Array.from({ length: count }, (_, n) => n).sort((p, q) => reversed(p) - reversed(q));
}

const spreadOrders: Int32Array[] = [];
const ONE_POINT = Int32Array.of(0);

/**
 * The spectral radius of Z over points of a domain's boundary, from the coefficients of a pencil. A point is given
 * as s = 1/t, so that 0 is the stiff limit. `radius` and `barrier` allocate nothing.
 */
export class RadiusKernel {
  /** Increasing. */
  points: number[] = [];
  /** After `barrier`: its gradient with respect to the pencil, and its derivative by the logarithm of the radius. */
  readonly slopes: Float64Array;
  levelSlope = 0;
  private readonly k: number;
  private readonly domain: Domain;
  private readonly tests: CircleTests;
  private readonly cell: Float64Array;
  private readonly scaled: Float64Array;
  private readonly probe: Float64Array;
  private powers: Float64Array = new Float64Array(0);
  private order: Int32Array = new Int32Array(0);

  constructor(k: number, domain: Domain, points: number[]) {
    this.k = k;
    this.domain = domain;
    this.tests = circleTests(k, domain.sector > 0);
    this.cell = cellFor(k);
    this.slopes = new Float64Array(rowStart(k + 1));
    this.scaled = new Float64Array(rowStart(k + 1));
    this.probe = new Float64Array(2 * k + 2);
    this.setPoints(points);
  }

  setPoints(points: number[]): void {
    const stride = 2 * this.k + 2;
    this.points = points;
    if (this.powers.length < stride * points.length) this.powers = new Float64Array(2 * stride * points.length);
    for (let i = 0; i < points.length; i++) this.fillPowers(points[i], this.powers, i * stride);
    spreadOrders[points.length] ??= Int32Array.from(spreadOrder(points.length));
    this.order = spreadOrders[points.length];
  }

  /** The largest radius at the points, or some value above `cutoff`. A point costs one test unless it leads. */
  radius(pencil: Float64Array, cutoff: number): number {
    const { tests, powers, order, cell } = this;
    cell[0] = 1e-8;
    for (let n = tests.scan(pencil, powers, order, 0, cell); n < order.length; ) {
      this.raiseRadius(cutoff);
      if (cell[0] === Infinity) break;
      n = tests.scan(pencil, powers, order, n + 1, cell);
    }
    return cell[0];
  }

  /**
   * The logarithm of the sum of 1/clearance over the points, which is smooth, and finite just where all roots lie
   * within `radius`.
   */
  barrier(pencil: Float64Array, radius: number): number {
    const { k, tests, powers, scaled, slopes, cell } = this;
    for (let j = 0, at = 0, power = 1; j <= k; j++, power *= radius) {
      for (let a = 0; a <= j; a++, at++) {
        scaled[at] = pencil[at] * power;
        slopes[at] = 0;
      }
    }
    tests.barrier(scaled, powers, this.order.length, slopes, cell);
    const total = cell[1];
    if (total === Infinity) return Infinity;
    let levelSlope = 0;
    for (let j = 0, at = 0, power = 1 / total; j <= k; j++, power *= radius) {
      for (let a = 0; a <= j; a++, at++) {
        slopes[at] *= power;
        levelSlope += j * slopes[at] * pencil[at];
      }
    }
    this.levelSlope = levelSlope;
    return Math.log(total);
  }

  clearanceAt(pencil: Float64Array, s: number, radius: number): number {
    this.fillPowers(s, this.probe, 0);
    const { cell } = this;
    cell[0] = radius;
    this.tests.scan(pencil, this.probe, ONE_POINT, 0, cell);
    return Number.isNaN(cell[1]) ? -1 : cell[1];
  }

  /**
   * The local minima of the clearance between the points, as peaks of its negative. The radius has spikes that no
   * grid would see, where two eigenvalues meet, but the clearance dips there like a parabola.
   */
  pinches(pencil: Float64Array, radius: number): Peak[] {
    const closeness = (s: number): number => -this.clearanceAt(pencil, s, radius);
    const samples = this.points.map((at) => ({ at, value: closeness(at) }));
    const pinches: Peak[] = [];
    for (let i = 0; i < samples.length; i++) {
      const inner = samples[i];
      const left = i > 0 ? samples[i - 1] : inner;
      const right = samples[i + 1] ?? inner;
      if (inner.value < left.value || inner.value < right.value) continue;
      pinches.push(refinePeak(closeness, left, inner, right, 1e-5 * right.at));
    }
    return pinches;
  }

  /** The largest radius on the whole boundary: raised from that at the points until no pinch is closed. */
  supremum(pencil: Float64Array, cutoff: number): number {
    let largest = this.radius(pencil, cutoff);
    for (let level = 0; level < MAX_LEVELS && largest < cutoff; level++) {
      const before = largest;
      for (const { at, value } of this.pinches(pencil, largest)) {
        if (value < 0 || largest === Infinity || this.clearanceAt(pencil, at, largest) > 0) continue;
        this.raiseRadius(cutoff);
        largest = this.cell[0];
      }
      if (largest <= before * (1 + 1e-7)) break;
    }
    return largest;
  }

  /**
   * After a test that failed: raises the radius in the cell to that of its point, or to Infinity if that is above
   * `cutoff`. The bracket closes by bisection and then by the Illinois rule.
   */
  private raiseRadius(cutoff: number): void {
    const { tests, cell } = this;
    let lower = cell[0];
    let below = cell[1];
    let upper = Math.min(cutoff, Math.max(1.1 * lower, 0.25));
    for (cell[0] = upper, tests.clearance(cell); !(cell[1] > 0); tests.clearance(cell)) {
      if (upper >= cutoff || upper > 1e12) {
        cell[0] = Infinity;
        return;
      }
      lower = upper;
      below = cell[1];
      upper = Math.min(cutoff, 2 * upper);
      cell[0] = upper;
    }
    let above = cell[1];
    for (let step = 0, side = 0; step < MAX_STEPS && upper - lower > PRECISION * upper; step++) {
      // The clearance has poles inside the outermost root, so a secant is trusted only in a tight bracket.
      const share = upper - lower < 0.06 * upper && step % 8 !== 7 ? below / (below - above) : 0.5;
      cell[0] = lower + (share > 0 && share < 1 ? share : 0.5) * (upper - lower);
      tests.clearance(cell);
      if (cell[1] > 0) {
        upper = cell[0];
        above = cell[1];
        if (side > 0) below *= 0.5;
        side = 1;
      } else {
        lower = cell[0];
        below = cell[1];
        if (side < 0) above *= 0.5;
        side = -1;
      }
    }
    cell[0] = upper;
  }

  private fillPowers(s: number, powers: Float64Array, from: number): void {
    const { sector, maxZ } = this.domain;
    const isOnAxis = sector === 0 || (sector === 90 && maxZ === Infinity);
    const w = isOnAxis ? undefined : inversePoint(this.domain, 1 / s);
    const re = w ? w.re : sector === 0 ? -s : 0;
    const im = w ? w.im : sector === 0 ? 0 : -s;
    powers[from] = 1;
    powers[from + 1] = 0;
    for (let at = from; at < from + 2 * this.k; at += 2) {
      powers[at + 2] = powers[at] * re - powers[at + 1] * im;
      powers[at + 3] = powers[at] * im + powers[at + 1] * re;
    }
  }
}
