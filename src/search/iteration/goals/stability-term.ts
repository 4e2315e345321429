import { boundaryGrid, boundaryPoint, type Domain, domainOf } from '../../../analysis/iteration/domain.js';
import { M1_CAP, M1_TOLERANCE } from '../../../analysis/iteration/stability-count.js';
import { type Converged, StepResponse, stepRadius } from '../../../analysis/iteration/step-response.js';
import { InputError } from '../../../base/errors.js';
import { predictorSolves } from '../../../methods/predictors.js';
import { equationOrderOf } from '../../../methods/tableau.js';
import { logGrid, type Peak, refinePeak } from '../../../numeric/supremum.js';
import { StabilityKernel } from '../kernel/stability.js';
import type { Setting } from '../setting.js';
import type { Term } from './term.js';

const MAX_EXTRAS = 40;
const EXTRAS_PER_REVIEW = 4;
/** |z| is sampled densely between these ends, the upper one in units of 1/unit, and then at a few far points. */
const [CORE_FROM, CORE_TO] = [0.3, 30];
const FAR_POINTS = [60, 150, 500, 3000, 1e5];
/** A new point that fails by more than this many ε calls for another descent. */
const FRESH_MISS = 0.1;
/** Above this ε a descent is repeated however large the miss. Below it, a miss above √ε is given up. */
const COARSE_SMOOTHING = 0.01;
/** Below this ε a miss of up to MAX_GIVE times ε widens the margin, which stops at MAX_MARGIN. */
const FINE_SMOOTHING = 3e-3;
const [MAX_GIVE, MAX_MARGIN] = [30, 100];

interface StabilitySample {
  at: number;
  point: Converged;
  /** Fixed between reviews, so that the penalty is a smooth function of T. */
  scales: Float64Array;
}

/** The constraint m₁ ≤ maxM1, as a quadratic penalty on the Jury conditions for every m from m₀ to the cap. */
export class StabilityTerm implements Term {
  readonly levelSlope = 0;
  private readonly kernel: StabilityKernel;
  private readonly response: StepResponse;
  private readonly domain: Domain;
  private readonly unit: number;
  private readonly m0: number;
  private readonly tolerance: number;
  private readonly base: StabilitySample[];
  private readonly T: Float64Array;
  private readonly sum: Float64Array;
  private extras: StabilitySample[] = [];
  private samples: StabilitySample[];
  /** The penalty sets in this many ε before a condition fails. */
  private margin = 1;

  constructor(setting: Setting, maxM1: number) {
    const { corrector, predictor, restriction, unit, k, matrices } = setting;
    this.m0 = maxM1 - predictorSolves(predictor);
    if (this.m0 < 1) throw new InputError(`Predictor ${predictor} takes one solve itself, so maxM1 is at least 2.`);
    this.kernel = new StabilityKernel(setting, M1_CAP);
    this.response = new StepResponse(corrector);
    this.domain = domainOf(equationOrderOf(corrector), restriction);
    this.unit = unit;
    this.T = new Float64Array(matrices * k * k);
    this.sum = this.T.slice();
    const order = equationOrderOf(corrector);
    const core = logGrid(CORE_FROM, CORE_TO / unit, (5 + k) * (order === 1 ? 1.5 : 1));
    const far = FAR_POINTS.map((size) => size / unit);
    const sizes = [...logGrid(order === 1 ? 3e-3 : 1e-4, CORE_FROM, 2).slice(0, -1), ...core, ...far, 1e10];
    this.base = boundaryGrid(this.domain, sizes, 8).flatMap((at) => this.sampleAt(at) ?? []);
    this.samples = this.base;
    // A corrector that damps needs no tolerance, and a method found without one can be proved stable.
    const damps = this.base.some(({ point }) => stepRadius(point.step, order === 2) < 1 - 1e-6);
    this.tolerance = damps && this.domain.maxZ === Infinity ? 1e-13 : 0.5 * M1_TOLERANCE;
  }

  reset(): void {
    this.extras = [];
    this.samples = this.base;
    this.margin = 1;
  }

  /** Adds points t, such as those at which the careful path found the method unstable. */
  watch(points: number[]): void {
    this.extras = [...this.extras, ...points.flatMap((at) => this.sampleAt(at) ?? [])].slice(-MAX_EXTRAS);
    this.samples = [...this.base, ...this.extras].sort((p, q) => p.at - q.at);
  }

  feasibleLevel(T: Float64Array): number {
    for (const sample of this.samples) this.rescale(T, sample);
    return 0;
  }

