import { type Domain, domainOf, type Restriction } from '../../analysis/iteration/domain.js';
import { InputError, RunError } from '../../base/errors.js';
import { MAX_CORRECTOR_STAGES } from '../../methods/corrector.js';
import { checkScale, implicitBlock, inverseOfBlock } from '../../methods/implicit-block.js';
import { equationOrderOf, type RungeKuttaTableau } from '../../methods/tableau.js';
import { determinant, type Matrix, scale } from '../../numeric/matrix.js';
import type { FamilyContext } from '../job.js';
import type { IterationSpec } from '../spec/spec.js';
import { customObjective } from './objectives/custom.js';
import type { Objective } from './objectives/objective.js';
import { OBJECTIVES, objectiveNamed } from './objectives/table.js';

/** What every family of iteration matrices starts from. M, T and 1/z are searched in units of `unit`. */
export interface Setting {
  spec: IterationSpec;
  corrector: RungeKuttaTableau;
  objective: Objective;
  k: number;
  /** The geometric mean of the sizes of the corrector's eigenvalues. */
  unit: number;
  M: Matrix;
  domain: Domain;
  /** As the spec gives it, not in units. */
  restriction: Restriction;
}

export function settingOf({ spec: given, corrector, objective: own }: FamilyContext): Setting {
  const spec = given as IterationSpec;
  if (!corrector) throw new InputError(`The ${spec.family} family needs a "corrector", such as "radau-iia:3".`);
  const { M } = implicitBlock(corrector);
  const k = M.length;
  if (k > MAX_CORRECTOR_STAGES) {
    throw new InputError(`${corrector.name} has ${k} implicit stages. A search takes at most ${MAX_CORRECTOR_STAGES}.`);
  }
  checkScale(corrector.name, 'M', M);
  inverseOfBlock(corrector);
  const objective = own ? customObjective(own) : (objectiveNamed(spec.objective) as Objective);
  for (const [name, { fields = [] }] of Object.entries(OBJECTIVES)) {
    const field = name !== spec.objective && fields.find((key) => spec[key as keyof IterationSpec] !== undefined);
    if (field)
      throw new InputError(`"${field}" belongs to the ${name} objective. Choose that objective, or remove the field.`);
  }
  const restriction = { maxZ: spec.maxZ, sector: spec.sector };
  const { maxZ, sector } = domainOf(equationOrderOf(corrector), restriction);
  const needsStiffLimit = maxZ === Infinity && !own && objective.nilpotent !== 'nonstiff';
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
    unit,
    M: scale(M, 1 / unit),
    domain: { maxZ: maxZ * unit, sector },
    restriction,
  };
}
