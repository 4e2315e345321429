import { type Polynomial, refinedRoot, signAt } from '../exact/polynomial.js';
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

/** The Jacobi polynomial on (0, 1) for the weight x^atZero (1 − x)^atOne. */
function jacobi(degree: number, atZero: number, atOne: number): Polynomial {
  return Array.from({ length: degree + 1 }, (_, j) =>
    BigInt((-1) ** j * binomial(degree + atZero, degree - j) * binomial(degree + atZero + atOne + j, j)),
  );
}

/** The polynomial whose roots are the nodes of the rule of highest order with these ends, the ends left out. */
export const innerNodePolynomial = (stages: number, left: boolean, right: boolean): Polynomial =>
  jacobi(stages - Number(left) - Number(right), Number(left), Number(right));

const ROOT_BITS = 4 * WORKING_DIGITS;

/** The roots are simple and, up to degree 12, more than 0.009 apart. */
function jacobiRoots(polynomial: Polynomial): Nodes {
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

/** The nodes of the quadrature rule of highest order that has the given ends among them. */
function gaussianNodes(stages: number, left: boolean, right: boolean): Nodes {
  const { values, exact } = jacobiRoots(innerNodePolynomial(stages, left, right));
  return { values: [...(left ? [ZERO] : []), ...values, ...(right ? [ONE] : [])], exact };
}

interface NodeFamily {
  leastStages: number;
  nodes(stages: number): Nodes;
}

export const NODE_FAMILIES: Record<string, NodeFamily> = {
  gauss: { leastStages: 1, nodes: (stages) => gaussianNodes(stages, false, false) },
  'radau-iia': { leastStages: 1, nodes: (stages) => gaussianNodes(stages, false, true) },
  'lobatto-iiia': { leastStages: 2, nodes: (stages) => gaussianNodes(stages, true, true) },
  'newton-cotes': {
    leastStages: 2,
    nodes: (stages) => ({ values: Array.from({ length: stages }, (_, i) => rational(i, stages - 1)), exact: true }),
  },
};
