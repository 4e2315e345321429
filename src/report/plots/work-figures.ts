import type { Problem } from '../../solver/problem/problem.js';
import { testProblem } from '../../solver/problems/registry.js';
import type { Figure } from './chart.js';
import { byEquation, type Shown } from './shown.js';
import { workPrecisionChart } from './work-precision.js';

const USUAL_PROBLEMS: Record<number, string[]> = {
  1: ['kaps', 'rotation'],
  2: ['prothero-robinson', 'fehlberg'],
};

/** Work against precision on each of the problems, or else on two for each kind of equation. */
export function workFigures(
  shown: Shown[],
  { iterations, problems }: { iterations?: number; problems?: Problem[] },
): Figure[] {
  const cases = problems
    ? problems.map((problem) => ({ problem, group: shown }))
    : byEquation(shown).flatMap(([order, group]) =>
        (USUAL_PROBLEMS[order] ?? []).map((name) => ({ problem: testProblem(name), group })),
      );
  return cases.map(({ problem, group }, i) =>
    workPrecisionChart(`work-precision-${i + 1}`, group, problem, iterations),
  );
}
