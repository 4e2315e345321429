import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { maxAbs } from '../../numeric/matrix.js';
import { ImplicitDynamics } from '../adaptive/implicit-dynamics.js';
import { RungeKuttaStep } from '../adaptive/runge-kutta-step.js';
import { Point } from '../adaptive/stepper.js';
import { Tolerance } from '../adaptive/tolerance.js';
import { settingOf } from '../adaptive/trials.js';
import { assign } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import { refuseOptions, type SolveOptions } from '../options.js';
import { ImplicitEquation } from '../problem/implicit-equation.js';
import type { ImplicitProblem } from '../problem/problem.js';
import { isRetriable, StepFailure } from '../solution.js';
import type { Stepper } from './stepper.js';

/** The stages are iterated to this share of this tolerance, or to within the tolerance where rounding stops them. */
const [LEVEL, SHARE] = [1e-6, 1e-8];

/**
 * Equal steps on φ(t, y', y) = 0 by a method whose first stage is explicit, such as an ESDIRK or Lobatto IIIA. That
 * stage is y' at the end of the step before.
 */
export function explicitFirstStageStepper(
  method: RungeKuttaTableau,
  problem: ImplicitProblem,
  space: Workspace,
  options: SolveOptions,
): Stepper {
  const unused = [
    'iterations',
    'stageSolve',
    'stepValue',
    'eta',
    'extraFirstIterations',
    'preconditioner',
    'predictor',
    'start',
  ] as const;
  refuseOptions(options, unused, 'an explicit first stage on an implicit equation');
  const size = problem.y0.length;
  const [from, to] = [new Point(size, 1), new Point(size, 1)];
  from.y.set(problem.y0);
  from.slope.set(problem.dy0 ?? []);
  const tolerance = new Tolerance(new Float64Array(size).fill(LEVEL), new Float64Array(size), LEVEL);
  const dynamics = new ImplicitDynamics(new ImplicitEquation(space, problem), tolerance);
  const parts = settingOf(method, dynamics, { ...options, predictor: 'last-value' });
  const step = new RungeKuttaStep({ ...parts, tolerance, share: SHARE });

  function converges(h: number): boolean {
    try {
      return step.advance(from, h, to);
    } catch (error) {
      if (isRetriable(error)) return false;
      throw error;
    }
  }

  return {
    y: from.y,
    step(t, h) {
      from.t = t;
      tolerance.atol.fill(1e-3 * LEVEL * (maxAbs(from.y) || 1));
      if (!from.hasSlope) dynamics.complete(from, h);
      if (parts.source) dynamics.linearize(parts.source, t, from.y, from.slope, h);
      if (!converges(h) && !step.advance(from, h, to, true))
        throw new StepFailure('divergence', "Newton's method did not converge");
      assign(from.y, to.y);
      assign(from.slope, to.slope);
    },
  };
}
