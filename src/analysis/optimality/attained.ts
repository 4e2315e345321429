import { Algebra } from '../../exact/algebra.js';
import type { Interval } from '../../exact/arithmetic.js';
import { Budget } from '../../exact/budget.js';
import { trim } from '../../exact/polynomial.js';
import { positiveRoots } from '../../exact/positivity.js';
import { fromDouble, type Rational } from '../../exact/rational.js';
import { membersOf } from '../../numeric/minors.js';
import { type Enclosure, laplace } from './expansion.js';

type InS = Interval[];

/** Proves where the eigenvalues of Z(−1/s) lie for real s, for all D within given intervals. */
export class Attained {
  private readonly algebra: Algebra<Interval>;
  private readonly enclosure: Enclosure;
  /** The coefficient of (μ − 1)ᵃ(μs)ᵇ in p. */
  private readonly terms: Interval[][];

  /** D is in the unit of the expansion. */
  constructor(enclosure: Enclosure, D: Interval[]) {
    const { numbers, intervals, expansion } = enclosure;
    const algebra = new Algebra(numbers);
    const products = intervals.map((_, U) =>
      membersOf(U, D.length).reduce((product, i) => numbers.multiply(product, D[i]), algebra.one),
    );
    const term = (a: number, b: number): Interval =>
      algebra.total(products.flatMap((x, U) => (expansion.sizes[U] === a ? numbers.multiply(x, intervals[U][b]) : [])));
    [this.algebra, this.enclosure] = [algebra, enclosure];
    this.terms = intervals[0].map((_, a) => Array.from({ length: D.length + 1 - a }, (_, b) => term(a, b)));
  }

  /** sup ρ ≤ radius: the Hurwitz determinants are positive for all s ≥ 0. */
  staysWithin(radius: Rational): boolean {
    return this.hurwitz(radius).every((p) => this.isPositive(p));
  }

  /** ρ > radius at this s: a Hurwitz determinant is negative there. */
  exceeds(radius: Rational, s: number): boolean {
    const { numbers } = this.enclosure;
    return this.hurwitz(radius).some((p) => numbers.sign(this.algebra.valueAt(p, numbers.of(fromDouble(s)))) < 0);
  }

  /** All eigenvalues are real and in [low, high]: no coefficient is negative, and the Bézout matrix of p, p′ is definite. */
  staysRealIn(low: Rational, high: Rational): boolean {
    const { algebra } = this;
    const p = this.substituted([algebra.zero, algebra.one], [algebra.one]);
    const slope = p.slice(1).map((entry, n) => algebra.times(entry, [algebra.integer(n + 1)]));
    const bezout = slope.map((_, i) =>
      slope.map((_, j) =>
        algebra.combination(
          ...Array.from({ length: Math.min(i, j) + 1 }, (_, m): [InS, InS][] => [
            [p[i + j + 1 - m] ?? [], slope[m]],
            [algebra.negated(p[m]), slope[i + j + 1 - m] ?? []],
          ]).flat(),
        ),
      ),
    );
    const minors = this.leadingMinors(bezout.map((row) => row.toReversed()).toReversed());
    return [...this.onDiameter(low, high), ...minors].every((entry) => this.isPositive(entry));
  }

  /** yᵏp(μ/y) for μ and y that are linear in x, as the coefficients of the powers of x. */
  private substituted(mu: Interval[], y: Interval[]): InS[] {
    const { algebra, terms } = this;
    const k = terms.length - 1;
    const shifted = algebra.combination([mu, [algebra.one]], [algebra.negated(y), [algebra.one]]);
    const factors = (a: number, b: number): Interval[] =>
      terms
        .slice(1)
        .reduce((product, _, n) => algebra.times(product, n < a ? shifted : n < a + b ? mu : y), [algebra.one]);
    const inX = terms.map((_, b) =>
      algebra.combination(...terms.slice(0, k + 1 - b).map((row, a): [InS, InS] => [[row[b]], factors(a, b)])),
    );
    return terms.map((_, j) => inX.map((polynomial) => polynomial[j] ?? algebra.zero));
  }

  /** The substitution that takes the disc with this diameter to the left half plane. */
  private onDiameter(low: Rational, high: Rational): InS[] {
    const { numbers } = this.enclosure;
    return this.substituted([numbers.of(high), numbers.of(low.neg())], [this.algebra.one, this.algebra.integer(-1)]);
  }

  private hurwitz(radius: Rational): InS[] {
    const a = this.onDiameter(radius.neg(), radius).reverse();
    const inner = a.slice(2);
    return [...a, ...this.leadingMinors(inner.map((_, i) => inner.map((_, j) => a[2 * j + 1 - i] ?? [])))];
  }

  private leadingMinors(matrix: InS[][]): InS[] {
    const block = (size: number): InS[][] => matrix.slice(0, size).map((row) => row.slice(0, size));
    return matrix.map((_, i) => laplace(block(i + 1), this.algebra));
  }

  /** For s ≥ 0 a polynomial is least where all its coefficients are. */
  private isPositive(p: InS): boolean {
    const least = trim(p.map(({ middle, radius }) => middle - radius));
    return least[0] > 0n && positiveRoots(least, new Budget()).length === 0;
  }
}
