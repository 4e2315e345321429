import { InputError } from '../base/errors.js';
import { dot, type RationalMatrix, solveVector, transpose } from '../exact/matrix.js';
import { ONE, type Rational, sum, toDouble, ZERO } from '../exact/rational.js';
import { infinityNorm, inverse, type Matrix } from '../numeric/matrix.js';
import { largestUncertainty } from './precision.js';
import { parseMatrix, parseVector, type RungeKuttaTableau } from './tableau.js';

/** 1 where the first stage is yₙ itself, as in Lobatto IIIA, and otherwise 0. */
export const explicitStages = ({ A, c }: RungeKuttaTableau): 0 | 1 =>
  c[0] === 0 && A[0].every((x) => x === 0) ? 1 : 0;

/** A corrector split as in (1.3) of the RKN paper. `a`, `b0` and `d0` multiply f(yₙ), and vanish without that stage. */
export interface ImplicitBlock<Entry> {
  M: Entry[][];
  a: Entry[];
  c: Entry[];
  b: Entry[];
  b0: Entry;
  /** The weights for y' of an RKN method; for an RK method, b again. */
  d: Entry[];
  d0: Entry;
}

export function splitArray<Entry>(
  A: Entry[][],
  c: Entry[],
  b: Entry[],
  d: Entry[],
  skip: number,
  zero: Entry,
): ImplicitBlock<Entry> {
  const first = (row: Entry[]): Entry => (skip ? row[0] : zero);
  const rows = A.slice(skip);
  return {
    M: rows.map((row) => row.slice(skip)),
    a: rows.map(first),
    c: c.slice(skip),
    b: b.slice(skip),
    b0: first(b),
    d: d.slice(skip),
    d0: first(d),
  };
}

export const implicitBlock = (method: RungeKuttaTableau): ImplicitBlock<number> =>
  splitArray(method.A, method.c, method.b, method.d ?? method.b, explicitStages(method), 0);

export function exactImplicitBlock(method: RungeKuttaTableau): ImplicitBlock<Rational> {
  const { A, c, b, d = b } = method.exact;
  return splitArray(parseMatrix(A), parseVector(c), parseVector(b), parseVector(d), explicitStages(method), ZERO);
}

function singular({ name }: RungeKuttaTableau): InputError {
  return new InputError(
    `${name}: the corrector matrix is singular, so no iteration matrix can stand in for it. ` +
      'Only the first stage may be explicit, and a node 0 must come first.',
  );
}

/** Refuses a matrix so large or so small that products of its entries would leave the range of doubles. */
export function checkScale(name: string, symbol: string, matrix: Matrix): void {
  const size = infinityNorm(matrix);
  if (size === 0 || (size >= 1e-12 && size <= 1e12)) return;
  throw new InputError(
    `${name}: ${symbol} has the norm ${size.toPrecision(3)}. An iteration needs one from 1e-12 to 1e12.`,
  );
}

/** M⁻¹. Refuses a corrector whose implicit block is empty, or singular as far as its digits tell. */
export function inverseOfBlock(method: RungeKuttaTableau): Matrix {
  const { M } = implicitBlock(method);
  const result = M.length > 0 ? inverse(M) : null;
  const error = Math.max(largestUncertainty(method), Number.EPSILON * infinityNorm(M));
  if (!result || !(infinityNorm(result) * error < 0.1)) throw singular(method);
  return result;
}

/** One line of (2.4a) in the RKN paper, in terms of the stage values: stages·Y + y yₙ + slope h y'ₙ + f h^ν f(yₙ). */
export interface StepRow<Entry> {
  stages: Entry[];
  y: Entry;
  slope: Entry;
  f: Entry;
}

/** The step values from the stage values alone: the row for yₙ₊₁ and, for an RKN method, the row for h y'ₙ₊₁. */
export function exactStepRows(method: RungeKuttaTableau): StepRow<Rational>[] {
  const { M, a, c, b, b0, d, d0 } = exactImplicitBlock(method);
  const columns: RationalMatrix = M.length > 0 ? transpose(M) : [];
  const row = (weights: Rational[], first: Rational, y: Rational): StepRow<Rational> => {
    const stages = M.length > 0 && solveVector(columns, weights);
    if (!stages) throw singular(method);
    const slope = method.kind === 'rkn' ? ONE.sub(dot(stages, c)) : ZERO;
    return { stages, y: y.sub(sum(stages)), slope, f: first.sub(dot(stages, a)) };
  };
  return method.kind === 'rkn' ? [row(b, b0, ONE), row(d, d0, ZERO)] : [row(b, b0, ONE)];
}

/** The same rows in doubles. Terms that vanish within the coefficients' digits are zero, since stiffness multiplies them. */
export function stepRows(method: RungeKuttaTableau): StepRow<number>[] {
  const noise = 4 * largestUncertainty(method);
  return exactStepRows(method).map((row) => {
    const stages = row.stages.map(toDouble);
    const bound = noise * (1 + infinityNorm([stages])) * stages.length;
    const clean = (x: Rational): number => (Math.abs(toDouble(x)) <= bound ? 0 : toDouble(x));
    return { stages, y: clean(row.y), slope: clean(row.slope), f: clean(row.f) };
  });
}
