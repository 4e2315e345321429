import { InputError } from '../../base/errors.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { addCombination, assign, assignAll, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import { refuseOptions, type SolveOptions } from '../options.js';
import { preparedOrder } from '../prepared.js';
import { Equation, fieldOf } from '../problem/equation.js';
import { exactAt } from '../problem/exact-solution.js';
import type { FirstOrderProblem } from '../problem/problem.js';
import { CorrectorStages, type Frame, startFrom } from './corrector-stages.js';
import { Turns } from './side-by-side.js';
import type { Stepper } from './stepper.js';

const isAmong = (points: number[], x: number): boolean => points.some((point) => Math.abs(point - x) < 1e-6);

const lagrangeWeights = (nodes: number[], x: number): number[] =>
  nodes.map((own, j) =>
    nodes.reduce((weight, other, i) => (i === j ? weight : (weight * (x - other)) / (own - other)), 1),
  );

/** 1 and the 1 + cⱼ, at which the step of length h needs its stages; then more from 2 on, up to the corrector's order. */
function defaultPoints(method: RungeKuttaTableau): number[] {
  const { order } = preparedOrder(method);
  const further = Array.from({ length: order }, (_, i) => 2 + i / (method.c.length + 1));
  const points = [1];
  for (const x of [...method.c.map((c) => 1 + c), ...further]) {
    if (points.length < order && x > 0 && !isAmong(points, x)) points.push(x);
  }
  return points;
}

/**
 * The block predictor of the preconditioning paper's section 2. The step from yₙ is made with the lengths aᵢh side by
 * side, and the polynomial through the results predicts all stages of the next step. a₁ = 1 gives yₙ₊₁.
 */
export function blockPredictorStepper(
  method: RungeKuttaTableau,
  problem: FirstOrderProblem,
  space: Workspace,
  options: SolveOptions,
): Stepper {
  refuseOptions(options, ['extraFirstIterations'], 'the block predictor, which starts from a whole block');
  const points = options.blockPoints ? Array.from(options.blockPoints) : defaultPoints(method);
  if (points[0] !== 1 || points.some((x, i) => !(x > 0) || isAmong(points.slice(0, i), x))) {
    throw new InputError(`The block points must be positive and distinct, and begin with 1; not ${points}.`);
  }
  // The predicted stages alone would continue the last block without ever calling f.
  if (options.iterations === 0 && options.stepValue === 'stages') {
    throw new InputError('Without an iteration, the step value must be quadrature. Leave stepValue out.');
  }
  const iterated: SolveOptions = options.iterations === 0 ? { ...options, stepValue: 'quadrature' } : options;
  const y = Float64Array.from(problem.y0);
  const equation = new Equation(space, y.length, fieldOf(problem));
  const [block, next] = [vectors(points.length, y.length), vectors(points.length, y.length)];
  const open: Frame['open'] = (group) => startFrom(y, group);
  const correctors = points.map((length) => {
    const weights = method.c.map((c) => lagrangeWeights(points, 1 + length * c));
    const guess: Frame['guess'] = (out, stage) => {
      out.fill(0);
      addCombination(out, 1, weights[stage], block);
    };
    return new CorrectorStages(method, equation, iterated, { open, guess });
  });
  let hasBlock = false;

  function advance(out: Float64Array, corrector: CorrectorStages, t: number, length: number, turns: Turns): void {
    assign(out, y);
    if (length === 0) return;
    turns.run(0, () => corrector.solve(t, length, y));
    addCombination(out, length, method.b, corrector.F);
  }

  /** y(t0 + (a − 1)h), from the known solution or else from the corrector, solved. */
  function begin(t0: number, h: number): void {
    const starter = new CorrectorStages({ ...method, iteration: undefined }, equation, {}, { open });
    const turns = new Turns(space.work);
    for (const [i, x] of points.entries()) {
      if (problem.exact && options.start !== 'computed') assign(block[i], exactAt(problem, t0 + (x - 1) * h));
      else advance(block[i], starter, t0, (x - 1) * h, turns);
    }
    hasBlock = true;
  }

  return {
    y,
    step(t, h) {
      equation.moveTo(t, y);
      if (!hasBlock) begin(t, h);
      const turns = new Turns(space.work);
      for (const [i, x] of points.entries()) advance(next[i], correctors[i], t, x * h, turns);
      assignAll(block, next);
      assign(y, block[0]);
    },
  };
}
