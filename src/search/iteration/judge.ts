import { instabilityFinder, M1_CAP, stabilityCount } from '../../analysis/iteration/stability-count.js';
import { stiffLimit } from '../../analysis/iteration/stiff-limit.js';
import { predictorSolves } from '../../methods/predictors.js';
import { type IteratedTableau, predictorOf, withPredictor } from '../../methods/tableau.js';
import { type Measured, short } from './objectives/objective.js';
import type { Setting } from './setting.js';

export interface JudgedMatrix extends Measured {
  method: IteratedTableau;
  /** Points t at which the method is unstable. */
  unstable: number[];
}

/** The objective and the constraints of a spec for one method, from the analysis that every stored figure comes from. */
export function judge(found: IteratedTableau, setting: Setting): JudgedMatrix {
  const { spec, restriction } = setting;
  const predictor = spec.predictor ?? predictorOf(found);
  const method = withPredictor(found, predictor);
  const { value, peaks, unmet } = setting.objective.measure(method, setting);
  const misses = unmet ? [unmet] : [];
  const unstable: number[] = [];
  if (spec.maxRhoInfinity !== undefined) {
    const { rhoInfinity } = stiffLimit(method);
    if (!(rhoInfinity <= spec.maxRhoInfinity)) {
      misses.push(`ρ(∞) = ${short(rhoInfinity)}, above maxRhoInfinity ${spec.maxRhoInfinity}`);
    }
  }
  if (spec.maxM1 !== undefined) {
    const instability = instabilityFinder(method, restriction);
    const m0 = Math.max(1, spec.maxM1 - predictorSolves(predictor));
    for (let m = m0; m <= M1_CAP; m++) unstable.push(...[instability(m)?.at ?? []].flat());
    if (unstable.length > 0 || spec.maxM1 <= predictorSolves(predictor)) {
      const { m1 } = stabilityCount(method, restriction);
      misses.push(`${m1 === null ? `no m₁ up to ${M1_CAP}` : `m₁ = ${m1}`}, against maxM1 ${spec.maxM1}`);
    }
  }
  if (misses.length > 0 && value < Infinity) misses.push(`its objective is ${short(value)}`);
  const finite = unstable.filter(Number.isFinite);
  return { method, value, peaks, unstable: finite, ...(misses.length > 0 && { unmet: misses.join('; ') }) };
}
