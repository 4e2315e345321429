import { checkMethod } from '../methods/check.js';
import {
  type IteratedTableau,
  type IterationCoefficients,
  type IterationSettings,
  type RungeKuttaTableau,
  type Tableau,
  withoutIteration,
} from '../methods/tableau.js';
import { readTableau } from './load.js';

/** The corrector with this iteration in place of any that it had. Entries are numbers or strings, as in a file. */
export function withIterationMatrix(
  corrector: Tableau,
  iteration: Partial<IterationSettings & IterationCoefficients<number | string>>,
): IteratedTableau {
  checkMethod(corrector, 'corrector');
  const { name, kind, equationOrder, uncertainty, exact } = withoutIteration(corrector as RungeKuttaTableau);
  return readTableau({
    name,
    kind,
    equationOrder,
    uncertainty,
    ...exact,
    iteration: { ...iteration },
  }) as IteratedTableau;
}
