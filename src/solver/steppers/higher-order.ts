import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { apply, dot, transpose } from '../../numeric/matrix.js';
import { addCombination, addScaled, assign, largest, type Vectors, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { SolveOptions } from '../options.js';
import { Equation, fieldOf } from '../problem/equation.js';
import { initialValues } from '../problem/first-order-form.js';
import type { HigherOrderProblem } from '../problem/problem.js';
import { StepFailure } from '../solution.js';
import { CorrectorStages } from './corrector-stages.js';
import type { Stepper } from './stepper.js';

/** Stages that exceed their Taylor part, with its term of order ν, by this factor are a stray root of their equations. */
const STRAY = 100;

/**
 * An RK method on the first-order form of y⁽ᵛ⁾ = f, with the stages of the derivatives eliminated:
 * Y = Σ hʲAʲe y⁽ʲ⁾ + hᵛAᵛF, with j < ν. The systems then have the size of y, not ν times that.
 */
export function higherOrderStepper(
  method: RungeKuttaTableau,
  problem: HigherOrderProblem,
  space: Workspace,
  options: SolveOptions,
): Stepper {
  const values = initialValues(problem).map((part) => Float64Array.from(part));
  const [y, ...derivatives] = values;
  const order = values.length;
  /** Aʲe and bᵀAʲ. */
  const [taylor, weights] = [[method.c.map(() => 1)], [method.b]];
  for (let j = 1; j < order; j++) {
    taylor.push(apply(method.A, taylor[j - 1]));
    weights.push(apply(transpose(method.A), weights[j - 1]));
  }
  const equation = new Equation(space, y.length, fieldOf(problem));
  /** The Taylor parts of the stages. */
  const bases: Vectors = [];
  const corrector = new CorrectorStages({ ...method, equationOrder: order }, equation, options, {
    open({ first, stages }, h) {
      for (const [i, base] of stages.base.entries()) {
        bases[first + i] = base;
        assign(base, y);
        for (let j = 1; j < order; j++) addScaled(base, h ** j * taylor[j][first + i], values[j]);
      }
    },
  });

  function checkNear(t: number, h: number): void {
    const excess = largest(corrector.Y) / STRAY - largest(bases);
    if (excess <= 0) return;
    const F = vectors(bases.length, y.length);
    const times = method.c.map((c) => t + c * h);
    equation.evaluate(F, times, bases);
    if (excess > Math.abs(h) ** order * largest(F))
      throw new StepFailure('divergence', 'the stages strayed far from the Taylor polynomial of y');
  }

  return {
    y,
    dy: derivatives[0],
    derivatives,
    predictorCounts: corrector.predictorCounts,
    step(t, h) {
      equation.moveTo(t, y);
      corrector.solve(t, h, y);
      checkNear(t, h);
      for (const [k, value] of values.entries()) {
        for (let j = 1; k + j < order; j++) addScaled(value, h ** j * dot(method.b, taylor[j - 1]), values[k + j]);
        addCombination(value, h ** (order - k), weights[order - k - 1], corrector.F);
      }
    },
  };
}
