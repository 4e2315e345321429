import { explicitStages } from '../methods/implicit-block.js';
import type { Tableau } from '../methods/tableau.js';
import { needsEqualSteps } from './adaptive/choose.js';
import { assign } from './linear/vectors.js';
import type { Workspace } from './linear/workspace.js';
import { DEFAULT_STEPS, type SolveOptions } from './options.js';
import { BetweenSteps } from './output/between-steps.js';
import type { SolutionRecord } from './output/record.js';
import type { Problem } from './problem/problem.js';
import { formatTime } from './problem/user-function.js';
import { type Driver, jacobianRemedy } from './solution.js';
import { chooseStepper } from './steppers/choose-stepper.js';
import { explicitFirstStageStepper } from './steppers/explicit-first-stage.js';

/** Interpolation that errs by more than this share of the solution is warned of. */
const ROUGH = 1e-3;

export function equalSteps(
  method: Tableau,
  problem: Problem,
  options: SolveOptions,
  space: Workspace,
  record: SolutionRecord,
): Driver {
  const { t0, tEnd } = problem;
  const steps = options.steps ?? problem.steps ?? DEFAULT_STEPS;
  const h = (tEnd - t0) / steps;
  const stepper =
    problem.kind === 'implicit' && method.kind === 'rk' && explicitStages(method) && !options.waveform
      ? explicitFirstStageStepper(method, problem, space, options)
      : chooseStepper(method, problem, space, { ...options, steps });
  const state = record.state.slice();
  const parts = record.partsOf(state);
  const between = options.times && !stepper.at ? new BetweenSteps(record) : undefined;
  const uncontracted = { count: 0, first: 0 };

  function take(n: number): void {
    const { t } = record;
    try {
      stepper.step(t, h, steps - n);
    } finally {
      if (space.isUncontracted && uncontracted.count++ === 0) uncontracted.first = t;
      space.isUncontracted = false;
    }
    assign(parts[0], stepper.y);
    for (let k = 1; k < parts.length; k++)
      assign(parts[k], stepper.derivatives?.[k - 1] ?? (stepper.dy as Float64Array));
    record.add(n + 1 === steps ? tEnd : t0 + (n + 1) * h, state);
    between?.add();
    for (let time = record.nextTime(record.t); stepper.at && time !== undefined; time = record.nextTime(record.t)) {
      if (time === record.t) state.set(record.state);
      else stepper.at(time, state);
      record.addOutput(state);
    }
  }

  function warn(): void {
    if (uncontracted.count > 0) {
      space.warn?.(
        `the iterations did not contract in ${uncontracted.count} of the steps, first from t = ${formatTime(uncontracted.first)}, ` +
          'so the result may be far off. Take more steps, leave the number of iterations open, or give a tolerance (rtol).',
      );
    }
    if (between && between.roughness > ROUGH) {
      space.warn?.(
        'the steps are too long to interpolate well at the requested times. Take more steps, or give a tolerance (rtol).',
      );
    }
  }

  return {
    run() {
      record.begin();
      between?.add();
      try {
        for (let n = 0; n < steps; n++) take(n);
      } finally {
        between?.finish();
        warn();
      }
    },
    counts: () => (stepper.predictorCounts ? { predictorCounts: stepper.predictorCounts } : {}),
    explain({ reason, message }) {
      const canAdapt = !needsEqualSteps(method, problem, options);
      const remedy = ` Take more steps${canAdapt ? ', or give a tolerance (rtol) in place of them' : ''}.${jacobianRemedy(problem)}`;
      return `Step ${record.steps + 1} of ${steps}, from t = ${formatTime(record.t)}: ${message}.${reason === 'exception' ? '' : remedy}`;
    },
  };
}
