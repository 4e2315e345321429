import { Algebra } from '../exact/algebra.js';
import type { Arithmetic } from '../exact/arithmetic.js';
import { DISTRIBUTIONS, type NodeSet, QUADRATURE_TYPES } from './nodes.js';
import type { RungeKuttaCoefficients } from './tableau.js';

/** Makes a method's matrix from the collocation method on its nodes, in any arithmetic. */
export type MatrixRule = <Value>(collocation: RungeKuttaCoefficients<Value>, numbers: Arithmetic<Value>) => Value[][];

export interface CorrectorFamily {
  nodes: NodeSet;
  /** Absent for a collocation method. */
  matrix?: MatrixRule;
}

/** aᵢⱼ = bⱼ(1 − aⱼᵢ/bᵢ), which turns Butcher's assumption C(s) into D(s). */
const adjoint: MatrixRule = ({ A, b }, numbers) =>
  A.map((row, i) => row.map((_, j) => numbers.subtract(b[j], numbers.divide(numbers.multiply(b[j], A[j][i]), b[i]))));

/** aᵢ₁ = b₁ with C(s − 1). Each row gains a multiple of the divided difference, which is 0 on lower powers of c. */
const constantFirstColumn: MatrixRule = ({ c, A, b }, numbers) => {
  const { one } = new Algebra(numbers);
  const gaps = c.map((x, j) => c.reduce((p, y, l) => (l === j ? p : numbers.multiply(p, numbers.subtract(x, y))), one));
  return A.map((row) => {
    const multiple = numbers.multiply(numbers.subtract(b[0], row[0]), gaps[0]);
    return row.map((a, j) => numbers.add(a, numbers.divide(multiple, gaps[j])));
  });
};

const CLASSICAL: Record<string, CorrectorFamily> = {
  gauss: { nodes: { distribution: 'legendre', type: 'gauss' } },
  'radau-iia': { nodes: { distribution: 'legendre', type: 'radau-right' } },
  'radau-ia': { nodes: { distribution: 'legendre', type: 'radau-left' }, matrix: adjoint },
  'radau-left': { nodes: { distribution: 'legendre', type: 'radau-left' } },
  'lobatto-iiia': { nodes: { distribution: 'legendre', type: 'lobatto' } },
  'lobatto-iiib': { nodes: { distribution: 'legendre', type: 'lobatto' }, matrix: adjoint },
  'lobatto-iiic': { nodes: { distribution: 'legendre', type: 'lobatto' }, matrix: constantFirstColumn },
  'newton-cotes': { nodes: { distribution: 'equid', type: 'lobatto' } },
};

/** qmat's 24 node sets, each with the name that its collocation method goes by. */
const NODE_SETS = DISTRIBUTIONS.flatMap((distribution) =>
  QUADRATURE_TYPES.map((type) => {
    const isSame = ({ nodes, matrix }: CorrectorFamily): boolean =>
      !matrix && nodes.distribution === distribution && nodes.type === type;
    const classical = Object.keys(CLASSICAL).find((name) => isSame(CLASSICAL[name]));
    return { distribution, type, name: classical ?? `${distribution}-${type}` };
  }),
);

/** Every named family once, the classical ones first. */
export const FAMILIES: Record<string, CorrectorFamily> = {
  ...CLASSICAL,
  ...Object.fromEntries(NODE_SETS.map(({ name, ...nodes }) => [name, { nodes }])),
};

/** Other spellings: qmat's two words in either order, or one alone for Legendre nodes or for inner nodes. */
export const FAMILY_ALIASES: Record<string, string> = Object.fromEntries(
  NODE_SETS.flatMap(({ distribution, type, name }) => {
    const alone = [...(distribution === 'legendre' ? [type] : []), ...(type === 'gauss' ? [distribution] : [])];
    return [`${distribution}-${type}`, `${type}-${distribution}`, ...alone].map((alias) => [alias, name]);
  }),
);
