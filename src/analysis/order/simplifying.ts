import {
  applied,
  type Balls,
  constant,
  differenceOf,
  polynomialAt,
  productOf,
  transposed,
  vanishes,
} from '../../exact/ball.js';
import { minus, type Polynomial, valueAt } from '../../exact/polynomial.js';
import type { Butcher, Quadrature } from './butcher.js';

/*
 * The conditions are tested on Legendre polynomials rather than on powers of c. They are the same conditions, but the
 * first that fails then misses by about 1: bᵀc²⁴ of Gauss 12 misses by 5e-15, which rounded entries would hide.
 */

/** The Legendre polynomial on [0, 1]. */
export function legendre(degree: number): Polynomial {
  const terms = [degree % 2 ? -1n : 1n];
  for (let j = 1; j <= degree; j++)
    terms.push((-terms[j - 1] * BigInt((degree + j) * (degree - j + 1))) / BigInt(j * j));
  return terms;
}

/** That polynomial integrated `times` times from `start`, as p/divisor. */
function integral(degree: number, times: number, start: 0n | 1n): { p: Polynomial; divisor: bigint } {
  let divisor = 1n;
  for (let j = 2; j <= degree + times; j++) divisor *= BigInt(j);
  let p = legendre(degree).map((x) => x * divisor);
  for (let round = 0; round < times; round++) {
    p = [0n, ...p.map((x, j) => x / BigInt(j + 1))];
    p = minus(p, [valueAt(p, start)]);
  }
  return { p, divisor };
}

/** How many of the degrees 0, 1, 2, … pass before the first fails, up to `most`. */
function countPassing(most: number, passes: (degree: number) => boolean): number {
  let degree = 0;
  while (degree < most && passes(degree)) degree++;
  return degree;
}

export interface SimplifyingAssumptions {
  /** B(p): the weights have the quadrature order p. */
  B: number;
  /** C(η): every stage is exact where the solution is a polynomial of degree η. */
  C: number;
  /** D(ζ). For an RKN method it is Hairer's, which presumes b = d(1 − c), and is 0 without that. */
  D: number;
}

/** The assumptions B, C and D of one method. */
export class Assumptions {
  /** The defects of C and D that were taken for 0, with the lowest order that rests on each. */
  readonly accepted: { order: number; defect: Balls }[] = [];
  private readonly butcher: Butcher;
  private readonly values: Balls[] = [];

  constructor(butcher: Butcher) {
    this.butcher = butcher;
  }

  /** The error of the weights on the Legendre polynomial of this degree. */
  quadratureDefect({ weights, integrations }: Quadrature, degree: number): Balls {
    const { p, divisor } = integral(degree, integrations, 0n);
    return differenceOf(applied([weights], this.at(degree)), constant(1, valueAt(p, 1n), divisor));
  }

  /** The first power of c that the weights fail on. No rule on s nodes integrates all of degree 2s. */
  failingDegree(quadrature: Quadrature): number {
    return countPassing(2 * this.butcher.stages, (degree) => vanishes(this.quadratureDefect(quadrature, degree)));
  }

  /** The largest η ≤ `most` with C(η). */
  stageDegree(most: number): number {
    const { A, c, equationOrder } = this.butcher;
    const passing = countPassing(most - equationOrder + 1, (degree) => {
      const { p, divisor } = integral(degree, equationOrder, 0n);
      return this.accepts(degree, differenceOf(applied(A, this.at(degree)), polynomialAt(p, divisor, c)));
    });
    return passing + equationOrder - 1;
  }

  /** The largest ζ ≤ `most` with D(ζ). */
  adjointDegree(most: number): number {
    const { A, c, equationOrder, quadratures } = this.butcher;
    const [{ weights }, second] = quadratures;
    if (second && !vanishes(differenceOf(second.weights, productOf(weights, polynomialAt([1n, -1n], 1n, c))))) return 0;
    const columns = transposed(A);
    const passing = countPassing(most - equationOrder + 1, (degree) => {
      const { p, divisor } = integral(degree, equationOrder, 1n);
      const wanted = polynomialAt(equationOrder === 1 ? minus([], p) : p, divisor, c);
      return this.accepts(
        degree,
        differenceOf(applied(columns, productOf(weights, this.at(degree))), productOf(weights, wanted)),
      );
    });
    return passing + equationOrder - 1;
  }

  private accepts(degree: number, defect: Balls): boolean {
    const holds = vanishes(defect);
    if (holds) this.accepted.push({ order: degree + this.butcher.equationOrder + 1, defect });
    return holds;
  }

  private at(degree: number): Balls {
    this.values[degree] ??= polynomialAt(legendre(degree), 1n, this.butcher.c);
    return this.values[degree];
  }
}
