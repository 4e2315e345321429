import { InputError } from '../../base/errors.js';
import { explicitStages, inverseOfBlock } from '../../methods/implicit-block.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { maxAbs } from '../../numeric/matrix.js';
import { assign, assignAll, largest, type Vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import { Contraction } from '../nonlinear/contraction.js';
import { Convergence, HASTY, NEWTON, PATIENT, type Patience, RENEWALS } from '../nonlinear/convergence.js';
import { fixedIterations, refuseOptions, type SolveOptions } from '../options.js';
import { preparedRows } from '../prepared.js';
import type { FirstOrderProblem, ImplicitProblem } from '../problem/problem.js';
import { isRetriable } from '../solution.js';
import { type ImplicitCorrector, ImplicitStep } from './implicit-step.js';
import { hasInvertibleBlock, type Plan, planIteration } from './iteration-plan.js';
import { Turns } from './side-by-side.js';
import { Splitting } from './splitting.js';
import type { Stepper } from './stepper.js';

type Relaxable = FirstOrderProblem | ImplicitProblem;

export const useOf = ({ waveform }: SolveOptions): string =>
  waveform ? 'waveform relaxation' : 'an implicit equation';

/** The iteration on a corrector whose slopes come from A⁻¹. */
export function implicitPlan(method: RungeKuttaTableau, options: SolveOptions): Plan {
  const use = useOf(options);
  refuseOptions(options, ['stageSolve', 'eta', 'extraFirstIterations'], use);
  const stepValue = options.stepValue ?? method.iteration?.stepValue ?? 'stages';
  const plan = planIteration(method, { ...options, stepValue });
  if (!['I', 'last-value'].includes(plan.predictor) || plan.preconditioner || stepValue !== 'stages') {
    throw new InputError(
      `For ${use}, the predictor must be last-value, the step value must be stages, and there is no preconditioner.`,
    );
  }
  return plan;
}

/** A Runge–Kutta method on an implicit equation, or under waveform relaxation. */
export function waveformStepper(
  method: RungeKuttaTableau,
  problem: Relaxable,
  space: Workspace,
  options: SolveOptions,
): Stepper {
  if (explicitStages(method) || !hasInvertibleBlock(method)) {
    throw new InputError(
      `${method.name} has a singular matrix A, but ${useOf(options)} takes y' from A⁻¹. Use a method such as radau-iia:3.`,
    );
  }
  const { A, c } = method;
  const carried = {
    E: c.map(() => [1]),
    W: [[1]],
    V: [preparedRows(method)[0].stages],
    output: 0,
    origins: c.map(() => 0),
  };
  const corrector = { A, c, inverse: inverseOfBlock(method), ...carried };
  return relaxation(corrector, implicitPlan(method, options), problem, space, options);
}

/**
 * The three nested iterations of the waveform paper: q sweeps over a window of steps, m Newton iterations in each, and
 * r inner iterations with T. Without a splitting, one sweep over one step is the corrector applied to φ(t, y', y) = 0.
 */
export function relaxation(
  corrector: ImplicitCorrector,
  plan: Plan,
  problem: Relaxable,
  space: Workspace,
  options: SolveOptions,
): Stepper & { U: Vectors } {
  const { waveform } = options;
  const iterations = fixedIterations(options, useOf(options)) ?? (waveform ? 1 : undefined);
  const sweeps = waveform ? waveform.sweeps : 1;
  const splitting = new Splitting(space, problem, waveform);
  const mayFallBack = plan.type === 'simplified-newton' && !options.scheme;
  const U = corrector.W.map(() => Float64Array.from(problem.y0));
  const y = U[corrector.output];
  const dy = Float64Array.from((problem.kind === 'implicit' && problem.dy0) || y.map(() => 0));
  const window: ImplicitStep[] = [];
  const contraction = new Contraction(space);
  let [handedOut, computed] = [0, 0];

  function converge(step: ImplicitStep, what: string, patience: Patience, iterate: (j: number) => void): void {
    const watch = new Convergence(what, patience, {
      corrections: step.correction,
      values: [y, ...step.Y],
      confirmations: [step.confirm('newton')],
    });
    let j = 0;
    do iterate(j++);
    while (!watch.reached(largest(step.Y) + maxAbs(y)));
  }

  function solveStages(step: ImplicitStep): void {
    if (iterations !== undefined) {
      step.iterateFixed(iterations);
      return;
    }
    try {
      converge(step, 'the iteration on the stages', mayFallBack ? HASTY : PATIENT, (j) => step.iterate(j));
    } catch (error) {
      if (!isRetriable(error)) throw error;
      step.restart();
      if (mayFallBack) converge(step, "Newton's method", NEWTON, (j) => step.iterateProperly(j));
      else
        converge(step, 'the iteration on the stages', PATIENT, (j) => {
          if (j < RENEWALS) step.renew();
          step.iterate(j);
        });
    }
  }

  /**
   * Sweep k, counted from 0. The first also sets each step's predictor and Jacobians, from the step before in that same
   * sweep. Step n needs only step n − 1 of this sweep and step n of the last, so all with one k + n take one turn.
   */
  function sweep(t: number, h: number, count: number, k: number, turns: Turns): void {
    for (let n = 0; n < count; n++) {
      const [step, from] = [window[n], window[n - 1] ?? { U, dy }];
      turns.run(k + n, () => {
        if (k === 0) step.predict(t + n * h, h, from.U, from.dy);
        step.begin();
        solveStages(step);
        step.finish();
      });
    }
  }

  function relax(t: number, h: number, count: number): void {
    const turns = new Turns(space.work);
    while (window.length < count)
      window.push(new ImplicitStep(corrector, plan, splitting, waveform?.innerIterations ?? 1));
    const steps = window.slice(0, count);
    const corrections = steps.flatMap((step) => step.oldY);
    const values = [y, ...steps.flatMap((step) => step.Y)];
    if (sweeps !== undefined) {
      for (let k = 0; k < sweeps; k++) {
        sweep(t, h, count, k, turns);
        contraction.before(k, sweeps, steps[0].rightSide);
        contraction.after(k, sweeps, corrections, values);
      }
      return;
    }
    const confirmations = steps.map((step) => step.confirm('sweeps'));
    const watch = new Convergence('waveform relaxation', PATIENT, { corrections, values, confirmations });
    let k = 0;
    do sweep(t, h, count, k++, turns);
    while (!watch.reached(largest(window[count - 1].Y) + maxAbs(y)));
  }

  return {
    y,
    U,
    step(t, h, remaining) {
      if (handedOut === computed) {
        const count = Math.min(waveform?.window ?? 1, remaining);
        relax(t, h, count);
        [handedOut, computed] = [0, count];
      }
      const step = window[handedOut++];
      assignAll(U, step.U);
      assign(dy, step.dy);
    },
  };
}
