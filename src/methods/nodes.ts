import { overCommonDenominator } from '../exact/matrix.js';
import { type Polynomial, refinedRoot, signAt, times } from '../exact/polynomial.js';
import { convergentWithin, fromDouble, ONE, type Rational, rational, ZERO } from '../exact/rational.js';
import { findBoundary, linearGrid } from '../numeric/supremum.js';
import { toWorkingPrecision, WORKING_DIGITS } from './digits.js';

export interface Nodes {
  values: Rational[];
  /** False where some are irrational, and given to working precision. */
  exact: boolean;
}

export function binomial(n: number, k: number): number {
  let result = 1;
  for (let i = 1; i <= k; i++) result = (result * (n - k + i)) / i;
  return result;
}

/** Twice the exponents of the weight x^α (1 − x)^β on (0, 1), for the distributions that have one. */
const WEIGHTS = { legendre: [0, 0], 'cheby-1': [-1, -1], 'cheby-2': [1, 1], 'cheby-3': [1, -1], 'cheby-4': [-1, 1] };

/** Which of the ends 0 and 1 are nodes. */
const ENDS = { gauss: [0, 0], 'radau-left': [1, 0], 'radau-right': [0, 1], lobatto: [1, 1] };

/** Nodes by qmat's words: evenly spaced, or those of the quadrature rule of highest order for a weight. */
export interface NodeSet {
  distribution: keyof typeof WEIGHTS | 'equid';
  type: keyof typeof ENDS;
}

export const DISTRIBUTIONS = [...Object.keys(WEIGHTS), 'equid'] as NodeSet['distribution'][];
export const QUADRATURE_TYPES = Object.keys(ENDS) as NodeSet['type'][];

export const leastNodes = ({ type }: NodeSet): number => 1 + ENDS[type][0];

/** The Jacobi polynomial on (0, 1) for the weight x^(a/2) (1 − x)^(b/2). */
function jacobi(degree: number, a: number, b: number): Polynomial {
  const terms = [ONE];
  for (let j = 0; j < degree; j++) {
    terms.push(terms[j].mul(rational((j - degree) * (2 * (degree + j + 1) + a + b), (j + 1) * (2 * (j + 1) + a))));
  }
  return overCommonDenominator([terms]).rows[0];
}

/** An integer polynomial whose roots are the nodes other than 0 and 1. */
function innerPolynomial({ distribution, type }: NodeSet, stages: number): Polynomial {
  const [left, right] = ENDS[type];
  const degree = stages - left - right;
  if (distribution === 'equid') {
    return Array.from({ length: degree }, (_, i) => [-BigInt(i + 1), BigInt(degree + 1)]).reduce(times, [1n]);
  }
  return jacobi(degree, WEIGHTS[distribution][0] + 2 * left, WEIGHTS[distribution][1] + 2 * right);
}

/** An integer polynomial whose roots are the nodes. */
export function nodePolynomial(set: NodeSet, stages: number): Polynomial {
  const [left, right] = ENDS[set.type];
  return times(innerPolynomial(set, stages), times(left ? [0n, 1n] : [1n], right ? [-1n, 1n] : [1n]));
}

const ROOT_BITS = 4 * WORKING_DIGITS;

/** The roots are simple and, up to degree 12, more than 0.003 apart and from the ends. */
function innerRoots(polynomial: Polynomial): Nodes {
  const doubles = polynomial.map(Number);
  const isPositive = (x: number): boolean => doubles.reduceRight((value, a) => value * x + a, 0) > 0;
  const grid = linearGrid(0, 1, 1010);
  const roots: Nodes = { values: [], exact: true };
  for (let i = 1; i < grid.length; i++) {
    const before = isPositive(grid[i - 1]);
    if (before === isPositive(grid[i])) continue;
    const start = fromDouble(findBoundary((t) => isPositive(t) === before, grid[i - 1], grid[i]));
    const x = toWorkingPrecision(rational(refinedRoot(polynomial, start, ROOT_BITS), 1n << BigInt(ROOT_BITS)));
    const near = convergentWithin(x, rational(1n, 10n ** 30n));
    const isRational = signAt(polynomial, near) === 0;
    roots.values.push(isRational ? near : x);
    roots.exact &&= isRational;
  }
  return roots;
}

/** In increasing order. */
export function nodesOf(set: NodeSet, stages: number): Nodes {
  const [left, right] = ENDS[set.type];
  const { values, exact } = innerRoots(innerPolynomial(set, stages));
  return { values: [...(left ? [ZERO] : []), ...values, ...(right ? [ONE] : [])], exact };
}
