import { freeColumns, needsNilpotent, rowLength, type Variant } from '../request.js';

/**
 * From parameters to the coefficients of a method, in doubles and without allocation.
 *
 * With the old points xₗ = cₗ − 1 taken twice over (x₁ … xₖ, x₁ … xₖ), row i of [A B] is Σⱼ λᵢⱼ y[x₁ … xⱼ₊₁], a sum of
 * divided differences. Stage order q fixes λᵢⱼ = ωⱼ(cᵢ) − dᵢωⱼ′(cᵢ) for j ≤ q, where ωⱼ is the Newton polynomial, and
 * leaves the others free. The parameters are c₁ … cₖ₋₁, then log dᵢ, then the free λᵢⱼ, scaled, column by column.
 * L-stability and an order above the stage order are linear conditions, which are solved for.
 */
export class Coefficients {
  readonly dimension: number;
  readonly c: Float64Array;
  readonly d: Float64Array;
  /** [A B], row by row. */
  readonly rows: Float64Array;
  /** The defect C at stage order + 1. */
  readonly defect: Float64Array;
  /** Where the free λᵢⱼ begin among the parameters. */
  readonly firstFree: number;
  /** Where a free λᵢⱼ is when its parameter is 0: at 0 (anchor 0), or at the value that stage order j would give it (1). */
  anchor = 0;
  private readonly k: number;
  private readonly q: number;
  private readonly length: number;
  private readonly diagonals: number;
  private readonly nilpotent: boolean;
  private readonly gains: boolean;
  /** Row j holds the weights of the divided difference of order j, laid out as a row of [A B]. */
  private readonly differences: Float64Array;
  private readonly scales: Float64Array;
  /** ωⱼ(cᵢ) and ωⱼ′(cᵢ), at i(2k + 2) + j. */
  private readonly omega: Float64Array;
  private readonly omegaSlope: Float64Array;
  private readonly square: Float64Array;
  private readonly column: Float64Array;
  private readonly previous: Float64Array;
  private readonly direction: Float64Array;

  constructor(variant: Variant) {
    const k = variant.size;
    const free = freeColumns(variant);
    [this.k, this.q, this.length] = [k, variant.stageOrder, rowLength(variant)];
    this.nilpotent = needsNilpotent(variant);
    this.gains = variant.order > variant.stageOrder;
    this.diagonals = free < 0 ? 0 : variant.equalDiagonal ? 1 : k;
    this.firstFree = k - 1 + this.diagonals;
    this.dimension = this.firstFree + k * Math.max(0, free - (this.nilpotent ? 1 : 0));
    [this.c, this.d, this.defect, this.column, this.previous] = Array.from({ length: 5 }, () => new Float64Array(k));
    [this.scales, this.direction] = [new Float64Array(2 * k), new Float64Array(2 * k)];
    [this.omega, this.omegaSlope] = [new Float64Array(k * (2 * k + 2)), new Float64Array(k * (2 * k + 2))];
    this.rows = new Float64Array(2 * k * k);
    this.differences = new Float64Array(4 * k * k);
    this.square = new Float64Array(k * k);
    this.c[k - 1] = 1;
    this.c[0] = Number.NaN;
  }

  /** Entries may come out as NaN or infinite, where points repeat or a side condition is singular. */
  set(x: Float64Array): void {
    const { k, q, length, diagonals, d, rows, defect, differences, omega, omegaSlope, scales, anchor } = this;
    this.setPoints(x);
    rows.fill(0);
    for (let i = 0; i < k; i++) {
      const at = i * (2 * k + 2);
      const di = diagonals === 0 ? omega[at + q] / omegaSlope[at + q] : Math.exp(x[k - 1 + (diagonals > 1 ? i : 0)]);
      d[i] = di;
      defect[i] = di * omegaSlope[at + q + 1] - omega[at + q + 1];
      for (let j = 0; j < length; j++) {
        let weight = omega[at + j] - di * omegaSlope[at + j];
        if (j > q) {
          const place = this.firstFree + (j - q - 1) * k + i;
          weight = place < this.dimension ? anchor * weight + scales[j] * (anchor ? 1 : di) * x[place] : 0;
          if (j === q + 1) defect[i] += weight;
        }
        for (let l = 0; l <= j; l++) rows[2 * k * i + l] += weight * differences[2 * k * j + l];
      }
    }
    if (this.nilpotent) this.makeNilpotent();
    if (this.gains) this.gainOrder();
  }

