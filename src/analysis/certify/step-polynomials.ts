import type { Algebra } from '../../exact/algebra.js';
import { parseRational } from '../../exact/rational.js';
import {
  exactStepRows,
  explicitStages,
  type ImplicitBlock,
  type StepRow,
  splitArray,
} from '../../methods/implicit-block.js';
import { ruleOf } from '../../methods/predictors.js';
import { mapMatrices, matrixAt, sweepsOf } from '../../methods/sweeps.js';
import { type IteratedTableau, predictorOf, type RungeKuttaCoefficients } from '../../methods/tableau.js';
import { isRational, type Subject } from './subject.js';

/** One step on y^(ν) = λy as rational functions of z = h^ν λ: R(z), or the 2 × 2 matrix M(z). */
export interface StepPolynomials<Value> {
  numerators: Value[][][];
  denominator: Value[];
  /** The distinct factors of the denominator. */
  factors: Value[][];
}

/** The stages for yₙ = 1 and, for y'' = f, for h y'ₙ = 1, as polynomials over one denominator. */
class StagePolynomials<Value> {
  private readonly algebra: Algebra<Value>;
  private readonly block: ImplicitBlock<Value>;
  private readonly resolvents = new Map<Value[][], ReturnType<Algebra<Value>['resolvent']>>();
  private denominator: Value[];
  columns: Value[][][];

  constructor(algebra: Algebra<Value>, block: ImplicitBlock<Value>, columns: Value[][][]) {
    this.algebra = algebra;
    this.block = block;
    this.columns = columns;
    this.denominator = [algebra.one];
  }

  /** Y ← (I − zT)⁻¹Y. */
  solve(T: Value[][]): void {
    const { algebra } = this;
    const resolvent = this.resolvents.get(T) ?? algebra.resolvent(T);
    this.resolvents.set(T, resolvent);
    this.columns = this.columns.map((Y) => resolvent.adjugate.map((row) => this.weighted(row, Y)));
    this.denominator = algebra.times(this.denominator, resolvent.determinant);
  }

  /** (I − zT)(Y' − Y) = −ω((I − zM)Y − known). */
  iterate(T: Value[][], omega: Value, known: Value[][][]): void {
    const { algebra, denominator } = this;
    const { numbers, zero, one } = algebra;
    const rest = this.block.M.map((row, i) =>
      row.map((x, j) => [
        i === j ? numbers.subtract(one, omega) : zero,
        numbers.subtract(numbers.multiply(omega, x), T[i][j]),
      ]),
    );
    this.columns = this.columns.map((Y, column) =>
      rest.map((row, i) => this.weighted([...row, algebra.times([omega], known[column][i])], [...Y, denominator])),
    );
    this.solve(T);
  }

  /** Each row is `constants[column]` plus Σ `weights[i]` Yᵢ, with polynomials for both. */
  step(rows: { weights: Value[][]; constants: Value[][] }[]): StepPolynomials<Value> {
    const { denominator } = this;
    const numerators = rows.map(({ weights, constants }) =>
      this.columns.map((Y, column) => this.weighted([...weights, constants[column]], [...Y, denominator])),
    );
    return { numerators, denominator, factors: [...this.resolvents.values()].map(({ determinant }) => determinant) };
  }

  private weighted(weights: Value[][], polynomials: Value[][]): Value[] {
    return this.algebra.combination(...weights.map((p, i): [Value[], Value[]] => [p, polynomials[i]]));
  }
}

/** The step values from the stages alone. What is 0 by the structure of the method is set so, since intervals cannot tell. */
function stageRow<Value>(subject: Subject, algebra: Algebra<Value>, block: ImplicitBlock<Value>, row: number) {
  const { numbers, zero, one } = algebra;
  const k = block.M.length;
  if (row === 0 && subject.stifflyAccurate) {
    return { stages: block.c.map((_, i) => (i === k - 1 ? one : zero)), y: zero, slope: zero, f: zero };
  }
  if (isRational(subject)) {
    const { stages, ...rest } = exactStepRows(subject.method)[row];
    const [y, slope, f] = [rest.y, rest.slope, rest.f].map((x) => numbers.of(x));
    return { stages: stages.map((x) => numbers.of(x)), y, slope, f };
  }
  const { determinant, adjugate } = algebra.resolvent(block.M);
  const inverse = adjugate.map((line) => line.map((p) => numbers.divide(p[k - 1], algebra.negative(determinant[k]))));
  const [stages] = algebra.product([row === 0 ? block.b : block.d], inverse);
  const { rule } = subject;
  return {
    stages,
    y: numbers.subtract(row === 0 ? one : zero, algebra.total(stages)),
    slope: rule?.right && !rule.left ? zero : numbers.subtract(one, algebra.dot(stages, block.c)),
    f: rule ? zero : numbers.subtract(row === 0 ? block.b0 : block.d0, algebra.dot(stages, block.a)),
  } satisfies StepRow<Value>;
}

