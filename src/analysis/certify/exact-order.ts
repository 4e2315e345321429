import { Algebra } from '../../exact/algebra.js';
import { surdArithmetic } from '../../exact/arithmetic.js';
import { type Budget, WorkLimit } from '../../exact/budget.js';
import { gcd, rational } from '../../exact/rational.js';
import type { Surd } from '../../exact/surd.js';
import type { RungeKuttaCoefficients } from '../../methods/tableau.js';
import { Forest } from '../order/trees.js';
import { type Claim, PROVED, undecided } from './claim.js';

/** A Butcher array in some basis of the stage vectors: `one` is the vector of ones, and `times` multiplies stage by stage. */
export interface StageSpace extends RungeKuttaCoefficients<Surd> {
  one: Surd[];
  times(u: Surd[], v: Surd[]): Surd[];
}

export interface OrderFindings {
  order: number;
  stageOrder: number;
  orderClaim: Claim;
}

/** (degree + 1)⋯(degree + times): integrating τ^degree this many times divides it by that. */
const rising = (degree: number, times: number): bigint =>
  times === 0 ? 1n : BigInt(degree + times) * rising(degree, times - 1);

/** The first of 0, 1, …, `most` − 1 that fails, or `most`. */
function firstFailing(most: number, holds: (degree: number) => boolean): number {
  let degree = 0;
  while (degree < most && holds(degree)) degree++;
  return degree;
}

/** The order conditions of one RK or RKN method, each tested for equality. */
class Conditions {
  private readonly equationOrder: 1 | 2;
  /** Each set of weights, with how often it integrates f. */
  private readonly quadratures: [weights: Surd[], integrations: number][];
  private readonly powers: Surd[][];

  constructor(
    private readonly algebra: Algebra<Surd>,
    private readonly space: StageSpace,
  ) {
    this.equationOrder = space.d ? 2 : 1;
    this.quadratures = (space.d ? [space.d, space.b] : [space.b]).map((weights, i) => [weights, i + 1]);
    this.powers = [space.one];
  }

  /** The largest p with B(p). No rule on s nodes integrates all of degree 2s. */
  quadratureOrder(): number {
    const orders = this.quadratures.map(([weights, integrations]) => {
      const holds = (k: number): boolean =>
        this.isSum([this.algebra.dot(weights, this.power(k))], [[this.algebra.one], rising(k, integrations)]);
      return firstFailing(2 * weights.length, holds) + integrations - 1;
    });
    return Math.min(...orders);
  }

  /** The largest η ≤ `most` with C(η). */
  stageDegree(most: number): number {
    const ν = this.equationOrder;
    const holds = (k: number): boolean =>
      this.isSum(this.algebra.applied(this.space.A, this.power(k)), [this.power(k + ν), rising(k, ν)]);
    return firstFailing(most - ν + 1, holds) + ν - 1;
  }

  /** The order that Butcher's theorem gives from C(η) and D(ζ); for an RKN method Hairer's, which needs b = d(1 − c). */
  impliedOrder(most: number, η: number): number {
    const { algebra, space } = this;
    const byC = space.c.map((_, j) =>
      space.times(
        space.c,
        space.c.map((_, i) => (i === j ? algebra.one : algebra.zero)),
      ),
    );
    // Row k is the linear form v ↦ wᵀ(cᵏ ∘ v), for the weights w that integrate once.
    const rows = [this.quadratures[0][0]];
    while (rows.length < most + 2) rows.push(algebra.applied(byC, rows[rows.length - 1]));
    const behindA = (k: number): Surd[] => algebra.product([rows[k]], space.A)[0];
    if (!space.d) {
      const ζ = firstFailing(most, (k) =>
        this.isSum(behindA(k), [rows[0], BigInt(k + 1)], [rows[k + 1], -BigInt(k + 1)]),
      );
      return Math.min(2 * η + 2, η + ζ + 1);
    }
    if (!this.isSum(space.b, [rows[0], 1n], [rows[1], -1n])) return 0;
    const holds = (k: number): boolean =>
      this.isSum(behindA(k), [rows[k + 2], rising(k, 2)], [rows[1], -BigInt(k + 1)], [rows[0], BigInt(k + 2)]);
    return Math.min(2 * η + 2, η + firstFailing(most - 1, holds) + 1);
  }

  /** A test of all the trees of one order, given C(η). The step h clears the denominators, which saves their gcds. */
  treeTest(η: number): (order: number) => boolean {
    const { algebra, space, equationOrder } = this;
    const entries = [space.c, space.A, space.b, space.d ?? []].flat(2);
    const h = entries.reduce((multiple, { denominator }) => (denominator / gcd(multiple, denominator)) * multiple, 1n);
    const step = (power: number): Surd => algebra.numbers.of(rational(h ** BigInt(power)));
    const scaled = (v: Surd[], power: number): Surd[] => v.map((x) => algebra.numbers.multiply(x, step(power)));
    const A = space.A.map((row) => scaled(row, equationOrder));
    const forest = new Forest<Surd[]>({
      equationOrder,
      one: space.one,
      leaves: [scaled(space.c, 1)],
      stageDegree: η,
      times: space.times,
      graft: ({ value }) => algebra.applied(A, value),
    });
    return (order) =>
      this.quadratures.every(([given, integrations]) => {
        const [weights, wanted] = [scaled(given, integrations), [step(order)]];
        for (const { value, degree, density } of order < integrations ? [] : forest.trees(order - integrations)) {
          if (!this.isSum([algebra.dot(weights, value)], [wanted, density * rising(degree, integrations)]))
            return false;
        }
        return true;
      });
  }

  private power(k: number): Surd[] {
    this.powers[k] ??= this.space.times(this.space.c, this.power(k - 1));
    return this.powers[k];
  }

  /** Whether u is the sum of these vectors, each divided by its integer. */
  private isSum(u: Surd[], ...terms: [vector: Surd[], divisor: bigint][]): boolean {
    const { algebra } = this;
    const weights = terms.map(([, divisor]) => algebra.numbers.of(rational(1n, divisor)));
    const sum = algebra.product(
      [weights],
      terms.map(([vector]) => vector),
    )[0];
    return u.every((x, i) => algebra.numbers.isZero(algebra.numbers.subtract(x, sum[i])));
  }
}

/**
 * The order for problems that depend on t. The quadrature order bounds it from above, the simplifying assumptions
 * bound it from below, and trees decide what lies between. Where the work runs out, the order is the one reached.
 */
export function exactOrder(spaceIn: (algebra: Algebra<Surd>) => StageSpace, budget: Budget): OrderFindings {
  let [order, η, orderClaim] = [0, 0, PROVED];
  try {
    const algebra = new Algebra(surdArithmetic(budget));
    const conditions = new Conditions(algebra, spaceIn(algebra));
    const most = conditions.quadratureOrder();
    η = conditions.stageDegree(most);
    order = Math.min(most, conditions.impliedOrder(most, η));
    const holds = order < most && conditions.treeTest(η);
    while (holds && order < most && holds(order + 1)) order++;
  } catch (error) {
    if (!(error instanceof WorkLimit)) throw error;
    orderClaim = undecided(`it is at least this, but ${error.message}`);
  }
  return { order, stageOrder: Math.min(η, order), orderClaim };
}

/** An array in its own stages. */
export const ownStages = ({ numbers, one }: Algebra<Surd>, array: RungeKuttaCoefficients<Surd>): StageSpace => ({
  ...array,
  one: array.c.map(() => one),
  times: (u, v) => u.map((x, i) => numbers.multiply(x, v[i])),
});
