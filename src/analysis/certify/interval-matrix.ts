import { Algebra } from '../../exact/algebra.js';
import { Imprecise, type Interval, type IntervalArithmetic } from '../../exact/arithmetic.js';
import { fromDouble, quotientToDouble } from '../../exact/rational.js';
import { inverse, type Matrix, multiply } from '../../numeric/matrix.js';

export type IntervalMatrix = Interval[][];

const middlesOf = ({ bits }: IntervalArithmetic, X: IntervalMatrix): Matrix =>
  X.map((row) => row.map((x) => quotientToDouble(x.middle, 1n << BigInt(bits))));

export const intervalsOf = (numbers: IntervalArithmetic, X: Matrix): IntervalMatrix =>
  X.map((row) => row.map((x) => numbers.of(fromDouble(x))));

/** The real matrix of twice the size that stands for re + i·im. A vector lists its real parts first. */
export const realForm = (algebra: Algebra<Interval>, re: IntervalMatrix, im: IntervalMatrix): IntervalMatrix => [
  ...re.map((row, i) => [...row, ...algebra.negated(im[i])]),
  ...re.map((row, i) => [...im[i], ...row]),
];

/** The inverse of X and X⁻¹·right, in doubles. */
export function roughSolution(numbers: IntervalArithmetic, X: IntervalMatrix, right: IntervalMatrix) {
  const Y = inverse(middlesOf(numbers, X));
  const guess = Y && multiply(Y, middlesOf(numbers, right));
  return Y && guess?.flat().every(Number.isFinite) ? { Y, guess } : undefined;
}

/** X⁻¹·right for all the matrices in the intervals. Y is close to X⁻¹, so YX needs no pivoting. Throws Imprecise. */
export function enclosedSolution(
  numbers: IntervalArithmetic,
  X: IntervalMatrix,
  right: IntervalMatrix,
): IntervalMatrix {
  const rough = roughSolution(numbers, X, right);
  if (!rough) throw new Imprecise('a matrix may be singular');
  const algebra = new Algebra(numbers);
  const start = intervalsOf(numbers, rough.guess);
  const residual = algebra.product(X, start).map((row, i) => row.map((x, j) => numbers.subtract(right[i][j], x)));
  let rows = algebra.product(
    intervalsOf(numbers, rough.Y),
    X.map((row, i) => [...row, ...residual[i]]),
  );
  // Each step of Gauss–Jordan elimination drops the column that it clears.
  for (const pivot of X.keys()) {
    const [first, ...others] = rows[pivot];
    const top = others.map((x) => numbers.divide(x, first));
    rows = rows.map(([factor, ...rest], i) =>
      i === pivot ? top : rest.map((x, j) => numbers.subtract(x, numbers.multiply(factor, top[j]))),
    );
  }
  return start.map((row, i) => row.map((x, j) => numbers.add(x, rows[i][j])));
}
