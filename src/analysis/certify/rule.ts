import { Algebra } from '../../exact/algebra.js';
import { Imprecise, type Interval, type IntervalArithmetic, rationalArithmetic } from '../../exact/arithmetic.js';
import { Budget } from '../../exact/budget.js';
import * as exact from '../../exact/matrix.js';
import { type Polynomial, refinedRoot, signAt, valueAt } from '../../exact/polynomial.js';
import { ONE, type Rational, rational, ZERO } from '../../exact/rational.js';
import { type Surd, surdOf } from '../../exact/surd.js';
import { type RungeKuttaCoefficients, type RungeKuttaTableau, rungeKuttaTableau } from '../../methods/tableau.js';
import type { StageSpace } from './exact-order.js';

/*
 * The nodes of a named method are irrational, but they are the roots of an integer polynomial N. A stage vector is
 * the values at them of a polynomial of degree below s. In the basis 1, x, …, xˢ⁻¹ of those polynomials the whole
 * Butcher array is rational, and the product of stage vectors is the product modulo N.
 */

/** What fixes the matrix A on given nodes. */
export type Construction =
  /** C(s). */
  | 'collocation'
  /** D(s), as in Radau IA and Lobatto IIIB. */
  | 'adjoint'
  /** C(s − 1) and aᵢ₁ = b₁, as in Lobatto IIIC. */
  | 'first-column'
  /** Collocation of y'' = f itself. */
  | 'direct';

/** A method on the roots of N, which are simple. */
export interface Rule {
  N: Polynomial;
  /** The nodes in the order of the stages, exact where they are rational and otherwise to many digits. */
  nodes: Rational[];
  construction: Construction;
  /** The array in the basis of powers. */
  array: RungeKuttaCoefficients<Rational>;
}

/** Bits of a node that are given up to the rounding in Newton's method. */
const GUARD_BITS = 48n;

/** xᵏ modulo N, for k from 0 to `most`. */
function powersModulo(N: Polynomial, most: number): Rational[][] {
  const s = N.length - 1;
  const powers = [exact.identity(s)[0]];
  for (let last = powers[0]; powers.length <= most; powers.push(last)) {
    const [before, top] = [last, last[s - 1].div(rational(N[s]))];
    last = before.map((_, j) => (before[j - 1] ?? ZERO).sub(top.mul(rational(N[j]))));
  }
  return powers;
}

function arrayInPowers(N: Polynomial, construction: Construction): RungeKuttaCoefficients<Rational> {
  const s = N.length - 1;
  const powers = powersModulo(N, 2 * s);
  const [e, c] = powers;
  const b = e.map((_, j) => rational(1, j + 1));
  if (construction === 'direct') {
    const twice = b.map((x, j) => x.div(j + 2));
    return { c, A: exact.transpose(twice.map((x, j) => powers[j + 2].map((y) => y.mul(x)))), b: twice, d: b };
  }
  const A = exact.transpose(b.map((x, j) => powers[j + 1].map((y) => y.mul(x))));
  if (construction === 'collocation') return { c, A, b };
  const quadrature = e.map((x) => b.map((y) => x.mul(y)));
  if (construction === 'adjoint') {
    // ebᵀ less the adjoint of collocation in the form bᵀ(u ∘ v).
    const gram = b.map((_, i) => b.map((_, j) => exact.dot(b, powers[i + j])));
    const adjoint = exact.solve(gram, exact.multiply(exact.transpose(A), gram)) as Rational[][];
    return { c, A: exact.subtract(quadrature, adjoint), b };
  }
  // N/x is 0 at every node but the first. Only the image of xˢ⁻¹ changes, so that A takes N/x where ebᵀ does.
  const first = N.slice(1).map((x) => rational(x, N[s]));
  const change = exact.apply(exact.subtract(quadrature, A), first);
  return { c, A: A.map((row, i) => row.with(s - 1, row[s - 1].add(change[i]))), b };
}

