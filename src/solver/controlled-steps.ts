import type { RungeKuttaTableau } from '../methods/tableau.js';
import { maxAbs } from '../numeric/matrix.js';
import { chooseAdaptive } from './adaptive/choose.js';
import { type Course, March } from './adaptive/march.js';
import type { AdaptiveStepper } from './adaptive/stepper.js';
import { toleranceOf } from './adaptive/tolerance.js';
import type { Workspace } from './linear/workspace.js';
import { DEFAULT_MAX_STEPS, type SolveOptions } from './options.js';
import { inOrder, type SolutionRecord } from './output/record.js';
import type { Problem } from './problem/problem.js';
import { formatTime } from './problem/user-function.js';
import { type Driver, jacobianRemedy, type StepFailure } from './solution.js';

/** An interpolant whose last terms exceed this many tolerances is not trusted. */
const TRUSTED = 2;
/** A solution that has grown by this factor when its steps vanish is taken to blow up. */
const BLOWN_UP = 1e3;

export function controlledSteps(
  method: RungeKuttaTableau,
  problem: Problem,
  options: SolveOptions,
  shared: Workspace,
  record: SolutionRecord,
): Driver {
  const { t0, tEnd } = problem;
  const { firstStep, maxStep, maxSteps = DEFAULT_MAX_STEPS } = options;
  const start = record.state.slice();
  const tolerance = toleranceOf(problem, options, start);
  const space = { ...shared, isAdaptive: true };
  const build = (): AdaptiveStepper => chooseAdaptive(method, problem, { space, state: start, tolerance, options });
  const stops = inOrder([...new Set([...(problem.stops ?? []), ...Array.from(options.stops ?? [])])], problem);
  const course: Course = { t0, tEnd, stops, firstStep, maxStep, maxSteps };
  const stepper = build();
  const value = start.slice();
  let side: AdaptiveStepper | undefined;

  /**
   * Where the interpolant is too rough, as over the long steps that stiffness or a high order allows, a second stepper
   * integrates to the requested times. The steps of the run do not depend on those times.
   */
  function emit(t: number): void {
    const interpolant = stepper.interpolant();
    let from = record.t;
    value.set(record.state);
    for (let time = record.nextTime(t); time !== undefined; time = record.nextTime(t)) {
      if (time === t) value.set(stepper.state);
      else if (interpolant.error <= TRUSTED || stepper.isInterpolantControlled) interpolant.at(time, value);
      else if (time !== from) {
        side ??= build();
        side.state.set(value);
        new March(side, {
          t0: from,
          tEnd: time,
          stops: stops.includes(from) ? [from] : [],
          firstStep: Math.abs(time - from),
          maxSteps,
        }).run();
        value.set(side.state);
        from = time;
      }
      record.addOutput(value);
    }
  }

  const march = new March(stepper, course, (t) => {
    if (record.nextTime(t) !== undefined) emit(t);
    record.add(t, stepper.state);
  });

  /** The algebraic components of y0 follow from the others. */
  function makeConsistent(): void {
    stepper.restart(t0, tEnd - t0);
    const change = stepper.state.map((x, i) => x - start[i]);
    if (!(tolerance.measure(change, start, stepper.state) > 10)) return;
    space.warn?.(
      `y0 does not satisfy the algebraic equations. It was moved by ${maxAbs(change).toExponential(1)} so that it does.`,
    );
    record.state.set(stepper.state);
  }

  function remedy({ reason }: StepFailure): string {
    const size = maxAbs(record.state);
    if (reason === 'exception') return '';
    if (reason === 'too-many-steps') {
      if (march.failed > 0.1 * maxSteps) {
        return ` The iteration failed in ${march.failed} of them: the equation may jump back and forth, or T may not suit stiff components.${jacobianRemedy(problem)}`;
      }
      const other = stepper.isExplicit
        ? 'an implicit method such as radau-iia:3, if the problem is stiff'
        : 'a stiffly accurate method of higher order';
      return ` Raise maxSteps (--max-steps), loosen the tolerance, or use ${other}.`;
    }
    if (size > BLOWN_UP * Math.max(maxAbs(start), 1))
      return ` The solution has reached ${size.toExponential(1)} and seems to blow up there.`;
    if (reason === 'not-finite') return ' Check that the solution stays where the equation is defined.';
    const cause =
      problem.kind === 'implicit'
        ? 'Check that the equation has index 1 and that y0 nearly satisfies it'
        : 'The solution may be singular there';
    return ` ${cause}. If the equation jumps at that time, list it in stops (--stops).${jacobianRemedy(problem)}`;
  }

  return {
    run() {
      try {
        if (problem.kind === 'implicit' && stops[0] !== t0) makeConsistent();
      } finally {
        record.begin();
      }
      march.run();
    },
    counts: () => ({ rejectedSteps: march.rejected, failedSteps: march.failed }),
    explain: (failure) =>
      `Step ${record.steps + 1}, from t = ${formatTime(record.t)}: ${failure.message}.${remedy(failure)}`,
  };
}
