import { InputError, RunError } from '../base/errors.js';
import { formatJson } from '../base/json.js';
import { isSameCorrector } from '../methods/same-corrector.js';
import { equationOrderOf, isIterated, predictorOf, type RungeKuttaTableau } from '../methods/tableau.js';
import { formatTables, type TableFormat } from '../report/table-formats.js';
import { tableToText } from '../report/terminal.js';
import type { Job } from '../search/job.js';
import type { IterationSpec } from '../search/spec/spec.js';
import { type Entrant, entrantsOf, underRulesOf } from '../search/studies/entrants.js';
import { firstOrderForm } from '../solver/problem/first-order-form.js';
import { loadProblem } from '../solver/problem/load-problem.js';
import type { Problem } from '../solver/problem/problem.js';
import { recommendationTable } from '../studies/compare/recommend.js';
import { LEGEND, type RankingKey, rankingTable, type Standing, standingOf } from '../studies/compare/standings.js';
import { type Course, suiteCourses } from '../studies/suite/courses.js';
import { measure, type Run, type Trial, trialsOf } from '../studies/suite/measure.js';
import { listArgument, numbersArgument, refuseArguments, textArgument, workersArgument } from './arguments.js';
import type { Arguments } from './command.js';
import { outFolder, withSearches } from './many-searches.js';
import { methodArgument } from './method-argument.js';
import { print, remark } from './output.js';
import { parametersOf } from './solve-options.js';
import { jobArgument } from './spec-options.js';

const DEFAULT_STEPS = 100;

function problemArgument(args: Arguments): Promise<Problem> | undefined {
  const source = textArgument(args, 'problem');
  if (source !== undefined) return loadProblem(source, parametersOf(args));
  refuseArguments(args, ['steps', 'parameter', 'tEnd'], 'needs --problem');
}

function coursesOf(args: Arguments, corrector: RungeKuttaTableau, problem?: Problem): Course[] {
  const order = equationOrderOf(corrector);
  if (!problem && order > 2) throw new InputError(`The suite has no equation of order ${order}. Give --problem.`);
  if (!problem) return suiteCourses(order);
  const steps = numbersArgument(args, 'steps') ?? [problem.steps ?? DEFAULT_STEPS];
  if (!steps.every((count) => Number.isInteger(count) && count >= 1)) {
    throw new InputError(`--steps must be whole numbers from 1 on, not ${args.steps}.`);
  }
  return [{ problem: order === 1 && problem.kind === 'second-order' ? firstOrderForm(problem) : problem, steps }];
}

async function givenEntrant(source: string, job: Job): Promise<Entrant> {
  const corrector = job.corrector as RungeKuttaTableau;
  const order = equationOrderOf(corrector);
  const method = await methodArgument(source, { equationOrder: String(order) });
  if (!isIterated(method) || !isSameCorrector(method, corrector)) {
    throw new InputError(`--with ${source} is no iteration of ${corrector.name} for equation order ${order}.`);
  }
  return { label: method.name, origin: 'given', method: underRulesOf(job, method) };
}

function headingOf({ corrector, spec }: Job, trials: Trial[]): string {
  const { name, kind } = corrector as RungeKuttaTableau;
  const { predictor = predictorOf(corrector as RungeKuttaTableau), stepValue = 'stages' } = spec as IterationSpec;
  const courses = [...new Set(trials.map(({ course }) => course))];
  const steps = [...new Set(trials.map((trial) => trial.steps))].join(', ');
  const field = courses.length > 1 ? `${courses.length} problems` : (courses[0].problem.name ?? 'your problem');
  const equation = kind === 'rkn' ? "y'' = f" : "y' = f";
  return `${name} for ${equation} on ${field} in ${steps} steps; predictor ${predictor}; step value from the ${stepValue}`;
}

/** Measures each entrant as it comes, so that an interrupt leaves a ranking of those that are finished. */
export async function runComparison(args: Arguments, sort: RankingKey, format?: TableFormat): Promise<number> {
  const folder = outFolder(args);
  const problem = await problemArgument(args);
  const equationOrder = args.equationOrder ?? (problem?.kind === 'second-order' ? '2' : undefined);
  const job = await jobArgument(
    { ...args, equationOrder, problem: undefined, steps: undefined },
    { family: 'diagonal' },
  );
  const corrector = job.corrector as RungeKuttaTableau;
  const { maxZ = Infinity, sector, stepValue } = job.spec as IterationSpec;
  const given = await Promise.all(listArgument(args, 'with').map((source) => givenEntrant(source, job)));
  const courses = coursesOf(args, corrector, problem);
  const trials = trialsOf(corrector, courses, stepValue);
  if (trials.length === 0) {
    throw new RunError(
      `Newton's method cannot take ${corrector.name} through this problem in equal steps so long. Give more --steps.`,
    );
  }
  return withSearches(workersArgument(args), async ({ search, progress, untilInterrupted, display }) => {
    const standings: Standing[] = [];
    const missing: Entrant[] = [];
    const enter = async (entrant: Entrant): Promise<void> => {
      if (!entrant.method) return void missing.push(entrant);
      if (entrant.origin !== 'given') folder?.write(entrant.method);
      const runs: Run[] = [];
      for (const [done, course] of courses.entries()) {
        await progress(`${entrant.label}: integrating`, done, courses.length);
        runs.push(
          ...measure(
            entrant.method,
            trials.filter((trial) => trial.course === course),
          ),
        );
      }
      standings.push(standingOf(entrant, runs, { maxZ, sector }));
    };
    const interrupted = await untilInterrupted(async () => {
      for (const entrant of given) await enter(entrant);
      for await (const entrant of entrantsOf(job, search)) await enter(entrant);
    });
    display.clear();
    const [ranking, advice] = [rankingTable(standings, sort), recommendationTable(standings)];
    if (args.json) {
      const tables = { rows: ranking.rows, missing, recommendations: advice.rows };
      print(formatJson({ corrector: corrector.name, ...tables, ...(interrupted && { interrupted }) }));
    } else if (format) print(formatTables(format === 'csv' ? [ranking] : [ranking, advice], format));
    else {
      const parts = [headingOf(job, trials), tableToText(ranking), LEGEND, `${advice.caption}:`, tableToText(advice)];
      print(parts.join('\n\n'));
    }
    for (const { label, reason } of args.json ? [] : missing) remark(`No ${label}: ${reason}`);
    folder?.close();
    return 0;
  });
}