  /** The parameters that give these points, this diagonal and, as far as the order allows, these rows of [A B]. */
  parametersOf(c: ArrayLike<number>, d: ArrayLike<number>, rows: ArrayLike<number>): Float64Array {
    const { k, q, length, differences, omega, omegaSlope, anchor } = this;
    const x = new Float64Array(this.dimension);
    for (let i = 0; i < k - 1; i++) x[i] = c[i];
    for (let i = 0; i < this.diagonals; i++) x[k - 1 + i] = Math.log(d[i]);
    this.setPoints(x);
    for (let i = 0; i < k; i++) {
      const rest = Array.from({ length }, (_, l) => rows[2 * k * i + l]);
      for (let j = length - 1; j > q; j--) {
        const weight = rest[j] / differences[2 * k * j + j];
        for (let l = 0; l < j; l++) rest[l] -= weight * differences[2 * k * j + l];
        const place = this.firstFree + (j - q - 1) * k + i;
        const exact = omega[i * (2 * k + 2) + j] - d[i] * omegaSlope[i * (2 * k + 2) + j];
        if (place < x.length) x[place] = (weight - anchor * exact) / (this.scales[j] * (anchor ? 1 : d[i]));
      }
    }
    return x;
  }

  /** Everything that depends on the points alone. It is kept while they stay, as most difference quotients let them. */
  private setPoints(x: Float64Array): void {
    const { k, c, length, differences, omega, omegaSlope } = this;
    let same = true;
    for (let i = 0; i < k - 1; i++) {
      same &&= c[i] === x[i];
      c[i] = x[i];
    }
    if (same) return;
    differences[0] = 1;
    for (let j = 1; j < length; j++) {
      const at = 2 * k * j;
      const before = at - 2 * k;
      const own = j < k ? j : j - k;
      let total = 0;
      let squares = 0;
      for (let l = 0; l < k && l < j; l++) {
        if (l === own) continue;
        const inverse = 1 / (c[l] - c[own]);
        const slope = differences[before + k + l] * inverse;
        const value = (differences[before + l] - slope) * inverse;
        differences[at + k + l] = slope;
        differences[at + l] = value;
        total += value;
        squares += slope * slope + value * value;
      }
      differences[at + own] = -total;
      if (j >= k) differences[at + k + own] = differences[before + own];
      this.scales[j] = 8 / Math.sqrt(squares + total * total + differences[at + k + own] ** 2);
    }
    for (let i = 0; i < k; i++) {
      let at = i * (2 * k + 2);
      omega[at] = 1;
      for (let j = 0; j <= length; j++, at++) {
        const distance = c[i] - c[j % k] + 1;
        omega[at + 1] = omega[at] * distance;
        omegaSlope[at + 1] = omegaSlope[at] * distance + omega[at];
      }
    }
  }

  /** Adds `column[i] · amount` times a row of weights to each row i, whose defect moves by `effect` times as much. */
  private addRankOne(weights: Float64Array, offset: number, effect: number, amount: number): void {
    const { k, rows, column } = this;
    for (let i = 0; i < k; i++) {
      const factor = amount * column[i];
      for (let l = 0; l < 2 * k; l++) rows[2 * k * i + l] += factor * weights[offset + l];
      this.defect[i] += factor * effect;
    }
  }

