import { explicitStages } from '../../../methods/implicit-block.js';
import type { IteratedTableau } from '../../../methods/tableau.js';
import { diagonalOf, isLowerTriangular } from '../../../numeric/matrix.js';
import type { Family } from '../../job.js';
import type { SearchProblem } from '../../problem.js';
import { nilpotentProblem } from '../nilpotent-problem.js';
import { closedFormProblem, matrixProblem } from '../problem.js';
import { type Setting, settingOf } from '../setting.js';
import { diagonalShape } from '../shapes/diagonal-shape.js';
import type { Shape } from '../shapes/shape.js';
import { shortFractions } from '../short-fractions.js';

function problemOf(setting: Setting, shape: Shape): SearchProblem {
  const { k, M, spec, corrector, objective } = setting;
  if (objective) return matrixProblem(setting, shape);
  const isPositive = diagonalOf(M).every((x) => x > 0);
  // The diagonal of a triangular M makes Z(z) nilpotent for every z.
  const isSpectral = spec.objective !== 'norm' && spec.maxM1 === undefined;
  if (isPositive && (k === 1 || (isLowerTriangular(M) && isSpectral && !spec.optimizer && !spec.start))) {
    const entries = corrector.exact.A.map((row, i) => row[i]).slice(explicitStages(corrector));
    return closedFormProblem(setting, () => shape.tableau(entries));
  }
  if (spec.objective === 'stiff' || spec.objective === 'nonstiff')
    return nilpotentProblem(setting, shape, spec.objective);
  if (spec.objective === 'zarantonello' && spec.maxRhoInfinity === 0) return nilpotentProblem(setting, shape, 'stiff');
  return matrixProblem(setting, shape);
}

export const diagonalFamily: Family = (context) => {
  const setting = settingOf(context);
  const shape = diagonalShape(setting);
  return {
    ...problemOf(setting, shape),
    finish: (method, leaders) => ({
      ...method,
      provenance: {
        ...method.provenance,
        shortFractions: shortFractions(method as IteratedTableau, setting, shape, leaders),
      },
    }),
  };
};
