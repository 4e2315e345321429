import { namedCorrector } from '../../methods/corrector.js';
import type { Predictor } from '../../methods/predictors.js';
import { diagonalCoefficients, type IteratedTableau, withIteration } from '../../methods/tableau.js';
import { type Mode, PRINTED_ROWS, RKN_REFERENCE } from './printed.js';

export const TABLE_NUMBERS: Record<Mode, number> = { stiff: 2, zarantonello: 3, chebyshev: 4 };

/** The corrector of a row of Tables 2 to 4, such as `radau-iia-3`, with the D that the paper prints. */
export function printedDiagonal(id: string, mode: Mode, predictor: Predictor = 'I'): IteratedTableau {
  const row = PRINTED_ROWS.find((candidate) => candidate.id === id);
  if (!row) throw new RangeError(`the RKN paper has no corrector ${id}`);
  const T = diagonalCoefficients(row[mode].D.split(' '));
  return {
    ...withIteration(namedCorrector(row.corrector, 2), { type: 'diagonal', T, predictor }),
    name: `rkn-${TABLE_NUMBERS[mode]}-${id}-printed`,
    provenance: { reference: RKN_REFERENCE, place: `Table ${TABLE_NUMBERS[mode]}`, corrector: row.corrector },
  };
}

const SELECTED = {
  ELC2: ['lagrange-3', 'chebyshev', 'I'],
  IRC4: ['radau-iia-3', 'chebyshev', 'II'],
  ELZ7: ['lagrange-5', 'zarantonello', 'I'],
} as const;

export type SelectedName = keyof typeof SELECTED;
export const SELECTED_NAMES = Object.keys(SELECTED) as SelectedName[];

/** One of the three methods (2.19) that the paper recommends. */
export function selectedMethod(name: SelectedName): IteratedTableau {
  const [id, mode, predictor] = SELECTED[name];
  const method = printedDiagonal(id, mode, predictor);
  return { ...method, name, provenance: { ...method.provenance, place: '(2.19)' } };
}
