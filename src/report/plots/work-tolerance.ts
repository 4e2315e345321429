import { InputError, RunError } from '../../base/errors.js';
import { isSameCorrector } from '../../methods/same-corrector.js';
import { isIterated, type RungeKuttaTableau, withoutIteration } from '../../methods/tableau.js';
import type { Problem } from '../../solver/problem/problem.js';
import { toleranceRunner } from '../tolerance-runs.js';
import type { Figure } from './chart.js';
import type { Shown } from './shown.js';
import { type Series, workChart } from './work-chart.js';

const TOLERANCES = [3, 4, 5, 6, 7, 8, 9, 10].map((digits) => 10 ** -digits);

/** The methods that take a tolerance, and for each corrector that is only shown iterated, simplified Newton. */
function withNewton(shown: Shown[]): Shown<RungeKuttaTableau>[] {
  const all = shown.filter((one): one is Shown<RungeKuttaTableau> => one.method.kind !== 'block');
  for (const { method } of [...all]) {
    if (all.some((other) => !isIterated(other.method) && isSameCorrector(other.method, method))) continue;
    all.push({
      method: { ...withoutIteration(method), name: `simplified Newton, ${method.c.length} stages` },
      dashed: true,
    });
  }
  return all;
}

/** Correct digits against the work that cannot be done in parallel, with the steps chosen by a tolerance. */
export function workToleranceChart(id: string, shown: Shown[], problem: Problem): Figure {
  const title = `${problem.name ?? 'Your problem'}, by tolerance`;
  const notes: string[] = [];
  let run: ReturnType<typeof toleranceRunner>;
  try {
    run = toleranceRunner(problem);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError)) throw error;
    return { id, title, caption: `There is no solution to compare with: ${error.message}` };
  }
  const series = withNewton(shown).flatMap(({ method, ...style }): Series[] => {
    try {
      return [{ ...style, label: method.name, results: TOLERANCES.map((rtol) => run(method, rtol)) }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push(`${method.name} is left out: ${error.message}`);
      return [];
    }
  });
  const setting = 'From dot to dot rtol falls tenfold, from 10⁻³ to 10⁻¹⁰. A complex solve counts as one.';
  return workChart({ id, title }, series, setting, notes);
}
