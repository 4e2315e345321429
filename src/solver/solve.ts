import type { Tableau } from '../methods/tableau.js';
import { maxAbs } from '../numeric/matrix.js';
import { availableCores } from '../platform/cores.js';
import { StageThreads } from './linear/threads.js';
import { assign } from './linear/vectors.js';
import { checkOptions, DEFAULT_STEPS, type SolveOptions } from './options.js';
import { checkProblem } from './problem/check-problem.js';
import { knownSolution, solutionSize } from './problem/exact-solution.js';
import type { Problem } from './problem/problem.js';
import type { ProblemInput } from './problem/problem-input.js';
import { formatTime } from './problem/user-function.js';
import { noWork, type Solution, SolveError, StepFailure, type StepPoint } from './solution.js';
import { chooseStepper } from './steppers/choose-stepper.js';
import type { State } from './steppers/stepper.js';

const pointOf = (t: number, { y, dy }: State): StepPoint => ({ t, y: [...y], ...(dy && { dy: [...dy] }) });

function accuracy(problem: Problem, { t, y }: StepPoint): Pick<Solution, 'error' | 'digits'> {
  const known = knownSolution(problem, t);
  const error = known ? maxAbs(y.map((x, i) => x - known[i])) : Number.NaN;
  return Number.isNaN(error) ? {} : { error, digits: -Math.log10(error) };
}

function checkBounded({ y, dy }: State, limit: number): void {
  const size = maxAbs(y);
  if (!Number.isFinite(size + (dy ? maxAbs(dy) : 0))) throw new StepFailure('divergence', 'the solution overflowed');
  if (size > limit)
    throw new StepFailure('divergence', `the solution diverged: |y| passed the limit ${limit.toExponential(1)}`);
}

/**
 * Integrates a problem from t0 to tEnd in equal steps. Throws an InputError if the method, the problem and the options
 * do not fit, and a SolveError, which holds the solution so far, if the integration breaks down.
 */
export function solve(method: Tableau, given: ProblemInput, options: SolveOptions = {}): Solution {
  const problem = checkProblem(given);
  checkOptions(options);
  const { t0, tEnd } = problem;
  const steps = options.steps ?? problem.steps ?? DEFAULT_STEPS;
  const h = (tEnd - t0) / steps;
  const timeAt = (n: number): number => (n === steps ? tEnd : t0 + n * h);
  const size = solutionSize(problem);
  const limit = options.limit ?? (size ? 1e6 * size : 1e50 * Math.max(1, maxAbs(problem.y0)));
  const space = { work: noWork(), threads: new StageThreads(options.threads ?? availableCores()) };
  const stepper = chooseStepper(method, problem, space, { ...options, steps });
  const good: State = { y: stepper.y.slice(), dy: stepper.dy?.slice() };
  const trajectory: StepPoint[] | undefined = options.trajectory ? [] : undefined;
  let done = 0;

  const accept = (): void => {
    assign(good.y, stepper.y);
    if (good.dy && stepper.dy) assign(good.dy, stepper.dy);
    trajectory?.push(pointOf(timeAt(done), good));
    options.onStep?.(timeAt(done), good.y, good.dy);
  };
  const solution = (): Solution => {
    const point = pointOf(timeAt(done), good);
    const { predictorCounts } = stepper;
    return {
      ...point,
      steps: done,
      ...(done > 0 && accuracy(problem, point)),
      work: space.work,
      threads: space.threads.count,
      ...(predictorCounts && { predictorCounts }),
      ...(trajectory && { trajectory }),
    };
  };

  try {
    for (accept(); done < steps; accept()) {
      stepper.step(timeAt(done), h, steps - done);
      checkBounded(stepper, limit);
      done++;
    }
    return solution();
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    const message = `Step ${done + 1} of ${steps}, from t = ${formatTime(timeAt(done))}: ${error.message}.`;
    throw new SolveError(error.reason, message, solution(), { cause: error.cause });
  } finally {
    space.threads.close();
  }
}