/** For y'' = f, any construction but the direct one gives the Nyström form of the RK method. */
export function ruleOn(N: Polynomial, nodes: Rational[], construction: Construction, isNystrom: boolean): Rule {
  const array = arrayInPowers(N, construction);
  if (!isNystrom || array.d) return { N, nodes, construction, array };
  const { c, A, b } = array;
  return { N, nodes, construction, array: { c, A: exact.multiply(A, A), b: exact.multiply([b], A)[0], d: b } };
}

export function powerBasis(algebra: Algebra<Surd>, { N, array }: Rule): StageSpace {
  const { c, A, b, d } = array;
  const [one, ...higher] = powersModulo(N, 2 * c.length).map((power) => power.map(surdOf));
  const times = (u: Surd[], v: Surd[]): Surd[] => {
    const product = algebra.times(u, v);
    return product.length > 0 ? algebra.product([product], [one, ...higher])[0] : u.map(() => algebra.zero);
  };
  return { c: c.map(surdOf), A: A.map((row) => row.map(surdOf)), b: b.map(surdOf), d: d?.map(surdOf), one, times };
}

/** The array in the basis of values at these points. */
function arrayAt<Value>(algebra: Algebra<Value>, { array }: Rule, points: Value[]): RungeKuttaCoefficients<Value> {
  const { numbers, one } = algebra;
  const lagrange = points.map((point, j) => {
    const others = points.filter((_, l) => l !== j);
    const p = others.reduce((product, other) => algebra.times(product, [algebra.negative(other), one]), [one]);
    const size = others.reduce((product, other) => numbers.multiply(product, numbers.subtract(point, other)), one);
    return p.map((x) => numbers.divide(x, size));
  });
  const vector = (v: Rational[]): Value[] => v.map((x) => numbers.of(x));
  const weights = (w: Rational[]): Value[] => algebra.applied(lagrange, vector(w));
  const images = lagrange.map((p) => algebra.applied(array.A.map(vector), p));
  return {
    c: points.map((x) => algebra.valueAt(vector(array.c), x)),
    A: points.map((x) => images.map((p) => algebra.valueAt(p, x))),
    b: weights(array.b),
    d: array.d && weights(array.d),
  };
}

/**
 * The rule in the basis of values at 0, 1, …, s − 1. That is a rational method similar to the true one, with the same
 * vector of ones, so the two take the same step on y^(ν) = λy.
 */
export function linearTwin(rule: Rule): RungeKuttaTableau {
  const points = rule.nodes.map((_, i) => rational(i));
  return rungeKuttaTableau('twin', arrayAt(new Algebra(rationalArithmetic(new Budget(Infinity))), rule, points));
}

/** Whether b is the last row of A: the last node is 1, and bᵀu is the value of Au there. */
export const repeatsLastRow = ({ nodes, array: { A, b } }: Rule): boolean =>
  nodes[nodes.length - 1].equals(ONE) && exact.multiply([b.map(() => ONE)], A)[0].every((x, j) => x.equals(b[j]));

/** Whether the step backwards undoes the step. With symmetric nodes, only the constant first column spoils that. */
export const isSymmetric = ({ N, construction }: Rule): boolean =>
  construction !== 'first-column' &&
  N.every((_, x) => valueAt(N, BigInt(x)) === (N.length % 2 ? 1n : -1n) * valueAt(N, BigInt(1 - x)));

/** Intervals that hold the true coefficients. Each node is proved to lie in its interval by a change of sign. */
export function encloseRule(rule: Rule, numbers: IntervalArithmetic): RungeKuttaCoefficients<Interval> {
  const unit = 1n << BigInt(numbers.bits);
  const nodes = rule.nodes.map((node) => {
    if (signAt(rule.N, node) === 0) return numbers.of(node);
    const [middle, radius] = [refinedRoot(rule.N, node, numbers.bits), 1n << GUARD_BITS];
    const [below, above] = [middle - radius, middle + radius].map((x) => signAt(rule.N, rational(x, unit)));
    if (below * above >= 0) throw new Imprecise('a node could not be enclosed');
    return { middle, radius };
  });
  return arrayAt(new Algebra(numbers), rule, nodes);
}
