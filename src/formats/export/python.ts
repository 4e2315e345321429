import { InputError } from '../../base/errors.js';
import { explicitStages } from '../../methods/implicit-block.js';
import { type IteratedTableau, isIterated, mapNested, predictorOf, type Tableau } from '../../methods/tableau.js';
import { isLowerTriangular } from '../../numeric/matrix.js';
import * as contents from './contents.js';
import { type CoefficientField, type Exporter, legendOf, linesToText, nestedList } from './contents.js';
import { firstOrderOnly } from './refusals.js';

const STEP = '    ';

export function stringOf(text: string): string {
  const escaped = text.replace(/[^ -~]|["\\]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    if (code >= 32 && code < 127) return `\\${character}`;
    return code > 0xffff ? `\\U${code.toString(16).padStart(8, '0')}` : `\\u${code.toString(16).padStart(4, '0')}`;
  });
  return `"${escaped}"`;
}

function assignment({ name, texts }: CoefficientField): string {
  const list = nestedList(mapNested(texts, contents.doubleText), '[]', STEP);
  return `${name} = ${typeof texts === 'string' ? list : `np.array(${list})`}`;
}

export function definitions(method: Tableau): string[] {
  const fields = contents.fieldsOf(method);
  const exact = fields.map(
    ({ name, texts }) => `${STEP}"${name}": ${nestedList(mapNested(texts, stringOf), '[]', STEP, STEP)},`,
  );
  return [
    ...contents.settingsOf(method).map(([name, text]) => `${name} = ${stringOf(text)}`),
    ...fields.map(assignment),
    '',
    '# The same entries with all their digits, for fractions.Fraction, SymPy or mpmath.',
    'exact = {',
    ...exact,
    '}',
  ];
}

export const toPython: Exporter = (method) =>
  linesToText(legendOf(method, '#'), 'import numpy as np', '', definitions(method));

export const toNodePy: Exporter = (given, { warn }) => {
  const method = firstOrderOnly(given, 'NodePy', 'python');
  if (isIterated(method))
    warn('NodePy has no iteration, so "method" is the corrector alone. --unroll M gives it M iterations.');
  const isExplicit = method.A.every((row, i) => row.slice(i).every((x) => x === 0));
  return linesToText(
    legendOf(method, '#'),
    ['import numpy as np', 'from nodepy import runge_kutta_method as rk', ''],
    definitions(method),
    ['', `method = rk.${isExplicit ? 'Explicit' : ''}RungeKuttaMethod(A, b, name=name)`],
  );
};

function sweepable(given: Tableau): IteratedTableau {
  const method = firstOrderOnly(given, "pySDC's QDelta", 'python');
  const refuse = (reason: string): InputError => new InputError(`qmat cannot run ${method.name}: ${reason}`);
  if (!isIterated(method)) {
    throw refuse('it has no iteration matrix. Find one with "odesmith search --family diagonal --corrector …".');
  }
  const { T, sequence = [], relaxation = [], preconditioner } = method.iteration;
  if (![T, ...sequence].every(isLowerTriangular)) {
    throw refuse(
      'a sweep needs a lower triangular T. Search the diagonal or triangular family, or use --format python.',
    );
  }
  if (preconditioner || relaxation.some((omega) => omega !== 1)) {
    throw refuse('a sweep has no relaxation or preconditioner. Remove them from the file, or use --format python.');
  }
  return method;
}

export const toQmat: Exporter = (given, { warn }) => {
  const method = sweepable(given);
  if (!['I', 'last-value'].includes(predictorOf(method))) {
    warn(`pySDC chooses the initial guess itself, so the predictor ${predictorOf(method)} is not exported.`);
  }
  const id = contents.identifierOf(method.name);
  const alias = `odesmith-${id.replaceAll('_', '-')}`;
  const skip = explicitStages(method);
  const varies = Boolean(method.iteration.sequence?.length);
  return linesToText(
    legendOf(method, '#'),
    `# Import this file before pySDC, and give the sweeper the nodes c and QI = "${alias}".`,
    ['import numpy as np', 'from qmat.qdelta import QDeltaGenerator, register', ''],
    definitions(method),
    ['', '', '@register', `class Odesmith_${id}(QDeltaGenerator):`, `    aliases = ["${alias}"]`],
    varies ? ['    _K_DEPENDENT = True'] : [],
    '',
    `    def computeQDelta(self, k=${varies ? 1 : 'None'}):`,
    '        if self.Q.shape != A.shape or not np.allclose(self.Q, A, rtol=0, atol=1e-3):',
    '            raise ValueError(f"{name} is made for the nodes {c} on [0, 1]")',
    '        QDelta = np.zeros(A.shape)',
    varies ? ['        k = 1 if k is None else k'] : [],
    `        QDelta[${skip ? '1:, 1:' : ':, :'}] = ${varies ? 'sequence[k - 1] if 1 <= k <= len(sequence) else T' : 'T'}`,
    '        return QDelta',
  );
};
