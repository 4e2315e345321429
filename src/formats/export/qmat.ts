import { InputError } from '../../base/errors.js';
import { matricesOf } from '../../methods/sweeps.js';
import { type IteratedTableau, isIterated, predictorOf, type Tableau } from '../../methods/tableau.js';
import { isLowerTriangular } from '../../numeric/matrix.js';
import { type Exporter, identifierOf, legendOf, linesToText } from './contents.js';
import { definitions } from './python.js';
import { generatorClass, registration, SWEEPER_CLASS } from './qmat-classes.js';
import { firstOrderOnly } from './refusals.js';

function sweepable(given: Tableau): IteratedTableau {
  const method = firstOrderOnly(given, "pySDC's QDelta", 'python');
  const refuse = (reason: string): InputError => new InputError(`qmat cannot run ${method.name}: ${reason}`);
  if (!isIterated(method)) {
    throw refuse('it has no iteration matrix. Find one with "odesmith search --family diagonal --corrector …".');
  }
  const { relaxation = [], preconditioner } = method.iteration;
  if (!matricesOf(method.iteration).every(isLowerTriangular)) {
    throw refuse(
      'a sweep needs a lower triangular T. Search the diagonal or triangular family, or use --format python.',
    );
  }
  if (preconditioner || relaxation.some((omega) => omega !== 1)) {
    throw refuse('a sweep has no relaxation or preconditioner. Remove them from the file, or use --format python.');
  }
  return method;
}

/** The 32-bit FNV-1a hash of the coefficients, which tells two designs of one name apart. */
function fingerprint({ A, iteration }: IteratedTableau): string {
  const text = JSON.stringify([A, matricesOf(iteration)]);
  const hash = [...text].reduce((sum, character) => Math.imul(sum ^ character.charCodeAt(0), 0x01000193), 0x811c9dc5);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Whether A integrates all polynomials of degree below s, as nearly as the file's generator asks of pySDC's Q. */
const isCollocation = ({ A, c }: IteratedTableau): boolean =>
  A.every((row, i) =>
    c.every((_, q) => Math.abs(row.reduce((sum, a, j) => sum + a * c[j] ** q, 0) - c[i] ** (q + 1) / (q + 1)) < 1e-3),
  );

/** Where pySDC will not do what the method says. */
function differences(method: IteratedTableau): string[] {
  const { sequence, stepValue } = method.iteration;
  const predictor = predictorOf(method);
  return [
    !isCollocation(method) &&
      'pySDC sweeps on collocation methods, and this corrector is none. The generator refuses any Q but its A.',
    !['I', 'last-value'].includes(predictor) &&
      `pySDC chooses the initial guess itself, so the predictor ${predictor} is not exported.`,
    method.c.at(-1) !== 1 &&
      stepValue !== 'quadrature' &&
      'The last node is not 1, so pySDC ends each step by quadrature, and this method ends it from the stages. Its m₁ and ' +
        'certificates do not carry over, and a stiff error can grow. Design with --step-value quadrature.',
    sequence?.length &&
      "pySDC's own sweepers do not follow a sequence by default. Use the file's Sweeper as the sweeper_class.",
  ].filter((text) => typeof text === 'string');
}

const USAGE = [
  '# In pySDC, import this file, set sweeper_class to its Sweeper, and choose num_nodes and quad_type to give the nodes c.',
  '# following(base) makes the same of another sweeper class. In qmat, the generator goes by alias.',
  '# T is designed for a fully implicit sweep. Under IMEX, QE = "PIC" is the safe choice: QE = "EE" can diverge.',
];

export const toQmat: Exporter = (given, { warn }) => {
  const method = sweepable(given);
  for (const difference of differences(method)) warn(difference);
  const [id, mark] = [identifierOf(method.name), fingerprint(method)];
  const [short, unique] = [`odesmith-${id.replaceAll('_', '-')}`, `Odesmith_${id}_${mark}`];
  return linesToText(
    legendOf(method, '#'),
    USAGE,
    ['import sys', 'import warnings', '', 'import numpy as np'],
    ['from qmat.qdelta import QDELTA_GENERATORS, QDeltaGenerator, register', ''],
    [`alias = "${short}-${mark}"`, `short_alias = "${short}"`],
    definitions(method),
    ['', '', generatorClass(unique, Boolean(method.iteration.sequence?.length))],
    ['', '', registration(unique), `Odesmith_${id} = QDELTA_GENERATORS[alias]`],
    ['', '', SWEEPER_CLASS],
  );
};
