import { RootFinder } from '../../../numeric/root-finder.js';

export const SMALL_DISC = 0.4;
/** The conditions of a small disc magnify rounding errors by r⁻ⁿ. They are scaled down to keep that below this. */
const MAX_GAIN = 1e5;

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
   * The polynomials with roots in a small disc form a thin set, in which a descent takes short steps. While this is
   * set, the conditions are instead |coefficient of ζⁿ⁻ʲ| ≤ rʲ + slack.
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
  private readonly scale: number;

  /** `cap` is the largest radius that will be asked for. */
  constructor(degree: number, cap: number) {
    this.scale = Math.min(1, MAX_GAIN * cap ** degree);
    this.degree = degree;
    this.count = 2 * degree;
    this.finder = new RootFinder(degree, 1e-7);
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
    // The finder's tolerances are absolute, so small roots are scaled up for it.
    let unit = 1;
    while (unit > 1e-4 && this.isWithin(unit / 4)) unit /= 4;
    for (let a = degree - 1, power = unit; a >= 0; a--, power *= unit) finder.re[a] = coefficients[a] / power;
    finder.im.fill(0);
    finder.reset();
    if (!finder.solve(degree)) return false;
    for (let side = 0; side < 2; side++) {
      let value = 0;
      for (let a = 0; a <= degree; a++) value = value / (side === 0 ? radius : -radius) + coefficients[a];
      out[offset + side] = (-this.scale * value) / degree;
    }
    products.fill(0);
    this.largest = 0;
    let realCount = 0;
    for (let s = 0; s < degree; s++) {
      const x = unit * finder.rootRe[s];
      const y = unit * finder.rootIm[s];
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
      out[offset + j] = j - 2 < degree ? this.scale * (Math.sqrt(products[j - 2]) / radius - 1) : -1;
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
      let byRadius = 0;
      for (let a = degree - 1, power = -this.scale / degree; a >= 0; a--) {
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
    const scale = this.scale / (2 * Math.sqrt(product) * radius * resultant);
    let [r0, r1] = [1, 0];
    for (let a = 0; a < degree; a++) {
      out[a] = scale * (r0 * (q0 + sum * q1) + product * r1 * q1);
      [r0, r1] = [-product * r1, r0 + sum * r1];
    }
    return (-this.scale * Math.sqrt(product)) / radius;
  }

  private get isBox(): boolean {
    return this.slack !== null && this.radius < SMALL_DISC;
  }

  /** Whether the coefficients are no larger than roots of about this size would make them. */
  private isWithin(size: number): boolean {
    for (let a = this.degree - 1, power = size; a >= 0; a--, power *= size) {
      if (!(Math.abs(this.coefficients[a]) <= power)) return false;
    }
    return true;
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
