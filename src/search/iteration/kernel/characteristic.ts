/**
 * det(uI − X) by reduction to Hessenberg form and La Budde's recurrence, with the gradient by running both backwards.
 * The Faddeev–LeVerrier recurrence would be shorter, but loses all digits on the graded matrices of y'' = f.
 */
export class Characteristic {
  /** Fill this with X, then call `compute`. */
  readonly matrix: Float64Array;
  /** Row i, of length k + 1, is the polynomial of the leading block of size i. Row k is the result. */
  readonly polynomials: Float64Array;
  /** Fill row k with a gradient with respect to the result, then call `reverse`. */
  readonly slopes: Float64Array;
  /** After `reverse`, the gradient with respect to X. */
  readonly gradient: Float64Array;
  private readonly k: number;
  private readonly pivots: Int32Array;
  private readonly chain: Float64Array;

  constructor(k: number) {
    this.k = k;
    this.matrix = new Float64Array(k * k);
    this.gradient = new Float64Array(k * k);
    this.polynomials = new Float64Array((k + 1) * (k + 1));
    this.slopes = new Float64Array((k + 1) * (k + 1));
    this.pivots = new Int32Array(k);
    this.chain = new Float64Array(k + 1);
    this.polynomials[0] = 1;
  }

  compute(): void {
    this.reduce();
    const { k, matrix: H, polynomials: P } = this;
    for (let i = 0; i < k; i++) {
      const next = (i + 1) * (k + 1);
      P[next] = 0;
      for (let a = 0; a <= i; a++) P[next + a + 1] = P[next - k - 1 + a];
      for (let j = i, product = 1; j >= 0; j--) {
        const factor = product * H[j * k + i];
        for (let a = 0, row = j * (k + 1); a <= j; a++) P[next + a] -= factor * P[row + a];
        if (j > 0) product *= H[j * k + j - 1];
      }
    }
  }

  reverse(): void {
    const { k, matrix: H, polynomials: P, slopes, gradient: G, chain } = this;
    for (let at = 0; at < k * k; at++) G[at] = 0;
    for (let at = 0; at < k * (k + 1); at++) slopes[at] = 0;
    for (let i = k - 1; i >= 0; i--) {
      const next = (i + 1) * (k + 1);
      for (let a = 0; a <= i; a++) slopes[next - k - 1 + a] += slopes[next + a + 1];
      chain[i] = 1;
      for (let j = i; j > 0; j--) chain[j - 1] = chain[j] * H[j * k + j - 1];
      for (let j = 0, chainSlope = 0; j <= i; j++) {
        const factor = chain[j] * H[j * k + i];
        let sum = 0;
        for (let a = 0, row = j * (k + 1); a <= j; a++) {
          sum += slopes[next + a] * P[row + a];
          slopes[row + a] -= factor * slopes[next + a];
        }
        G[j * k + i] -= chain[j] * sum;
        if (j === i) break;
        chainSlope -= H[j * k + i] * sum;
        G[(j + 1) * k + j] += chainSlope * chain[j + 1];
        chainSlope *= H[(j + 1) * k + j];
      }
    }
    this.restore();
  }

  /** Gaussian similarities with pivoting. Each multiplier stays in the entry that it cleared. */
  private reduce(): void {
    const { k, matrix: H, pivots } = this;
    for (let p = 1; p < k - 1; p++) {
      let best = p;
      for (let i = p + 1; i < k; i++) if (Math.abs(H[i * k + p - 1]) > Math.abs(H[best * k + p - 1])) best = i;
      pivots[p] = best;
      if (best !== p) exchange(H, k, p, best);
      const pivot = H[p * k + p - 1];
      if (pivot === 0) continue;
      for (let i = p + 1; i < k; i++) {
        const m = H[i * k + p - 1] / pivot;
        H[i * k + p - 1] = m;
        for (let j = p; j < k; j++) H[i * k + j] -= m * H[p * k + j];
        for (let row = 0; row < k * k; row += k) H[row + p] += m * H[row + i];
      }
    }
  }

  private restore(): void {
    const { k, matrix: H, gradient: G, pivots } = this;
    for (let p = k - 2; p >= 1; p--) {
      const pivot = H[p * k + p - 1];
      for (let i = k - 1; i > p && pivot !== 0; i--) {
        const m = H[i * k + p - 1];
        let slope = 0;
        for (let row = 0; row < k * k; row += k) {
          slope += G[row + p] * H[row + i];
          G[row + i] += m * G[row + p];
          H[row + p] -= m * H[row + i];
        }
        for (let j = p; j < k; j++) {
          slope -= G[i * k + j] * H[p * k + j];
          G[p * k + j] -= m * G[i * k + j];
          H[i * k + j] += m * H[p * k + j];
        }
        G[i * k + p - 1] = slope / pivot;
        G[p * k + p - 1] -= (slope * m) / pivot;
        H[i * k + p - 1] = m * pivot;
      }
      if (pivots[p] === p) continue;
      exchange(H, k, p, pivots[p]);
      exchange(G, k, p, pivots[p]);
    }
  }
}

/** Exchanges two rows and the same two columns. */
function exchange(A: Float64Array, k: number, p: number, q: number): void {
  for (let j = 0; j < k; j++) {
    const entry = A[p * k + j];
    A[p * k + j] = A[q * k + j];
    A[q * k + j] = entry;
  }
  for (let row = 0; row < k * k; row += k) {
    const entry = A[row + p];
    A[row + p] = A[row + q];
    A[row + q] = entry;
  }
}