  value(T: Float64Array, _level: number, epsilon: number, slopes: Float64Array): number {
    const { kernel, sum } = this;
    const { excess, weights } = kernel;
    let total = 0;
    sum.fill(0);
    this.load(T);
    for (const { point, scales } of this.samples) {
      if (!kernel.respond(this.T, point, this.tolerance, M1_CAP)) return Infinity;
      const before = total;
      weights.fill(0);
      for (let m = this.m0; m <= kernel.last; m++) {
        for (let at = 3 * m; at < 3 * m + kernel.conditions; at++) {
          const relative = excess[at] / scales[at] + this.margin * epsilon;
          if (relative <= 0) continue;
          // Quadratic near 0 and logarithmic far out, where the thirtieth iteration may have grown without bound.
          const damped = Math.log1p(relative);
          total += damped * damped;
          weights[at] = (2 * damped) / ((1 + relative) * scales[at]);
        }
      }
      if (total > before) kernel.pullBack(point, this.unit, sum);
    }
    const weight = 1 / epsilon;
    const slope = weight / Math.sqrt(1 + total * weight);
    for (let at = 0; at < sum.length; at++) slopes[at] += slope * sum[at];
    return 2 * (Math.sqrt(1 + total * weight) - 1);
  }

  review(T: Float64Array, _level: number, epsilon: number): boolean {
    const missed = this.peaks(T).filter(({ value }) => value > 0);
    const fresh = missed.filter(({ at }) => this.samples.every((sample) => Math.abs(sample.at / at - 1) > 1e-9));
    this.watch(fresh.slice(0, EXTRAS_PER_REVIEW).map(({ at }) => at));
    this.feasibleLevel(T);
    if (fresh.some(({ value }) => value > FRESH_MISS * epsilon))
      return missed[0].value < Math.sqrt(epsilon) || epsilon > COARSE_SMOOTHING;
    // What is left is the penalty's own give, which a wider margin takes up.
    const give = (missed[0]?.value ?? 0) / epsilon;
    if (!(give > 0 && give < MAX_GIVE && epsilon < FINE_SMOOTHING && this.margin < MAX_MARGIN)) return false;
    this.margin += 0.5 + 1.5 * give;
    return true;
  }

  /** How far the worst condition is from being met, between the points too; 0 where all are met. */
  violation(T: Float64Array): number {
    return Math.log1p(Math.max(0, this.peaks(T)[0]?.value ?? 0));
  }

  /** Where conditions fail, worst first. Each near miss at the points is followed to its peak. */
  private peaks(T: Float64Array): Peak[] {
    const { kernel, samples } = this;
    this.load(T);
    const peaks: Peak[] = [];
    const rows = samples.map(({ at, point }) => {
      if (!kernel.respond(this.T, point, this.tolerance, M1_CAP)) peaks.push({ at, value: Infinity });
      let value = -1;
      for (let m = this.m0; m <= kernel.last; m++) {
        for (let n = 3 * m; n < 3 * m + kernel.conditions; n++)
          value = Math.max(value, kernel.excess[n] / kernel.scales[n]);
      }
      if (!(value <= 0)) peaks.push({ at, value: Number.isNaN(value) ? Infinity : value });
      return kernel.excess.slice(0, 3 * kernel.last + 3);
    });
    for (let i = 1; i + 1 < samples.length; i++) {
      for (let n = 3 * this.m0; n < rows[i].length; n += kernel.conditions === 1 ? 3 : 1) {
        const stored = (j: number): number => rows[j][n] ?? rows[j][rows[j].length - 3 + (n % 3)];
        const [left, inner, right] = [stored(i - 1), stored(i), stored(i + 1)];
        if (!(inner > left && inner >= right)) continue;
        const [below, above] = [samples[i].at - samples[i - 1].at, samples[i + 1].at - samples[i].at];
        if (!(inner + Math.max(((inner - left) * above) / below, ((inner - right) * below) / above) > 0)) continue;
        const excessAt = (t: number): number => this.excessAt(t, n);
        const ends = [left, inner, right].map((value, j) => ({ at: samples[i + j - 1].at, value }));
        const { at } = refinePeak(excessAt, ends[0], ends[1], ends[2], 1e-7 * samples[i].at);
        const value = excessAt(at) / kernel.scales[3 * kernel.last + (n % 3)];
        if (value > 0) peaks.push({ at, value });
      }
    }
    return peaks.sort((p, q) => q.value - p.value);
  }

  private excessAt(t: number, n: number): number {
    const { kernel } = this;
    const point = this.response.converged(boundaryPoint(this.domain, t));
    if (!point || !kernel.respond(this.T, point, this.tolerance, Math.floor(n / 3))) return Infinity;
    return kernel.excess[3 * kernel.last + (n % 3)];
  }

  private rescale(T: Float64Array, { point, scales }: StabilitySample): void {
    const { kernel } = this;
    this.load(T);
    kernel.respond(this.T, point, this.tolerance, M1_CAP);
    for (let n = 3; n < scales.length; n++) scales[n] = n < 3 * kernel.last + 3 ? kernel.scales[n] : scales[n - 3];
  }

  private load(T: Float64Array): void {
    for (let at = 0; at < T.length; at++) this.T[at] = this.unit * T[at];
  }

  private sampleAt(at: number): StabilitySample | undefined {
    const point = this.response.converged(boundaryPoint(this.domain, at));
    return point ? { at, point, scales: new Float64Array(3 * M1_CAP + 3) } : undefined;
  }
}
