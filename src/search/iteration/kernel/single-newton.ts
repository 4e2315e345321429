/**
 * T = γS(I − L)⁻¹S⁻¹ from its free parameters, and the gradient back to them. The factors are held as L⊞S.
 *
 * Condition (2.21), bᵀT⁻¹ = bᵀM⁻¹ = vᵀ, reads Σᵢ (bᵢ − γvᵢ) Sᵢⱼ = Σᵢ βᵢ Lᵢⱼ with β = Sᵀb. For the last column j it
 * fixes one entry of S, and for each other column the last entry of L.
 */
export class SingleNewtonKernel {
  /** Where parameter n + 1 goes in `factors`. Parameter 0 is log γ. */
  readonly free: Int32Array;
  readonly factors: Float64Array;
  gamma = 1;
  private readonly k: number;
  private readonly condition?: { b: Float64Array; v: Float64Array; pivot: number };
  private readonly beta: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly work: Float64Array[];

  constructor(k: number, condition?: { b: number[]; v: number[] }) {
    this.k = k;
    this.factors = new Float64Array(k * k);
    this.beta = new Float64Array(k);
    this.multipliers = new Float64Array(k);
    this.work = Array.from({ length: 3 }, () => new Float64Array(k * k));
    for (let i = 0; i < k; i++) this.factors[i * (k + 1)] = 1;
    let free = [...this.factors.keys()].filter((at) => at % (k + 1) !== 0);
    if (condition && k > 1) {
      const sizes = condition.b.slice(0, -1).map((b, i) => Math.abs(b - condition.v[i]));
      const pivot = sizes.indexOf(Math.max(...sizes));
      this.condition = { b: Float64Array.from(condition.b), v: Float64Array.from(condition.v), pivot };
      free = free.filter((at) => at < k * (k - 1) && at !== pivot * k + k - 1);
    }
    this.free = Int32Array.from(free);
  }

  matrix(x: Float64Array, T: Float64Array): boolean {
    const { k, factors: F, free } = this;
    const gamma = Math.exp(x[0]);
    this.gamma = gamma;
    for (let n = 0; n < free.length; n++) F[free[n]] = x[n + 1];
    this.complete();
    let total = 0;
    for (let row = 0; row < k * k; row += k) {
      for (let j = k - 1; j >= 0; j--) {
        let sum = row + j >= (row / k) * (k + 1) ? gamma * F[row + j] : 0;
        for (let l = j + 1; l < k; l++) sum += T[row + l] * F[l * k + j];
        T[row + j] = sum;
      }
      for (let j = 0; j < k; j++) {
        let sum = T[row + j];
        for (let l = 0; l < j; l++) sum -= T[row + l] * F[l * k + j];
        T[row + j] = sum;
        total += sum;
      }
    }
    return Number.isFinite(total);
  }

  /** Runs the substitutions of `matrix` backwards, row by row. */
  pullBack(T: Float64Array, slopes: Float64Array, gradient: Float64Array): void {
    const { k, factors: F, free, gamma } = this;
    const [G, back, middle] = this.work;
    let gammaSlope = 0;
    for (let at = 0; at < k * k; at++) G[at] = 0;
    for (let i = 0, row = 0; i < k; i++, row += k) {
      for (let j = 0; j < k; j++) {
        let sum = 0;
        for (let l = 0; l <= j; l++) sum += T[row + l] * F[l * k + j];
        middle[j] = sum;
        back[j] = slopes[row + j];
        gammaSlope += slopes[row + j] * T[row + j];
      }
      for (let j = k - 1; j >= 0; j--) {
        for (let l = 0; l < j; l++) {
          G[l * k + j] -= back[j] * T[row + l];
          back[l] -= back[j] * F[l * k + j];
        }
      }
      for (let j = 0; j < k; j++) {
        if (j > i) G[row + j] += gamma * back[j];
        for (let l = j + 1; l < k; l++) {
          G[l * k + j] += back[j] * middle[l];
          back[l] += back[j] * F[l * k + j];
        }
      }
    }
    gradient[0] = gammaSlope + this.pullBackCondition(G);
    for (let n = 0; n < free.length; n++) gradient[n + 1] = G[free[n]];
  }

  private complete(): void {
    if (!this.condition) return;
    const { k, factors: F, gamma, beta } = this;
    const { b, v, pivot } = this.condition;
    const last = k - 1;
    let sum = 0;
    for (let i = 0; i < k; i++) if (i !== pivot) sum += (b[i] - gamma * v[i]) * F[i * k + last];
    F[pivot * k + last] = -sum / (b[pivot] - gamma * v[pivot]);
    for (let j = last; j >= 0; j--) {
      let [weight, rest] = [0, 0];
      for (let i = 0; i <= j; i++) {
        weight += b[i] * F[i * k + j];
        rest += (b[i] - gamma * v[i]) * F[i * k + j];
      }
      beta[j] = weight;
      for (let i = j + 1; i < last; i++) rest -= beta[i] * F[i * k + j];
      if (j < last) F[last * k + j] = rest / beta[last];
    }
  }

  /** Passes the gradient of the entries that (2.21) fixes on to the free ones. Returns the share of log γ. */
  private pullBackCondition(G: Float64Array): number {
    if (!this.condition) return 0;
    const { k, factors: F, gamma, beta, multipliers } = this;
    const { b, v, pivot } = this.condition;
    const last = k - 1;
    let gammaSlope = 0;
    for (let j = 0; j < k; j++) {
      let betaSlope = 0;
      for (let l = 0; l < j; l++) {
        betaSlope -= multipliers[l] * F[j * k + l];
        G[j * k + l] -= j < last ? multipliers[l] * beta[j] : 0;
      }
      multipliers[j] =
        j < last
          ? G[last * k + j] / beta[last]
          : -(G[pivot * k + j] + betaSlope * b[pivot]) / (b[pivot] - gamma * v[pivot]);
      for (let i = 0; i <= j; i++) {
        G[i * k + j] += betaSlope * b[i] + multipliers[j] * (b[i] - gamma * v[i]);
        gammaSlope -= multipliers[j] * gamma * v[i] * F[i * k + j];
      }
    }
    return gammaSlope;
  }
}
