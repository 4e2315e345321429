import { rowStart } from './pencil.js';

/**
 * The Schur–Cohn test of the pencil at one point: are all its roots inside a circle? The product of the 1 − |κ|² over
 * its reflection coefficients κ is the `clearance`, a smooth function that falls to 0 as a root nears the circle.
 */
export interface CircleTest {
  /** Takes the polynomial in μ at the w whose powers start at `from` in `powers`, real and imaginary parts in turn. */
  evaluate(pencil: Float64Array, powers: Float64Array, from: number): void;
  /** In (0, 1] where all roots are inside the circle of this radius, and otherwise negative or NaN. */
  clearance(radius: number): number;
  /** After `clearance(1)`: adds `weight` times the gradient of −log(clearance) with respect to the pencil. */
  pullBack(weight: number, powers: Float64Array, from: number, slopes: Float64Array): void;
}

/** For real w. The polynomial of degree m in the recurrence starts at `rowStart(m)`, highest power first. */
export class RealCircleTest implements CircleTest {
  private readonly k: number;
  private readonly values: Float64Array;
  private readonly table: Float64Array;
  private readonly back: Float64Array;

  constructor(k: number) {
    this.k = k;
    this.values = new Float64Array(k + 1);
    this.table = new Float64Array(rowStart(k + 1));
    this.back = new Float64Array(rowStart(k + 1));
  }

  evaluate(pencil: Float64Array, powers: Float64Array, from: number): void {
    const { k, values } = this;
    const w = powers[from + 2];
    for (let j = k, at = rowStart(k + 1) - 1; j >= 0; j--) {
      let sum = pencil[at--];
      for (let a = 0; a < j; a++) sum = sum * w + pencil[at--];
      values[j] = sum;
    }
  }

  clearance(radius: number): number {
    const { k, values, table } = this;
    let row = rowStart(k);
    for (let j = 0, power = 1; j <= k; j++, power *= radius) table[row + k - j] = values[j] * power;
    let product = 1;
    for (let m = k; m > 0; row -= m, m--) {
      const kappa = table[row + m] / table[row];
      const factor = 1 - kappa * kappa;
      product = product > 0 ? product * factor : product * Math.abs(factor);
      for (let i = 0; i < m; i++) table[row - m + i] = table[row + i] - kappa * table[row + m - i];
    }
    return product;
  }

  pullBack(weight: number, powers: Float64Array, from: number, slopes: Float64Array): void {
    const { k, table, back } = this;
    back[0] = 0;
    for (let m = 1, row = 1; m <= k; m++, row += m) {
      const inverse = 1 / table[row];
      const kappa = table[row + m] * inverse;
      let slope = (2 * weight * kappa) / (1 - kappa * kappa) - back[row - m] * table[row + m];
      for (let i = 1; i < m; i++) {
        slope -= back[row - m + i] * table[row + m - i];
        back[row + i] = back[row - m + i] - kappa * back[row - i];
      }
      back[row] = back[row - m] - slope * kappa * inverse;
      back[row + m] = slope * inverse - kappa * back[row - m];
    }
    for (let j = 0, at = 0; j <= k; j++) {
      const slope = back[rowStart(k) + k - j];
      for (let a = 0; a <= j; a++) slopes[at++] += slope * powers[from + 2 * a];
    }
  }
}

/** For complex w. It follows the real test line by line, with κ = cₘ/c̄₀ and cᵢ − κ c̄ₘ₋ᵢ. */
export class ComplexCircleTest implements CircleTest {
  private readonly k: number;
  private readonly values: Float64Array;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly backRe: Float64Array;
  private readonly backIm: Float64Array;

  constructor(k: number) {
    this.k = k;
    this.values = new Float64Array(2 * k + 2);
    this.re = new Float64Array(rowStart(k + 1));
    this.im = new Float64Array(rowStart(k + 1));
    this.backRe = new Float64Array(rowStart(k + 1));
    this.backIm = new Float64Array(rowStart(k + 1));
  }

  evaluate(pencil: Float64Array, powers: Float64Array, from: number): void {
    const { k, values } = this;
    for (let j = 0, at = 0; j <= k; j++) {
      let x = 0;
      let y = 0;
      for (let a = from, end = from + 2 * j; a <= end; a += 2) {
        const coefficient = pencil[at++];
        x += coefficient * powers[a];
        y += coefficient * powers[a + 1];
      }
      values[2 * j] = x;
      values[2 * j + 1] = y;
    }
  }

  clearance(radius: number): number {
    const { k, values, re, im } = this;
    let row = rowStart(k);
    for (let j = 0, power = 1; j <= k; j++, power *= radius) {
      re[row + k - j] = values[2 * j] * power;
      im[row + k - j] = values[2 * j + 1] * power;
    }
    let product = 1;
    for (let m = k; m > 0; row -= m, m--) {
      const inverse = 1 / (re[row] * re[row] + im[row] * im[row]);
      const x = (re[row + m] * re[row] - im[row + m] * im[row]) * inverse;
      const y = (re[row + m] * im[row] + im[row + m] * re[row]) * inverse;
      const factor = 1 - x * x - y * y;
      product = product > 0 ? product * factor : product * Math.abs(factor);
      for (let i = 0; i < m; i++) {
        const u = re[row + m - i];
        const v = im[row + m - i];
        re[row - m + i] = re[row + i] - (x * u + y * v);
        im[row - m + i] = im[row + i] - (y * u - x * v);
      }
    }
    return product;
  }

  pullBack(weight: number, powers: Float64Array, from: number, slopes: Float64Array): void {
    const { k, re, im, backRe, backIm } = this;
    backRe[0] = 0;
    backIm[0] = 0;
    for (let m = 1, row = 1; m <= k; m++, row += m) {
      // (p, q) is 1/c̄₀, (x, y) is κ, and (slopeX, slopeY) the gradient with respect to κ.
      const inverse = 1 / (re[row] * re[row] + im[row] * im[row]);
      const p = re[row] * inverse;
      const q = im[row] * inverse;
      const x = re[row + m] * p - im[row + m] * q;
      const y = re[row + m] * q + im[row + m] * p;
      const own = (2 * weight) / (1 - x * x - y * y);
      const leadRe = backRe[row - m];
      const leadIm = backIm[row - m];
      let slopeX = own * x - (leadRe * re[row + m] - leadIm * im[row + m]);
      let slopeY = own * y - (leadRe * im[row + m] + leadIm * re[row + m]);
      for (let i = 1; i < m; i++) {
        const u = backRe[row - m + i];
        const v = backIm[row - m + i];
        slopeX -= u * re[row + m - i] - v * im[row + m - i];
        slopeY -= u * im[row + m - i] + v * re[row + m - i];
        backRe[row + i] = u - (x * backRe[row - i] + y * backIm[row - i]);
        backIm[row + i] = v - (y * backRe[row - i] - x * backIm[row - i]);
      }
      const u = slopeX * p + slopeY * q;
      const v = slopeY * p - slopeX * q;
      backRe[row] = leadRe - (x * u + y * v);
      backIm[row] = leadIm - (y * u - x * v);
      backRe[row + m] = u - (x * leadRe + y * leadIm);
      backIm[row + m] = v - (y * leadRe - x * leadIm);
    }
    for (let j = 0, at = 0; j <= k; j++) {
      const x = backRe[rowStart(k) + k - j];
      const y = backIm[rowStart(k) + k - j];
      for (let a = from, end = from + 2 * j; a <= end; a += 2) slopes[at++] += x * powers[a] + y * powers[a + 1];
    }
  }
}
