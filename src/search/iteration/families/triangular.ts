import { croutIteration } from '../../../methods/closed-forms.js';
import { diagonalOf, isLowerTriangular } from '../../../numeric/matrix.js';
import type { Family } from '../../job.js';
import { closedFormProblem, matrixProblem } from '../problem.js';
import { settingOf } from '../setting.js';
import { triangularShape } from '../shapes/triangular-shape.js';

export const triangularFamily: Family = (context) => {
  const setting = settingOf(context);
  const { M, spec, corrector, objective } = setting;
  // A triangular M is its own Crout factor, and then Z(z) vanishes.
  const isOwnFactor = isLowerTriangular(M) && diagonalOf(M).every((x) => x > 0) && !spec.optimizer && !spec.start;
  if (isOwnFactor && !context.objective) return closedFormProblem(setting, () => croutIteration(corrector));
  return objective.construct
    ? closedFormProblem(setting, objective.construct)
    : matrixProblem(setting, triangularShape(setting));
};
