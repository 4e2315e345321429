import { InputError } from '../../base/errors.js';
import { explicitStages, inverseOfBlock } from '../../methods/implicit-block.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { maxAbs } from '../../numeric/matrix.js';
import { assign, largest } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import { Contraction } from '../nonlinear/confirmation.js';
import { Convergence, HASTY, NEWTON, PATIENT, type Patience, RENEWALS } from '../nonlinear/convergence.js';
import { fixedIterations, refuseOptions, type SolveOptions } from '../options.js';
import { preparedRows } from '../prepared.js';
import type { FirstOrderProblem, ImplicitProblem } from '../problem/problem.js';
import { isRetriable } from '../solution.js';
import { type ImplicitCorrector, ImplicitStep } from './implicit-step.js';
import { hasInvertibleBlock, type Plan, planIteration } from './iteration-plan.js';
import { Splitting } from './splitting.js';
import type { Stepper } from './stepper.js';

function implicitCorrector(method: RungeKuttaTableau, plan: Plan, use: string): ImplicitCorrector {
  if (explicitStages(method) || !hasInvertibleBlock(method)) {
    throw new InputError(
      `${method.name} has a singular matrix A, but ${use} takes y' from A⁻¹. Use a method such as radau-iia:3.`,
    );
  }
  if (!['I', 'last-value'].includes(plan.predictor) || plan.preconditioner || plan.stepValue !== 'stages') {
    throw new InputError(
      `For ${use}, the predictor must be last-value, the step value must be stages, and there is no preconditioner.`,
    );
  }
  return { A: method.A, c: method.c, inverse: inverseOfBlock(method), alpha: preparedRows(method)[0].stages };
}

/**
 * The three nested iterations of the waveform paper: q sweeps over a window of steps, m Newton iterations in each, and
 * r inner iterations with T. Without a splitting, one sweep over one step is the corrector applied to φ(t, y', y) = 0.
 */
export function waveformStepper(
  method: RungeKuttaTableau,
  problem: FirstOrderProblem | ImplicitProblem,
  space: Workspace,
  options: SolveOptions,
): Stepper {
  const { waveform } = options;
  const use = waveform ? 'waveform relaxation' : 'an implicit equation';
  refuseOptions(options, ['stageSolve', 'eta', 'extraFirstIterations'], use);
  const iterations = fixedIterations(options, use) ?? (waveform ? 1 : undefined);
  const sweeps = waveform ? waveform.sweeps : 1;
  const plan = planIteration(method, {
    ...options,
    stepValue: options.stepValue ?? method.iteration?.stepValue ?? 'stages',
  });
  const corrector = implicitCorrector(method, plan, use);
  const splitting = new Splitting(space, problem, waveform);
  const mayFallBack = !method.iteration && !options.scheme;
  const y = Float64Array.from(problem.y0);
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
      for (const stage of step.Y) assign(stage, y);
      if (mayFallBack) converge(step, "Newton's method", NEWTON, (j) => step.iterateProperly(j));
      else
        converge(step, 'the iteration on the stages', PATIENT, (j) => {
          if (j < RENEWALS) step.renew();
          step.iterate(j);
        });
    }
  }

  /** The first sweep also sets each step's predictor and Jacobians, from the step before in that same sweep. */
  function sweep(t: number, h: number, isFirst: boolean): void {
    for (let n = 0; n < computed; n++) {
      const [step, from] = [window[n], window[n - 1] ?? { y, dy }];
      if (isFirst) step.predict(t + n * h, h, from.y, from.dy);
      step.begin(from.y);
      solveStages(step);
      step.finish();
    }
  }

  function relax(t: number, h: number): void {
    while (window.length < computed)
      window.push(new ImplicitStep(corrector, plan, splitting, waveform?.innerIterations ?? 1));
    const steps = window.slice(0, computed);
    const corrections = steps.flatMap((step) => step.oldY);
    const values = [y, ...steps.flatMap((step) => step.Y)];
    if (sweeps !== undefined) {
      for (let k = 0; k < sweeps; k++) {
        sweep(t, h, k === 0);
        if (sweeps > 1) contraction.record(k, sweeps, corrections, steps[0].residualSize(), values);
      }
      return;
    }
    const confirmations = steps.map((step) => step.confirm('sweeps'));
    const watch = new Convergence('waveform relaxation', PATIENT, { corrections, values, confirmations });
    sweep(t, h, true);
    while (!watch.reached(largest(window[computed - 1].Y) + maxAbs(y))) sweep(t, h, false);
  }

  return {
    y,
    step(t, h, remaining) {
      if (handedOut === computed) {
        [handedOut, computed] = [0, Math.min(waveform?.window ?? 1, remaining)];
        relax(t, h);
      }
      const step = window[handedOut++];
      assign(y, step.y);
      assign(dy, step.dy);
    },
  };
}
