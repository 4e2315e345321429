import type { Arithmetic } from './arithmetic.js';
import { rational } from './rational.js';

/** Polynomials, lowest power first, and matrices over any arithmetic. */
export class Algebra<Value> {
  readonly numbers: Arithmetic<Value>;
  readonly zero: Value;
  readonly one: Value;

  constructor(numbers: Arithmetic<Value>) {
    this.numbers = numbers;
    this.zero = this.integer(0);
    this.one = this.integer(1);
  }

  integer(n: number): Value {
    return this.numbers.of(rational(n));
  }

  negative(x: Value): Value {
    return this.numbers.subtract(this.zero, x);
  }

  total(terms: readonly Value[]): Value {
    return terms.reduce((sum, x) => (this.numbers.isZero(x) ? sum : this.numbers.add(sum, x)), this.zero);
  }

  dot(u: readonly Value[], v: readonly Value[]): Value {
    return this.total(u.map((x, i) => this.numbers.multiply(x, v[i])));
  }

  applied(A: readonly Value[][], v: readonly Value[]): Value[] {
    return A.map((row) => this.dot(row, v));
  }

  product(A: Value[][], B: Value[][]): Value[][] {
    const columns = B[0].map((_, j) => B.map((row) => row[j]));
    return A.map((row) => columns.map((column) => this.dot(row, column)));
  }

  /** p without the leading coefficients that are 0 for certain. */
  trimmed(p: readonly Value[]): Value[] {
    return p.slice(0, p.findLastIndex((x) => !this.numbers.isZero(x)) + 1);
  }

  /** Σ pᵢqᵢ, trimmed. */
  combination(...terms: [p: readonly Value[], q: readonly Value[]][]): Value[] {
    const { numbers } = this;
    const sum: Value[] = new Array(Math.max(0, ...terms.map(([p, q]) => p.length + q.length - 1))).fill(this.zero);
    for (const [p, q] of terms) {
      for (const [i, x] of p.entries()) {
        if (numbers.isZero(x)) continue;
        for (const [j, y] of q.entries()) sum[i + j] = numbers.add(sum[i + j], numbers.multiply(x, y));
      }
    }
    return this.trimmed(sum);
  }

  times(p: readonly Value[], q: readonly Value[]): Value[] {
    return this.combination([p, q]);
  }

  negated(p: readonly Value[]): Value[] {
    return p.map((x) => this.negative(x));
  }

  /** p(−x). */
  reflected(p: readonly Value[]): Value[] {
    return p.map((x, power) => (power % 2 ? this.negative(x) : x));
  }

  valueAt(p: readonly Value[], x: Value): Value {
    return p.reduceRight((value, a) => this.numbers.add(this.numbers.multiply(value, x), a), this.zero);
  }

  /** |p(re + i·im)|². */
  squaredModulus(p: readonly Value[], re: Value, im: Value): Value {
    const value = p.reduceRight(
      ([x, y], a) => [this.dot([x, y, a], [re, this.negative(im), this.one]), this.dot([x, y], [im, re])],
      [this.zero, this.zero],
    );
    return this.dot(value, value);
  }

  /** The polynomial with these values at 0, 1, 2, …, with as many coefficients. */
  interpolate(values: readonly Value[]): Value[] {
    const { numbers } = this;
    const terms = [...values];
    const last = terms.length - 1;
    for (let i = 1; i <= last; i++) {
      for (let j = last; j >= i; j--)
        terms[j] = numbers.divide(numbers.subtract(terms[j], terms[j - 1]), this.integer(i));
    }
    for (let i = last - 1; i > 0; i--) {
      for (let j = i; j < last; j++)
        terms[j] = numbers.subtract(terms[j], numbers.multiply(this.integer(i), terms[j + 1]));
    }
    return terms;
  }

  /** (I − zA)⁻¹ = adjugate(z)/determinant(z), by the Faddeev–LeVerrier recurrence. Each entry is a polynomial. */
  resolvent(A: Value[][]): { determinant: Value[]; adjugate: Value[][][] } {
    const determinant = [this.one];
    const terms = [A.map((row, i) => row.map((_, j) => (i === j ? this.one : this.zero)))];
    for (let power = 1; power <= A.length; power++) {
      const product = this.product(A, terms[power - 1]);
      const next = this.numbers.divide(this.total(product.map((row, i) => row[i])), this.integer(-power));
      determinant.push(next);
      if (power === A.length) break;
      terms.push(product.map((row, i) => row.map((x, j) => (i === j ? this.numbers.add(x, next) : x))));
    }
    return { determinant, adjugate: A.map((row, i) => row.map((_, j) => terms.map((term) => term[i][j]))) };
  }

  /** Whether every root lies in the open right half plane for certain, by Routh's scheme. p(0) is positive. */
  hasRootsOnRight(p: readonly Value[]): boolean {
    const { numbers } = this;
    // p(−z), reversed, has the roots −1/z.
    let row = this.reflected(this.trimmed(p));
    while (row.length > 1) {
      if (numbers.sign(row[1]) <= 0) return false;
      const [ratio, rest] = [numbers.divide(row[0], row[1]), row.slice(1)];
      row = rest.map((x, j) => (j % 2 ? numbers.subtract(x, numbers.multiply(ratio, rest[j + 1] ?? this.zero)) : x));
    }
    return true;
  }
}
