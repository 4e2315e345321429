import { averagedRatePeaks } from '../../analysis/iteration/averaged-rates.js';
import { supremumOfRadius } from '../../analysis/iteration/radius.js';
import { spectrumRange } from '../../analysis/iteration/real-spectrum.js';
import { instabilityFinder, M1_CAP, stabilityCount } from '../../analysis/iteration/stability-count.js';
import { stiffLimit } from '../../analysis/iteration/stiff-limit.js';
import { implicitBlock } from '../../methods/implicit-block.js';
import { predictorSolves } from '../../methods/predictors.js';
import { type IteratedTableau, predictorOf, withPredictor } from '../../methods/tableau.js';
import type { Verified } from '../problem.js';
import type { Setting } from './setting.js';

export interface JudgedMatrix extends Verified {
  method: IteratedTableau;
  /** Points t at which the objective peaks or the spectrum is not real, and points at which the method is unstable. */
  peaks: number[];
  unstable: number[];
}

function objectiveOf(method: IteratedTableau, setting: Setting): Pick<JudgedMatrix, 'value' | 'peaks' | 'unmet'> {
  const { spec, objective, restriction } = setting;
  if (objective) return { value: objective(method.iteration.T, implicitBlock(method).M), peaks: [] };
  if (spec.objective === 'chebyshev') {
    const { lower, upper, complexAt } = spectrumRange(method, restriction.maxZ);
    const peaks = complexAt.map(({ at }) => at);
    if (peaks.length > 0)
      return { value: Infinity, peaks, unmet: `the spectrum is not real at z = −${short(peaks[0])}` };
    if (!(lower > 0)) return { value: Infinity, peaks, unmet: `the spectrum reaches ${short(lower)}, below 0` };
    return { value: upper / lower, peaks };
  }
  const peak =
    spec.objective === 'norm'
      ? averagedRatePeaks(method, spec.power ?? 1, restriction)[0]
      : supremumOfRadius(method, restriction);
  const peaks = Number.isNaN(peak.at) ? [] : [peak.at];
  const diverges = spec.objective === 'zarantonello' && !(peak.value < 1);
  return { value: peak.value, peaks, ...(diverges && { unmet: 'the iteration does not converge' }) };
}

const short = (x: number): string => String(Number(x.toPrecision(6)));

/** The objective and the constraints of a spec for one method, from the analysis that every stored figure comes from. */
export function judge(found: IteratedTableau, setting: Setting): JudgedMatrix {
  const { spec, restriction } = setting;
  const predictor = spec.predictor ?? predictorOf(found);
  const method = withPredictor(found, predictor);
  const { value, peaks, unmet } = objectiveOf(method, setting);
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
