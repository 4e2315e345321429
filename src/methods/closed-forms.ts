import { InputError, RunError } from '../base/errors.js';
import { unknownName } from '../base/suggest.js';
import { toDouble } from '../exact/rational.js';
import { determinant, scale } from '../numeric/matrix.js';
import { positiveSolver } from '../numeric/multilinear.js';
import { linearGrid } from '../numeric/supremum.js';
import { MAX_CORRECTOR_STAGES } from './corrector.js';
import { croutFactor } from './crout.js';
import { derivedPrecision } from './digits.js';
import { exactImplicitBlock, implicitBlock, inverseOfBlock } from './implicit-block.js';
import { refineNilpotent, stiffSystem } from './nilpotent.js';
import {
  diagonalCoefficients,
  type IteratedTableau,
  type RungeKuttaTableau,
  withIteration,
  withoutIteration,
} from './tableau.js';

/** T is the lower Crout factor of M, which qmat calls LU. */
export function croutIteration(corrector: RungeKuttaTableau): IteratedTableau {
  inverseOfBlock(corrector);
  const { round, text } = derivedPrecision(corrector);
  const L = croutFactor(exactImplicitBlock(corrector).M, round);
  if (!L?.every((row, i) => toDouble(row[i]) > 0)) {
    throw new RunError(`${corrector.name}: M has no Crout factor with a positive diagonal.`);
  }
  return withIteration(corrector, { type: 'triangular', T: L.map((row) => row.map(text)) });
}

/** diag(c)/j. For a collocation method it agrees with M on the polynomial tʲ⁻¹. */
function scaledNodes(corrector: RungeKuttaTableau, j: number): string[] {
  inverseOfBlock(corrector);
  if (corrector.kind === 'rkn') {
    throw new InputError(`${corrector.name}: MIN-SR-NS and MIN-SR-FLEX are defined for y' = f only.`);
  }
  const { c } = exactImplicitBlock(corrector);
  if (!c.every((node) => toDouble(node) > 0)) {
    throw new RunError(`${corrector.name}: diag(c) is not positive, so MIN-SR-NS and MIN-SR-FLEX do not exist.`);
  }
  return c.map((node) => derivedPrecision(corrector).text(node.div(j)));
}

const withDiagonal = (corrector: RungeKuttaTableau, entries: string[]): IteratedTableau =>
  withIteration(corrector, { type: 'diagonal', T: diagonalCoefficients(entries) });

/** The increasing D for which I − D⁻¹M is nilpotent, by Newton's method from powers of the nodes. */
function increasingStiffDiagonal(corrector: RungeKuttaTableau): IteratedTableau {
  inverseOfBlock(corrector);
  const { M, c } = implicitBlock(corrector);
  if (M.length > MAX_CORRECTOR_STAGES) throw new InputError(`MIN-SR-S takes at most ${MAX_CORRECTOR_STAGES} stages.`);
  const unit = Math.abs(determinant(M)) ** (1 / M.length);
  const solve = positiveSolver(stiffSystem(scale(M, 1 / unit)));
  const mean = Math.exp(c.reduce((sum, node) => sum + Math.log(node) / c.length, 0));
  for (const power of [1, 2, ...linearGrid(0.5, 3, 26)]) {
    const D = solve(c.map((node) => (mean / node) ** power))?.map((y) => unit / y);
    if (!D?.every((d, i) => D.every((other, j) => c[j] <= c[i] || other > d))) continue;
    const refined = refineNilpotent(D, (entries) => withDiagonal(corrector, entries));
    if (refined) return refined;
  }
  throw new RunError(`${corrector.name}: no increasing D was found that makes I − D⁻¹M nilpotent, so no MIN-SR-S.`);
}

/** The iteration matrices of qmat and pySDC, under their names there. */
const CLOSED_FORMS = {
  LU: croutIteration,
  'MIN-SR-NS': (corrector: RungeKuttaTableau) => withDiagonal(corrector, scaledNodes(corrector, corrector.c.length)),
  'MIN-SR-S': increasingStiffDiagonal,
  /** diag(c)/j in iteration j up to the number of stages, and MIN-SR-S after that. */
  'MIN-SR-FLEX': (corrector: RungeKuttaTableau) => {
    const sequence = corrector.c.map((_, j) => diagonalCoefficients(scaledNodes(corrector, j + 1)));
    const { T } = increasingStiffDiagonal(corrector).exact.iteration;
    return withIteration(corrector, { type: 'diagonal', T, sequence });
  },
};

export type ClosedFormName = keyof typeof CLOSED_FORMS;
export const CLOSED_FORM_NAMES = Object.keys(CLOSED_FORMS) as ClosedFormName[];

/** A corrector with the iteration LU (also called Crout), MIN-SR-NS, MIN-SR-S or MIN-SR-FLEX. */
export function closedForm(corrector: RungeKuttaTableau, name: string): IteratedTableau {
  const typed = name.toUpperCase().replaceAll('_', '-');
  const known = CLOSED_FORM_NAMES.find((candidate) => candidate === (typed === 'CROUT' ? 'LU' : typed));
  if (!known) throw new InputError(unknownName('iteration matrix', name, CLOSED_FORM_NAMES));
  const method = CLOSED_FORMS[known](withoutIteration(corrector));
  const stem = `${corrector.name.replace(':', '-')}${corrector.kind === 'rkn' ? '-rkn' : ''}`;
  return {
    ...method,
    name: `${stem}-${known.toLowerCase()}`,
    provenance: { corrector: corrector.name, closedForm: known },
  };
}
