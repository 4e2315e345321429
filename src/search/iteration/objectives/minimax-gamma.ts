import { inversePoint } from '../../../analysis/iteration/domain.js';
import { parseRational } from '../../../exact/rational.js';
import { singleNewtonConstruction } from '../../../methods/single-newton.js';
import type { IteratedTableau } from '../../../methods/tableau.js';
import { eigenvalues } from '../../../numeric/eigenvalues.js';
import { linearGrid, supremum } from '../../../numeric/supremum.js';
import { searchPoints } from '../search-points.js';
import type { Setting } from '../setting.js';

/** The γ that minimises sup |φ|, where φ(z) = 1 − det(I − zM)/(1 − γz)ᵏ is the construction's one nonzero eigenvalue. */
function minimaxGamma(setting: Setting): number {
  const { M, k, domain, spec, unit } = setting;
  const spectrum = eigenvalues(M);
  const points = searchPoints(setting, 3);
  const phi = (gamma: number, s: number): number => {
    const w = inversePoint(domain, 1 / s);
    const size = (w.re - gamma) ** 2 + w.im ** 2;
    let [re, im] = [1, 0];
    for (const lambda of spectrum) {
      const x = ((w.re - lambda.re) * (w.re - gamma) + (w.im - lambda.im) * w.im) / size;
      const y = ((w.im - lambda.im) * (w.re - gamma) - (w.re - lambda.re) * w.im) / size;
      [re, im] = [re * x - im * y, re * y + im * x];
    }
    return Math.hypot(1 - re, im);
  };
  // In these units ρ(∞) = |1 − γ⁻ᵏ|.
  const cap = (spec.maxRhoInfinity ?? Infinity) * (1 - 1e-9);
  const [lower, upper] = [Math.max(0.2, (1 + cap) ** (-1 / k)), cap < 1 ? Math.min(5, (1 - cap) ** (-1 / k)) : 5];
  const gain = (gamma: number): number => -supremum((s) => phi(gamma, s), points).value;
  return unit * supremum(gain, linearGrid(lower, upper, 200), { tolerance: 1e-13, most: 3 }).at;
}

export function minimaxConstruction(setting: Setting): IteratedTableau {
  const { corrector, spec } = setting;
  if (spec.maxRhoInfinity === 0) return singleNewtonConstruction(corrector);
  return singleNewtonConstruction(corrector, { value: parseRational(String(minimaxGamma(setting))), exact: false });
}
