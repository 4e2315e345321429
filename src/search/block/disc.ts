import { RootFinder } from './roots.js';

export const SMALL_DISC = 0.4;
/** Coefficients are kept this far inside, since rounding moves them and small multiple roots then move far. */
const NOISE = 1e-11;

/**
 * Conditions that put the roots of a real polynomial p in the disc of radius r: p(r) and ±p(−r) are positive, and
 * the product of a conjugate pair, or of two real roots of one sign, is at most r². Unlike the moduli, these stay
 * smooth where two roots meet, and the best methods sit at just such points.
 */
export class Disc {
  readonly count: number;
  /** The monic polynomial, lowest power first. */
  readonly coefficients: Float64Array;
  /** The largest modulus of a root, as of the last `evaluate`. */
  largest = 0;
  /**
   * A small disc is a sliver among the coefficients, along which steps are short. While this is set, it is replaced
   * by a box around 0 that is wider by this much.
   */
  slack: number | null = null;
  private readonly degree: number;
  private readonly finder: RootFinder;
  /** The sum and the product of each pair, largest product first. */
  private readonly sums: Float64Array;
  private readonly products: Float64Array;
  private readonly reals: Float64Array;
  private readonly quotient: Float64Array;
  private radius = 1;
  private noise = 0;

  constructor(degree: number) {
    this.degree = degree;
    this.count = 2 * degree;
    this.finder = new RootFinder(degree);
    [this.coefficients, this.sums, this.products, this.reals, this.quotient] = Array.from(
      { length: 5 },
      () => new Float64Array(degree + 1),
    );
    this.coefficients[degree] = 1;
  }

  evaluate(radius: number, out: Float64Array, offset: number): boolean {
    const { degree, coefficients, finder, reals, products } = this;
    this.radius = radius;
    if (this.isBox) {
      for (let j = 0; j < this.count; j++) {
        const a = j >> 1;
        out[offset + j] = (j % 2 ? -1 : 1) * coefficients[a] - radius ** (degree - a) - (this.slack as number);
      }
      return true;
    }
    finder.re.set(coefficients);
    finder.im.fill(0);
    finder.reset();
    if (!finder.solve(degree)) return false;
    this.noise = NOISE / radius ** degree;
    for (let side = 0; side < 2; side++) {
      let value = 0;
      for (let a = 0; a <= degree; a++) value = value / (side === 0 ? radius : -radius) + coefficients[a];
      out[offset + side] = this.noise - value / degree;
    }
    products.fill(0);
    this.largest = 0;
    let realCount = 0;
    for (let s = 0; s < degree; s++) {
      const x = finder.rootRe[s];
      const y = finder.rootIm[s];
      this.largest = Math.max(this.largest, Math.sqrt(x * x + y * y));
      if (y > 1e-6 * radius) this.insertPair(2 * x, x * x + y * y);
      else if (y >= -1e-6 * radius) {
        let place = realCount++;
        for (; place > 0 && reals[place - 1] < x; place--) reals[place] = reals[place - 1];
        reals[place] = x;
      }
    }
    if (realCount > 1 && reals[1] > 0) this.insertPair(reals[0] + reals[1], reals[0] * reals[1]);
    if (realCount > 1 && reals[realCount - 2] < 0) {
      this.insertPair(reals[realCount - 1] + reals[realCount - 2], reals[realCount - 1] * reals[realCount - 2]);
    }
    for (let j = 2; j < this.count; j++)
      out[offset + j] = j - 2 < degree ? this.noise + Math.sqrt(products[j - 2]) / radius - 1 : -1;
    return true;
  }

  /** Writes the derivatives of condition j by the coefficients below the leading one, and returns that by log r. */
  derivatives(j: number, out: Float64Array): number {
    const { degree, coefficients, quotient, radius } = this;
    if (this.isBox) {
      out.fill(0);
      out[j >> 1] = j % 2 ? -1 : 1;
      return 0;
    }
    if (j < 2) {
      let byRadius = -degree * this.noise;
      for (let a = degree - 1, power = -1 / degree; a >= 0; a--) {
        power /= j === 0 ? radius : -radius;
        out[a] = power;
        byRadius -= (degree - a) * power * coefficients[a];
      }
      return byRadius;
    }
    const sum = this.sums[j - 2];
    const product = this.products[j - 2];
    out.fill(0);
    if (!(product > 0)) return 0;
    // With p = (ζ² − sum·ζ + product)Q, the change dp is (d product − ζ d sum)Q modulo that quadratic.
    quotient.set(coefficients);
    for (let a = degree; a >= 2; a--) {
      quotient[a - 1] += sum * quotient[a];
      quotient[a - 2] -= product * quotient[a];
    }
    let [q0, q1] = [0, 0];
    for (let a = degree; a >= 2; a--) [q0, q1] = [quotient[a] - product * q1, q0 + sum * q1];
    const resultant = q0 * q0 + sum * q0 * q1 + product * q1 * q1;
    const scale = 1 / (2 * Math.sqrt(product) * radius * resultant);
    let [r0, r1] = [1, 0];
    for (let a = 0; a < degree; a++) {
      out[a] = scale * (r0 * (q0 + sum * q1) + product * r1 * q1);
      [r0, r1] = [-product * r1, r0 + sum * r1];
    }
    return -Math.sqrt(product) / radius - degree * this.noise;
  }

  private get isBox(): boolean {
    return this.slack !== null && this.radius < SMALL_DISC;
  }

  private insertPair(sum: number, product: number): void {
    const { sums, products } = this;
    let place = this.degree;
    for (; place > 0 && products[place - 1] < product; place--) {
      products[place] = products[place - 1];
      sums[place] = sums[place - 1];
    }
    products[place] = product;
    sums[place] = sum;
  }
}