  /**
   * Ackermann's formula: with N = D⁻¹B, u the slope weights of the last divided difference, and s such that
   * u·Nʲs = 0 for j < k − 1 and 1 for j = k − 1, the matrix N − Nᵏs uᵀ is nilpotent. Its kernel, Nᵏ⁻¹s, is left
   * in `previous`.
   */
  private makeNilpotent(): void {
    const { k, d, rows, square, column, previous, differences } = this;
    const last = 2 * k * (2 * k - 1);
    for (let l = 0; l < k; l++) square[l] = differences[last + k + l];
    for (let j = 1; j < k; j++) {
      for (let l = 0; l < k; l++) square[j * k + l] = 0;
      for (let i = 0; i < k; i++) {
        const factor = square[(j - 1) * k + i] / d[i];
        for (let l = 0; l < k; l++) square[j * k + l] += factor * rows[2 * k * i + k + l];
      }
    }
    column.fill(0);
    column[k - 1] = 1;
    triangulate(square, column, k);
    for (let i = k - 1; i >= 0; i--) {
      for (let l = i + 1; l < k; l++) column[i] -= square[i * k + l] * column[l];
      column[i] /= square[i * k + i];
    }
    for (let power = 1; power <= k; power++) {
      for (let i = 0; i < k; i++) previous[i] = column[i];
      for (let i = 0; i < k; i++) {
        let entry = 0;
        for (let l = 0; l < k; l++) entry += rows[2 * k * i + k + l] * previous[l];
        column[i] = power < k ? entry / d[i] : entry;
      }
    }
    this.addRankOne(differences, last, this.q === 2 * k - 2 ? 1 : 0, -1);
  }

  /** w·C = 0 for the left eigenvector w of A. That is a determinant, and so affine along any change of rank one. */
  private gainOrder(): void {
    const { k, q, d, column, direction, differences, previous, omegaSlope } = this;
    let effect = 1;
    if (q + 1 === this.length) {
      // No entry is free, so the last dᵢ moves, and its row with it.
      const at = (k - 1) * (2 * k + 2);
      direction.fill(0);
      for (let j = 0; j <= q; j++) {
        for (let l = 0; l <= j; l++) direction[l] -= omegaSlope[at + j] * differences[2 * k * j + l];
      }
      effect = omegaSlope[at + q + 1];
      column.fill(0);
      column[k - 1] = 1;
    } else {
      // Adding syᵀ keeps N nilpotent if s spans its kernel and y·s = 0.
      const last = 2 * k * (2 * k - 1);
      const own = this.nilpotent ? last - 2 * k : 2 * k * (q + 1);
      let overlap = 0;
      for (let l = 0; this.nilpotent && l < k; l++) overlap += differences[own + k + l] * previous[l];
      for (let l = 0; l < 2 * k; l++) direction[l] = differences[own + l] - overlap * differences[last + l];
      for (let i = 0; i < k; i++) column[i] = this.nilpotent ? d[i] * previous[i] : 1;
      if (this.nilpotent && q < 2 * k - 3) effect = 0;
    }
    const here = this.gainDeterminant(0, effect);
    const amount = here / (here - this.gainDeterminant(1, effect));
    this.addRankOne(direction, 0, effect, amount);
    if (q + 1 === this.length) d[k - 1] += amount;
  }

  /** The determinant of A − I with C in place of its last column, after a move by `amount`. */
  private gainDeterminant(amount: number, effect: number): number {
    const { k, rows, square, column, direction } = this;
    for (let i = 0; i < k; i++) {
      const factor = amount * column[i];
      for (let l = 0; l < k - 1; l++)
        square[i * k + l] = rows[2 * k * i + l] + factor * direction[l] - (l === i ? 1 : 0);
      square[i * k + k - 1] = this.defect[i] + factor * effect;
    }
    return triangulate(square, this.previous, k);
  }
}

/** Gaussian elimination with row exchanges, in place, on a matrix and a right side. Returns the determinant. */
function triangulate(M: Float64Array, right: Float64Array, n: number): number {
  let determinant = 1;
  for (let j = 0; j < n; j++) {
    let pivot = j;
    for (let i = j + 1; i < n; i++) if (Math.abs(M[i * n + j]) > Math.abs(M[pivot * n + j])) pivot = i;
    if (pivot !== j) {
      for (let l = j; l < n; l++) {
        const entry = M[j * n + l];
        M[j * n + l] = M[pivot * n + l];
        M[pivot * n + l] = entry;
      }
      const entry = right[j];
      right[j] = right[pivot];
      right[pivot] = entry;
      determinant = -determinant;
    }
    determinant *= M[j * n + j];
    if (determinant === 0) return 0;
    for (let i = j + 1; i < n; i++) {
      const factor = M[i * n + j] / M[j * n + j];
      for (let l = j + 1; l < n; l++) M[i * n + l] -= factor * M[j * n + l];
      right[i] -= factor * right[j];
    }
  }
  return determinant;
}
