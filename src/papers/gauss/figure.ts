import { radiusAlongAxis } from '../../analysis/iteration/radius.js';
import { namedCorrector } from '../../methods/corrector.js';
import { singleNewtonConstruction } from '../../methods/single-newton.js';
import { linearGrid } from '../../numeric/supremum.js';
import type { Chart, Curve } from '../../report/plots/chart.js';
import { radiusAxis, supremumOf } from '../../report/plots/convergence.js';
import { formatNumber } from '../../report/report.js';

const LAST = 40;

/** Figure 3.1 of the Gauss paper. Its N(z) is Z(−z²), since its z is h times a frequency. */
export function gaussFigure(): Chart {
  const layers = [2, 3, 4].map((stages, colour): Curve => {
    const method = singleNewtonConstruction(namedCorrector(`gauss:${stages}`, 2));
    const radius = radiusAlongAxis(method);
    const label = `s = ${stages}: sup ρ = ${formatNumber(supremumOf(method).value)}`;
    return { type: 'line', colour, label, points: linearGrid(0, LAST, 401).map((z) => [z, radius(z * z)]) };
  });
  return {
    id: 'gauss-figure-3-1',
    title: 'Single-Newton iteration on the Gauss methods',
    caption:
      "The spectral radius of N(z) = z²(I + z²T)⁻¹(T − A²) for s stages. T is derived from the paper's stated conditions, " +
      'and not taken from its printed factors.',
    x: { label: "z = hω, for y'' = −ω²y", domain: [0, LAST] },
    y: radiusAxis('ρ(N(z))', layers, 1),
    layers,
  };
}