/** An iterated method after this many iterations, with a way to read the entries of its iteration. */
interface Iterating<Value> {
  method: IteratedTableau;
  iterations: number;
  entry?(text: string): Value;
}

function iteratedStages<Value>(
  algebra: Algebra<Value>,
  block: ImplicitBlock<Value>,
  known: Value[][][],
  { method, iterations, entry = (text) => algebra.numbers.of(parseRational(text)) }: Iterating<Value>,
): StagePolynomials<Value> {
  const { numbers, zero, one } = algebra;
  const schedule = mapMatrices(method.exact.iteration, (X) => X.map((row) => row.map(entry)));
  const { usesSlope, solvesWith, explicitTerm } = ruleOf(predictorOf(method));
  const gamma = block.c.map((x) =>
    method.kind === 'rk' ? x : numbers.divide(numbers.multiply(x, x), algebra.integer(2)),
  );
  const P = solvesWith === 'T' ? matrixAt(schedule, 0) : gamma.map((x, i) => gamma.map((_, j) => (i === j ? x : zero)));
  const start = [
    gamma.map((x, i) => (explicitTerm ? [one, numbers.subtract(x, algebra.total(P[i]))] : [one])),
    block.c.map((x) => (usesSlope ? [x] : [])),
  ];
  const stages = new StagePolynomials(algebra, block, start.slice(0, known.length));
  if (solvesWith !== 'none') stages.solve(P);
  for (const { T, omega } of sweepsOf(schedule, iterations, '1')) {
    stages.iterate(T, numbers.of(parseRational(omega)), known);
  }
  return stages;
}

/** The step of a corrector that is solved exactly or, with `iterating`, of the iterated method. */
export function stepPolynomials<Value>(
  subject: Subject,
  algebra: Algebra<Value>,
  { A, c, b, d = b }: RungeKuttaCoefficients<Value>,
  iterating?: Iterating<Value>,
): StepPolynomials<Value> {
  const { zero, one } = algebra;
  const block = splitArray(A, c, b, d, explicitStages(subject.method), zero);
  const rows = subject.method.kind === 'rk' ? [0] : [0, 1];
  const known = [block.a.map((x) => [one, x]), block.c.map((x) => [x])].slice(0, rows.length);
  const stages = iterating
    ? iteratedStages(algebra, block, known, iterating)
    : new StagePolynomials(algebra, block, known);
  if (!iterating) stages.solve(block.M);
  const fromStages = (row: number): boolean =>
    iterating
      ? iterating.method.iteration.stepValue !== 'quadrature'
      : row === 0 && subject.stifflyAccurate && block.M.length > 0;
  return stages.step(
    rows.map((row) => {
      if (fromStages(row)) {
        const { stages: weights, y, slope, f } = stageRow(subject, algebra, block, row);
        return { weights: weights.map((x) => [x]), constants: [[y, f], [slope]] };
      }
      const constant = row === 0 ? [one, block.b0] : [zero, block.d0];
      return { weights: (row === 0 ? block.b : block.d).map((x) => [zero, x]), constants: [constant, [one]] };
    }),
  );
}

/** [Q, P] with R = P/Q, or [Q², Q² trace M, Q² det M]: the characteristic polynomial, highest power of ζ first. */
export function characteristicOf<Value>(algebra: Algebra<Value>, step: StepPolynomials<Value>): Value[][] {
  const { numerators, denominator: Q } = step;
  if (numerators.length === 1) return [Q, numerators[0][0]];
  const [[m11, m12], [m21, m22]] = numerators;
  const determinant = algebra.combination([m11, m22], [algebra.negated(m12), m21]);
  return [algebra.times(Q, Q), algebra.combination([m11, Q], [m22, Q]), determinant];
}
