import { InputError } from '../../base/errors.js';
import { explicitStages } from '../../methods/implicit-block.js';
import { type IteratedTableau, isIterated, predictorOf, type Tableau } from '../../methods/tableau.js';
import { isLowerTriangular } from '../../numeric/matrix.js';
import { type Exporter, identifierOf, legendOf, linesToText } from './contents.js';
import { definitions } from './python.js';
import { firstOrderOnly } from './refusals.js';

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
  const id = identifierOf(method.name);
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
