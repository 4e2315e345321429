import { type Domain, domainOf, type Restriction } from '../../analysis/iteration/domain.js';
import { InputError, RunError } from '../../base/errors.js';
import { MAX_CORRECTOR_STAGES } from '../../methods/corrector.js';
import { checkScale, implicitBlock, inverseOfBlock } from '../../methods/implicit-block.js';
import { isOneStep, isPredictor, type Predictor } from '../../methods/predictors.js';
import { equationOrderOf, predictorOf, type RungeKuttaTableau, type StepValue } from '../../methods/tableau.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { determinant, type Matrix, scale } from '../../numeric/matrix.js';
import type { FamilyContext } from '../job.js';
import type { IterationSpec } from '../spec/spec.js';
import { customObjective } from './objectives/custom.js';
import type { Objective } from './objectives/objective.js';
import { checkOwnFields, objectiveNamed } from './objectives/table.js';

/** What every family of iteration matrices starts from. M, T and 1/z are searched in units of `unit`. */
export interface Setting {
  spec: IterationSpec;
  corrector: RungeKuttaTableau;
  objective: Objective;
  k: number;
  /** How many matrices are designed. */
  matrices: number;
  predictor: Predictor;
  stepValue: StepValue;
  /** The values of z that the design is for, where those are given. Not in units. */
  spectrum?: ComplexValue[];
  /** The geometric mean of the sizes of the corrector's eigenvalues. */
  unit: number;
  M: Matrix;
  domain: Domain;
  /** As the spec gives it, not in units. */
  restriction: Restriction;
  wholeDomain: Domain;
}

export function settingOf({ spec: given, corrector, objective: own, spectrum }: FamilyContext): Setting {
  const spec = given as IterationSpec;
  if (!corrector) throw new InputError(`The ${spec.family} family needs a "corrector", such as "radau-iia:3".`);
  const { M } = implicitBlock(corrector);
  const k = M.length;
  if (k > MAX_CORRECTOR_STAGES) {
    throw new InputError(`${corrector.name} has ${k} implicit stages. A search takes at most ${MAX_CORRECTOR_STAGES}.`);
  }
  checkScale(corrector.name, 'M', M);
  inverseOfBlock(corrector);
  checkOwnFields(spec, own !== undefined);
  const objective = own ? customObjective(own) : (objectiveNamed(spec.objective) as Objective);
  if (equationOrderOf(corrector) > 2 && (spec.maxM1 || spec.stepValue)) {
    throw new InputError(
      'For equations of order above 2 every step has a growing mode, so maxM1 and stepValue do not apply.',
    );
  }
  const predictor = spec.predictor ?? predictorOf(corrector);
  if (!isPredictor(predictor))
    throw new InputError(`The predictor order-Q takes a whole Q of at least 1, not ${predictor}.`);
  if (!isOneStep(predictor) && (spec.maxM1 || !objective.followsSteps)) {
    throw new InputError(
      `The predictor ${predictor} uses the step before. It goes with fewest-iterations, and has no m₁.`,
    );
  }
  const restriction = { maxZ: spec.maxZ, sector: spec.sector };
  const { maxZ, sector } = domainOf(equationOrderOf(corrector), restriction);
  const needsStiffLimit = maxZ === Infinity && !spectrum && !own && objective.nilpotent !== 'nonstiff';
  if (determinant(M) < 0 && (needsStiffLimit || (spec.maxRhoInfinity ?? 1) < 1)) {
    throw new RunError(
      `${corrector.name}: no positive D, and no other T with positive eigenvalues, converges. det M is negative, so ` +
        'I − T⁻¹M has an eigenvalue above 1. Choose another corrector, or bound z with maxZ.',
    );
  }
  const unit = Math.abs(determinant(M)) ** (1 / k);
  return {
    spec,
    corrector,
    objective,
    k,
    matrices: spec.matrices ?? 1,
    predictor,
    stepValue: spec.stepValue ?? 'stages',
    spectrum: spectrum?.map(([re, im]) => ({ re, im })),
    unit,
    M: scale(M, 1 / unit),
    domain: { maxZ: maxZ * unit, sector },
    restriction,
    wholeDomain: { maxZ, sector },
  };
}
