import { InputError } from '../base/errors.js';
import { rationalArithmetic } from '../exact/arithmetic.js';
import { Budget } from '../exact/budget.js';
import { multiply, overCommonDenominator } from '../exact/matrix.js';
import { formatFraction, type Rational, rational } from '../exact/rational.js';
import { infinityNorm } from '../numeric/matrix.js';
import type { MatrixRule } from './corrector-families.js';
import { textOfComputed, toWorkingPrecision, WORKING_DIGITS } from './digits.js';
import type { Nodes } from './nodes.js';
import { largestUncertainty } from './precision.js';
import {
  decimalText,
  type EquationOrder,
  parseMatrix,
  parseVector,
  type RungeKuttaCoefficients,
  type RungeKuttaTableau,
  rungeKuttaTableau,
} from './tableau.js';

type ExactButcher = RungeKuttaCoefficients<Rational>;

/** aᵢⱼ and bⱼ are the integrals of the j-th Lagrange polynomial up to cᵢ and up to 1, taken once or twice. */
function collocate({ values: c, exact }: Nodes, twice = false): ExactButcher {
  // With the nodes as integers over one denominator, only the final quotient needs a gcd.
  const { rows, denominator } = overCommonDenominator([c]);
  const points = rows[0];
  const factorial = points.reduce((product, _, i) => product * BigInt(i + 2), 1n);
  const unit = 10n ** BigInt(WORKING_DIGITS);
  const integrals = points.map((point, j) => {
    let [basis, bottom] = [[1n], (twice ? denominator : 1n) * denominator * factorial];
    for (const other of points.filter((_, l) => l !== j)) {
      basis = [...basis, 0n].map((x, power, padded) => (padded[power - 1] ?? 0n) - x * other);
      bottom *= point - other;
    }
    const terms = basis.map((x, power) => (x * factorial) / BigInt((power + 1) * (twice ? power + 2 : 1)));
    return (limit: bigint): Rational => {
      const top = terms.reduceRight((value, term) => (value + term) * limit, 0n) * (twice ? limit : 1n);
      return exact ? rational(top, bottom) : rational((top * unit) / bottom, unit);
    };
  });
  const row = (limit: bigint): Rational[] => integrals.map((integral) => integral(limit));
  return { c, A: points.map(row), b: row(denominator) };
}

/** The RK method applied to y'' = f written as a first-order system: A², bᵀA for y, and b for y'. */
const nystromArray = ({ c, A, b }: ExactButcher): ExactButcher => ({
  c,
  A: multiply(A, A),
  b: multiply([b], A)[0],
  d: b,
});

function toTableau(name: string, { c, A, b, d }: ExactButcher, text: (x: Rational) => string): RungeKuttaTableau {
  return rungeKuttaTableau(name, { c: c.map(text), A: A.map((row) => row.map(text)), b: b.map(text), d: d?.map(text) });
}

export interface Construction {
  equationOrder: EquationOrder;
  /** For y'' = f: collocate that equation itself, which gains a stage order and loses unconditional stability. */
  direct?: boolean;
  matrix?: MatrixRule;
}

/** The collocation method on these nodes, or a relative of it. For y'' = f it is indirect unless asked otherwise. */
export function collocation(
  name: string,
  nodes: Nodes,
  { equationOrder, direct, matrix }: Construction,
): RungeKuttaTableau {
  const repeated = nodes.values.findIndex((x, i) => nodes.values.slice(0, i).some((y) => y.equals(x)));
  if (repeated >= 0) {
    const node = formatFraction(nodes.values[repeated]);
    throw new InputError(`${name}: the node ${node} is repeated. Collocation needs distinct nodes.`);
  }
  const text = nodes.exact ? formatFraction : textOfComputed;
  const array = collocate(nodes);
  if (direct) return toTableau(name, { ...collocate(nodes, true), d: array.b }, text);
  if (matrix) {
    const A = matrix(array, rationalArithmetic(new Budget(Infinity)));
    array.A = nodes.exact ? A : A.map((row) => row.map(toWorkingPrecision));
  }
  return toTableau(name, equationOrder === 2 ? nystromArray(array) : array, text);
}

/** The indirect Nyström method of any RK method. Products of decimals inherit the uncertainty of their factors. */
export function indirectNystrom(method: RungeKuttaTableau): RungeKuttaTableau {
  const { c, A, b } = method.exact;
  const array = nystromArray({ c: parseVector(c), A: parseMatrix(A), b: parseVector(b) });
  const error = largestUncertainty(method);
  if (error === 0) return toTableau(method.name, array, formatFraction);
  const growth = 1 + infinityNorm([...method.A, method.b]) + c.length * infinityNorm(method.A.flat().map((x) => [x]));
  return { ...toTableau(method.name, array, decimalText), uncertainty: Math.max(error, 1e-39) * growth };
}
