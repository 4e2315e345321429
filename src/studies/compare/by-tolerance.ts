import type { RungeKuttaTableau } from '../../methods/tableau.js';
import type { ExplainedTable, Table } from '../../report/report.js';
import { type ToleranceRun, toleranceRunner } from '../../report/tolerance-runs.js';
import type { Problem } from '../../solver/problem/problem.js';
import { geometricMean, mean } from '../suite/measure.js';

const COUNTS: Record<string, [heading: string, read: (run: ToleranceRun) => number]> = {
  steps: ['steps', ({ steps, rejectedSteps = 0 }) => steps + rejectedSteps],
  iterations: ['iterations', ({ work }) => work.iterations],
  fCalls: ['f calls', ({ work }) => work.fCalls],
  factorizations: ['real LUs', ({ work }) => work.factorizations + 3 * work.complexFactorizations],
  solves: ['solves', ({ work }) => work.solves],
  sequentialSolves: ['in sequence', ({ work }) => work.sequentialSolves],
};

type WorkRow = Table['rows'][number] & { rtol: number; failed: number; iterations: number | null };

/** For any method, a row for each tolerance: mean digits and the geometric means of its work, unless a run fails. */
export function workMeter(
  problems: Problem[],
  tolerances: number[],
): (label: string, method: RungeKuttaTableau) => WorkRow[] {
  const runners = problems.map(toleranceRunner);
  return (label, method) =>
    tolerances.map((rtol) => {
      const runs = runners.flatMap((run) => run(method, rtol) ?? []);
      const failed = runners.length - runs.length;
      const counts = Object.entries(COUNTS).map(([key, [, read]]) => [
        key,
        failed ? null : runs.length === 1 ? read(runs[0]) : geometricMean(runs.map(read)),
      ]);
      const digits = failed ? null : mean(runs.map((run) => run.digits));
      return { iteration: label, rtol, tolerance: rtol.toExponential(), failed, digits, ...Object.fromEntries(counts) };
    });
}

export function workTable(rows: WorkRow[], problems: Problem[]): ExplainedTable {
  const names = problems.map(({ name }) => name ?? 'your problem').join(', ');
  return {
    caption: `Work against precision with the steps chosen by a tolerance, ${problems.length > 1 ? 'as means over' : 'on'} ${names}`,
    legend: 'Steps include the rejected ones. A complex LU counts as four real ones, and a complex solve as one solve.',
    columns: [
      { key: 'tolerance', heading: 'rtol' },
      { key: 'iteration', heading: 'iteration' },
      { key: 'digits', heading: 'digits', decimals: 1, blank: 'fails' },
      ...Object.entries(COUNTS).map(([key, [heading]]) => ({ key, heading, decimals: 0 })),
    ],
    rows: rows.toSorted((p, q) => q.rtol - p.rtol || p.failed - q.failed || (p.iterations ?? 0) - (q.iterations ?? 0)),
  };
}
