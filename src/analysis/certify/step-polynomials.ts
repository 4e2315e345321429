import { Algebra } from '../../exact/algebra.js';
import { type RootArithmetic, surdArithmetic } from '../../exact/arithmetic.js';
import type { Budget } from '../../exact/budget.js';
import { parseSurd } from '../../exact/surd.js';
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
import type { StepCharacteristic } from './conditions.js';
import { StagePolynomials } from './stage-polynomials.js';
import { isRational, type Subject } from './subject.js';

const blockOf = <Value>(
  { method }: Subject,
  { A, c, b, d = b }: RungeKuttaCoefficients<Value>,
  zero: Value,
): ImplicitBlock<Value> => splitArray(A, c, b, d, explicitStages(method), zero);

const mapRow = <Value, Result>(
  { stages, y, slope, f }: StepRow<Value>,
  convert: (x: Value) => Result,
): StepRow<Result> => ({
  stages: stages.map(convert),
  y: convert(y),
  slope: convert(slope),
  f: convert(f),
});

/** A line of (2.4a) in the RKN paper, by way of M⁻¹. */
function solvedRow<Value>(algebra: Algebra<Value>, block: ImplicitBlock<Value>, row: number): StepRow<Value> {
  const { numbers, zero, one } = algebra;
  const k = block.M.length;
  const { determinant, adjugate } = algebra.resolvent(block.M);
  const [scaled] = algebra.product(
    [row === 0 ? block.b : block.d],
    adjugate.map((line) => line.map((p) => p[k - 1])),
  );
  const factor = numbers.divide(one, algebra.negative(determinant[k]));
  const stages = scaled.map((x) => numbers.multiply(x, factor));
  return {
    stages,
    y: numbers.subtract(row === 0 ? one : zero, algebra.total(stages)),
    slope: numbers.subtract(one, algebra.dot(stages, block.c)),
    f: numbers.subtract(row === 0 ? block.b0 : block.d0, algebra.dot(stages, block.a)),
  };
}

/** The step values from the stages alone. What is 0 by the structure of the method is set so, since intervals cannot tell. */
function stageRow<Value>(
  subject: Subject,
  numbers: RootArithmetic<Value>,
  block: ImplicitBlock<Value>,
  row: number,
  budget: Budget,
): StepRow<Value> {
  const algebra = new Algebra(numbers);
  const { zero, one } = algebra;
  const { method, exact, twin } = subject;
  if (row === 0 && subject.stifflyAccurate) {
    return { stages: block.c.map((_, i) => (i === block.c.length - 1 ? one : zero)), y: zero, slope: zero, f: zero };
  }
  if (isRational(subject)) return mapRow(exactStepRows(method)[row], (x) => numbers.of(x));
  if (exact) {
    const surds = new Algebra(surdArithmetic(budget));
    return mapRow(solvedRow(surds, blockOf(subject, exact, surds.zero), row), (x) => numbers.ofSurd(x));
  }
  const solved = solvedRow(algebra, block, row);
  if (!twin) return solved;
  // These do not depend on the basis of the stage vectors, but for y where it takes in an explicit stage.
  const { y, slope, f } = mapRow(exactStepRows(twin)[row], (x) => numbers.of(x));
  return { stages: solved.stages, y: explicitStages(method) ? solved.y : y, slope, f };
}

/** An iterated method after this many iterations, with a way to read the entries of its iteration. */
interface Iterating<Value> {
  method: IteratedTableau;
  iterations: number;
  entry?(text: string): Value;
}

function iteratedStages<Value>(
  numbers: RootArithmetic<Value>,
  block: ImplicitBlock<Value>,
  known: Value[][][],
  { method, iterations, entry = (text) => numbers.ofSurd(parseSurd(text)) }: Iterating<Value>,
): StagePolynomials<Value> {
  const algebra = new Algebra(numbers);
  const { zero, one } = algebra;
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
  const stages = new StagePolynomials(algebra, block.M, start.slice(0, known.length));
  if (solvesWith !== 'none') stages.solve(P);
  for (const { T, omega } of sweepsOf(schedule, iterations, '1')) {
    stages.iterate(T, numbers.ofSurd(parseSurd(omega)), known);
  }
  return stages;
}

/** The step of a corrector that is solved exactly or, with `iterating`, of the iterated method. */
export function stepCharacteristic<Value>(
  subject: Subject,
  numbers: RootArithmetic<Value>,
  array: RungeKuttaCoefficients<Value>,
  budget: Budget,
  iterating?: Iterating<Value>,
): StepCharacteristic<Value> {
  const algebra = new Algebra(numbers);
  const { zero, one } = algebra;
  const block = blockOf(subject, array, zero);
  const rows = subject.method.kind === 'rk' ? [0] : [0, 1];
  const known = [block.a.map((x) => [one, x]), block.c.map((x) => [x])].slice(0, rows.length);
  const stages = iterating
    ? iteratedStages(numbers, block, known, iterating)
    : new StagePolynomials(algebra, block.M, known);
  if (!iterating) stages.solve(block.M);
  const fromStages = (row: number): boolean =>
    iterating
      ? iterating.method.iteration.stepValue !== 'quadrature'
      : row === 0 && subject.stifflyAccurate && block.M.length > 0;
  const numerators = rows.map((row) => {
    if (fromStages(row)) {
      const { stages: weights, y, slope, f } = stageRow(subject, numbers, block, row, budget);
      return stages.combined(
        weights.map((x) => [x]),
        [[y, f], [slope]],
      );
    }
    const constant = row === 0 ? [one, block.b0] : [zero, block.d0];
    return stages.combined(
      (row === 0 ? block.b : block.d).map((x) => [zero, x]),
      [constant, [one]],
    );
  });
  const { denominator: Q, factors, isRegular } = stages;
  if (rows.length === 1) return { characteristic: [Q, numerators[0][0]], factors, isRegular };
  const [[m11, m12], [m21, m22]] = numerators;
  const determinant = algebra.combination([m11, m22], [algebra.negated(m12), m21]);
  return {
    characteristic: [algebra.times(Q, Q), algebra.combination([m11, Q], [m22, Q]), determinant],
    factors,
    isRegular,
  };
}
