/** A smooth function. Where its value is finite it also fills `gradient`; elsewhere it returns Infinity. */
export type SmoothFunction = (x: Float64Array, gradient: Float64Array) => number;

const MAX_TRIALS = 24;
const LONGEST_MOVE = 1;

/**
 * The BFGS quasi-Newton method with a weak Wolfe line search, which copes with barriers and near-kinks. The inverse
 * Hessian is kept from one call to the next, for a sequence of functions that differ little.
 */
export class Bfgs {
  private readonly n: number;
  private readonly inverse: Float64Array;
  private readonly gradient: Float64Array;
  private readonly direction: Float64Array;
  private readonly trial: Float64Array;
  private readonly trialGradient: Float64Array;
  private readonly image: Float64Array;
  private trialValue = 0;

  constructor(n: number) {
    this.n = n;
    this.inverse = new Float64Array(n * n);
    [this.gradient, this.direction, this.trial, this.trialGradient, this.image] = Array.from(
      { length: 5 },
      () => new Float64Array(n),
    );
  }

  /** Makes the inverse Hessian `keep` times itself plus `size` times the identity. */
  rescale(keep: number, size: number): void {
    const { n, inverse } = this;
    for (let at = 0; at < n * n; at++) inverse[at] = keep === 0 ? 0 : keep * inverse[at];
    for (let i = 0; i < n; i++) inverse[i * n + i] += size;
  }

  /** Moves x downhill until several steps in a row gain less than `tolerance` each. Returns the value there. */
  minimize(f: SmoothFunction, x: Float64Array, tolerance: number, maxIterations: number): number {
    const { n, inverse, gradient, direction } = this;
    const patience = 2 + (n >> 2);
    let value = f(x, gradient);
    let isFresh = false;
    for (let iteration = 0, idle = 0; iteration < maxIterations && idle < patience && value < Infinity; iteration++) {
      let slope = 0;
      for (let i = 0; i < n; i++) {
        let move = 0;
        for (let j = 0; j < n; j++) move -= inverse[i * n + j] * gradient[j];
        direction[i] = move;
        slope += move * gradient[i];
      }
      const length = slope < 0 ? this.lineSearch(f, x, value, slope) : 0;
      if (length === 0) {
        // Rounding can spoil the inverse Hessian. Steepest descent gets one try.
        if (isFresh) break;
        this.rescale(0, tolerance / gradient.reduce((sum, g) => sum + g * g, 1));
        isFresh = true;
        continue;
      }
      idle = value - this.trialValue < tolerance ? idle + 1 : 0;
      value = this.trialValue;
      this.update(length);
      x.set(this.trial);
      gradient.set(this.trialGradient);
    }
    return value;
  }

  /** The length of an acceptable step, whose end is left in `trial`; 0 where no step gains. */
  private lineSearch(f: SmoothFunction, x: Float64Array, value: number, slope: number): number {
    const { n, direction, trial, trialGradient } = this;
    let longest = 0;
    for (let i = 0; i < n; i++) longest = Math.max(longest, Math.abs(direction[i]));
    const limit = LONGEST_MOVE / longest;
    let length = Math.min(1, limit);
    let lower = 0;
    let upper = Infinity;
    for (let count = 1; count <= MAX_TRIALS + 1; count++) {
      for (let i = 0; i < n; i++) trial[i] = x[i] + length * direction[i];
      this.trialValue = f(trial, trialGradient);
      if (this.trialValue <= value + 1e-4 * length * slope) {
        let newSlope = 0;
        for (let i = 0; i < n; i++) newSlope += trialGradient[i] * direction[i];
        if (newSlope >= 0.9 * slope || length >= limit || count >= MAX_TRIALS) return length;
        lower = length;
      } else upper = length;
      if (count >= MAX_TRIALS) length = lower;
      else if (upper === Infinity) length = Math.min(3 * length, limit);
      else length = lower === 0 ? 0.3 * upper : 0.5 * (lower + upper);
      if (length === 0) break;
    }
    return 0;
  }

  private update(length: number): void {
    const { n, inverse, gradient, trialGradient, direction, image } = this;
    let curvature = 0;
    let weight = 0;
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += inverse[i * n + j] * (trialGradient[j] - gradient[j]);
      image[i] = sum;
      direction[i] *= length;
      curvature += direction[i] * (trialGradient[i] - gradient[i]);
      weight += sum * (trialGradient[i] - gradient[i]);
    }
    if (!(curvature > 1e-12 * weight && curvature > 0)) return;
    const half = (0.5 * (curvature + weight)) / curvature;
    for (let i = 0; i < n; i++) image[i] = (half * direction[i] - image[i]) / curvature;
    for (let i = 0; i < n; i++) {
      const move = direction[i];
      const change = image[i];
      for (let j = 0; j < n; j++) inverse[i * n + j] += move * image[j] + change * direction[j];
    }
  }
}
