import { InputError } from '../base/errors.js';
import { dot, multiply as multiplyExactly, type RationalMatrix, solveVector, transpose } from '../exact/matrix.js';
import { ONE, type Rational, sum, toDouble, ZERO } from '../exact/rational.js';
import { infinityNorm, inverse, type Matrix, multiply } from '../numeric/matrix.js';
import { largestUncertainty } from './precision.js';
import { type BlockTableau, equationOrderOf, parseMatrix, parseVector, type RungeKuttaTableau } from './tableau.js';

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
  /** The weights for the highest derivative: d of an RKN method, and b of an RK method. */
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

/**
 * An RK method on y⁽ᵛ⁾ = f, written as a first-order system, has the stage matrix Aᵛ and the weights bᵀAᵛ⁻¹ for y.
 * An RKN array holds these already.
 */
function raised<Entry>(method: RungeKuttaTableau, rows: Entry[][], times: (X: Entry[][], A: Entry[][]) => Entry[][]) {
  const order = method.kind === 'rk' ? equationOrderOf(method) : 1;
  let product = rows;
  for (let power = 1; power < order; power++) product = times(product, rows.slice(1));
  return product;
}

export function implicitBlock(method: RungeKuttaTableau): ImplicitBlock<number> {
  const [b, ...A] = raised(method, [method.b, ...method.A], multiply);
  return splitArray(A, method.c, b, method.d ?? method.b, explicitStages(method), 0);
}

export function exactImplicitBlock(method: RungeKuttaTableau): ImplicitBlock<Rational> {
  const { exact } = method;
  const [b, ...A] = raised(method, parseMatrix([exact.b, ...exact.A]), multiplyExactly);
  return splitArray(A, parseVector(exact.c), b, parseVector(exact.d ?? exact.b), explicitStages(method), ZERO);
}

/**
 * A block method as a corrector whose matrix is D. Its iteration has the error matrix z(I − zT)⁻¹(D − T), so the
 * searches and the figures of convergence apply. Its order and its stability are not those of the block method.
 */
export function blockCorrector(method: BlockTableau): RungeKuttaTableau {
  const { B: _, D, exact, ...rest } = method;
  const { B: _texts, D: texts, ...restOfExact } = exact;
  const last = D.length - 1;
  return { ...rest, kind: 'rk', A: D, b: D[last], exact: { ...restOfExact, A: texts, b: texts[last] } };
}

/**
 * A block method with B = 0 as a corrector for implicit equations, which takes y' from D⁻¹(Yₙ₊₁ − A Yₙ). `rows` are
 * the components that D touches. The others, as the copies of a BDF, need no slope.
 */
export function slopeCorrector(method: BlockTableau, use: string): { rows: number[]; corrector: RungeKuttaTableau } {
  const { name, B, D, c } = method;
  const refuse = (fault: string): InputError =>
    new InputError(
      `${name} has ${fault}, but ${use} takes y' from D⁻¹(Yₙ₊₁ − A Yₙ). Use a method such as block-k3-order3-zero-b or BDF2.`,
    );
  if (B.flat().some((x) => x !== 0)) throw refuse('a B that is not zero');
  const rows = [...c.keys()].filter((i) => D[i].some((x, j) => x !== 0 || D[j][i] !== 0));
  const part = <Entry>(whole: { c: Entry[]; D: Entry[][] }) => ({
    c: rows.map((i) => whole.c[i]),
    D: rows.map((i) => rows.map((j) => whole.D[i][j])),
  });
  const isRegular = rows.length > 0 && inverse(part(method).D) && (!method.iteration || rows.length === c.length);
  if (!isRegular) throw refuse('a singular D');
  return {
    rows,
    corrector: blockCorrector({ ...method, ...part(method), exact: { ...method.exact, ...part(method.exact) } }),
  };
}

function singular({ name, A }: RungeKuttaTableau): InputError {
  const unused = A.findIndex((_, j) => A.every((row) => row[j] === 0));
  const cause =
    unused > 0 && A[0].some((x) => x !== 0)
      ? `Column ${unused + 1} of A is zero: no stage uses stage ${unused + 1}.`
      : 'Only the first stage may be explicit, and a node 0 must come first.';
  return new InputError(
    `${name}: the corrector matrix is singular, so no iteration matrix can stand in for it. ${cause}`,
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
