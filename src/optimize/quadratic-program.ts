import { cholesky } from '../numeric/cholesky.js';

/** A condition counts as met within this distance of its plane. */
const TOLERANCE = 1e-12;

/**
 * Minimises ½dᵀHd + gᵀd subject to aⱼ·d + bⱼ ≤ 0, for a positive definite H, by the dual active-set method of
 * Goldfarb and Idnani. With N the negated active rows as columns, it keeps JJᵀ = H⁻¹ and JᵀN = [R; 0].
 */
export class QuadraticProgram {
  readonly step: Float64Array;
  /** The first `activeCount` entries: the rows that hold with equality, and their multipliers. */
  readonly active: Int32Array;
  readonly multipliers: Float64Array;
  activeCount = 0;
  private readonly n: number;
  /** Column l of J is stored from l·n on, and so is column l of R. */
  private readonly J: Float64Array;
  private readonly R: Float64Array;
  private readonly image: Float64Array;
  private readonly dual: Float64Array;

  constructor(n: number) {
    this.n = n;
    this.active = new Int32Array(n + 1);
    [this.J, this.R] = [new Float64Array(n * n), new Float64Array(n * n)];
    this.step = new Float64Array(n);
    [this.multipliers, this.image, this.dual] = Array.from({ length: 3 }, () => new Float64Array(n + 1));
  }

  /** Row j of `rows` is aⱼ, of length 1 or 0. False where H is not definite, the conditions conflict, or at the cap. */
  solve(H: Float64Array, g: Float64Array, rows: Float64Array, b: Float64Array, count: number): boolean {
    const { n, step } = this;
    if (!this.begin(H, g)) return false;
    for (let round = 0; round < 10 * n + 20; round++) {
      let worst = -1;
      let violation = TOLERANCE;
      for (let j = 0; j < count; j++) {
        let value = b[j];
        for (let i = 0, at = j * n; i < n; i++, at++) value += rows[at] * step[i];
        if (value > violation && !this.isActive(j)) {
          violation = value;
          worst = j;
        }
      }
      if (worst < 0) return true;
      if (!this.enforce(rows, worst, violation)) return false;
    }
    return false;
  }

  /** Adds to x the shortest move, in the norm of H, that lowers active row l by `residuals[l]`, which it overwrites. */
  correct(residuals: Float64Array, x: Float64Array): void {
    const { n, J, R } = this;
    for (let l = 0; l < this.activeCount; l++) {
      for (let i = 0; i < l; i++) residuals[l] -= R[l * n + i] * residuals[i];
      residuals[l] /= R[l * n + l];
      for (let i = 0; i < n; i++) x[i] += residuals[l] * J[l * n + i];
    }
  }

  private isActive(j: number): boolean {
    for (let l = 0; l < this.activeCount; l++) if (this.active[l] === j) return true;
    return false;
  }

  /** J = L⁻ᵀ, and the minimum without conditions. */
  private begin(H: Float64Array, g: Float64Array): boolean {
    const { n, J, R: L, step } = this;
    L.set(H);
    if (!cholesky(L, n)) return false;
    J.fill(0);
    step.fill(0);
    this.activeCount = 0;
    for (let l = 0; l < n; l++) {
      let along = 0;
      for (let i = 0; i <= l; i++) {
        let entry = i === l ? 1 : 0;
        for (let m = i; m < l; m++) entry -= L[l * n + m] * J[m * n + i];
        J[l * n + i] = entry / L[l * n + l];
        along += J[l * n + i] * g[i];
      }
      for (let i = 0; i <= l; i++) step[i] -= along * J[l * n + i];
    }
    return true;
  }

  /** Makes row j active. Each pass but the last drops another row, so there are at most n + 1. */
  private enforce(rows: Float64Array, j: number, violation: number): boolean {
    const { n, J, R, image, dual, multipliers, step } = this;
    let [left, own] = [violation, 0];
    for (;;) {
      const q = this.activeCount;
      let free = 0;
      let whole = 0;
      for (let l = 0; l < n; l++) {
        let entry = 0;
        for (let i = 0; i < n; i++) entry -= J[l * n + i] * rows[j * n + i];
        image[l] = entry;
        whole += entry * entry;
        if (l >= q) free += entry * entry;
      }
      let partial = Infinity;
      let leaving = -1;
      for (let l = q - 1; l >= 0; l--) {
        let entry = image[l];
        for (let m = l + 1; m < q; m++) entry -= R[m * n + l] * dual[m];
        dual[l] = entry / R[l * n + l];
        if (dual[l] > 0 && multipliers[l] / dual[l] < partial) {
          partial = multipliers[l] / dual[l];
          leaving = l;
        }
      }
      const full = free > 1e-22 * whole ? left / free : Infinity;
      const length = Math.min(partial, full);
      if (!(length < Infinity)) return false;
      for (let l = 0; l < q; l++) multipliers[l] -= length * dual[l];
      own += length;
      if (full < Infinity) {
        for (let l = q; l < n; l++) for (let i = 0; i < n; i++) step[i] += length * image[l] * J[l * n + i];
        left -= length * free;
      }
      if (full <= partial) {
        this.add(j, own);
        return true;
      }
      this.drop(leaving);
    }
  }

  private add(j: number, multiplier: number): void {
    const { n, J, R, image } = this;
    const q = this.activeCount++;
    for (let l = n - 1; l > q; l--) {
      const length = Math.sqrt(image[l - 1] * image[l - 1] + image[l] * image[l]);
      if (length > 0) rotate(J, (l - 1) * n, n, 1, n, image[l - 1] / length, image[l] / length);
      image[l - 1] = length;
    }
    for (let l = 0; l <= q; l++) R[q * n + l] = image[l];
    this.active[q] = j;
    this.multipliers[q] = multiplier;
  }

  private drop(place: number): void {
    const { n, J, R } = this;
    const q = --this.activeCount;
    this.active.copyWithin(place, place + 1, q + 1);
    this.multipliers.copyWithin(place, place + 1, q + 1);
    R.copyWithin(place * n, (place + 1) * n, (q + 1) * n);
    for (let l = place; l < q; l++) {
      const top = R[l * n + l];
      const below = R[l * n + l + 1];
      const length = Math.sqrt(top * top + below * below);
      rotate(R, l * n + l, 1, n, q - l, top / length, below / length);
      rotate(J, l * n, n, 1, n, top / length, below / length);
    }
  }
}

/** A plane rotation of `count` pairs of entries, `partner` apart. */
function rotate(M: Float64Array, start: number, partner: number, stride: number, count: number, c: number, s: number) {
  for (let done = 0, at = start; done < count; done++, at += stride) {
    const x = M[at];
    const y = M[at + partner];
    M[at] = c * x + s * y;
    M[at + partner] = c * y - s * x;
  }
}
