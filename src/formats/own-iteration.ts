import { checkMethod } from '../methods/check.js';
import type {
  BlockTableau,
  IteratedTableau,
  IterationCoefficients,
  IterationSettings,
  Tableau,
} from '../methods/tableau.js';
import { isDiagonal } from '../numeric/matrix.js';
import { readTableau } from './load.js';

type OwnIteration = Partial<IterationSettings & IterationCoefficients<number | string>>;

/**
 * The corrector with this iteration in place of any that it had. Entries are numbers or strings, as in a file. For a
 * block method, T stands in for D.
 */
export function withIterationMatrix(corrector: BlockTableau, iteration: OwnIteration): BlockTableau;
export function withIterationMatrix(corrector: Tableau, iteration: OwnIteration): IteratedTableau;
export function withIterationMatrix(corrector: Tableau, iteration: OwnIteration): Tableau {
  checkMethod(corrector, corrector?.kind === 'block' && !isDiagonal(corrector.D) ? 'block' : 'corrector');
  const { name, kind, uncertainty, exact } = corrector;
  const equationOrder = kind === 'block' ? {} : { equationOrder: corrector.equationOrder };
  return readTableau({ name, kind, ...equationOrder, uncertainty, ...exact, iteration: { ...iteration } });
}
