import { amplificationOf } from '../../analysis/block/amplification.js';
import { M1_TOLERANCE } from '../../analysis/iteration/stability-count.js';
import { largestUncertainty } from '../../methods/precision.js';
import { type BlockTableau, isIterated, type Tableau } from '../../methods/tableau.js';
import type { Chart, Remark, Style } from './chart.js';
import { hasIteratedStability, stableCountOf } from './iteration-counts.js';
import { stabilityAxisChart } from './stability-axis.js';
import { lobeChart, type Step, stabilityRegionChart } from './stability-region.js';
import { iteratedFactors, radiusOf, type StepFactors, stepFactors } from './step-factors.js';

/** Shown where no count is stable. */
const FALLBACK_ITERATIONS = 4;

type PlottedStep = Style & { label: string; factors: StepFactors };

/** Of an iterated method: the last unstable count, the first stable one, and the corrector. */
function variantsOf(method: Tableau, iterations: number | undefined): PlottedStep[] {
  const plain = stepFactors(method);
  if (!isIterated(method)) return [{ label: '', colour: 1, factors: plain }];
  if (!hasIteratedStability(method)) return [{ label: 'the corrector', colour: 1, factors: plain }];
  const m0 = stableCountOf(method);
  const counts = iterations ? [iterations] : m0 === null ? [FALLBACK_ITERATIONS] : [m0 - 1, m0].filter((m) => m > 0);
  return [
    ...counts.map((m, i) => ({ label: `m = ${m}`, colour: 1 - i, factors: iteratedFactors(method, m) })),
    { label: 'corrector', colour: 2, dashed: true, factors: plain },
  ];
}

/** The lobe of a block method can be too shallow for doubles, so points close to the circle are settled precisely. */
function preciseStep(method: BlockTableau, rough: Step): Step {
  const amplification = amplificationOf(method);
  const excess = (re: number, im: number): number => {
    const value = rough.excess(re, im);
    return Math.abs(value) > 1e-9 ? value : amplification.excess({ re, im });
  };
  return { ...rough, excess, noise: 0 };
}

/** For y' = f, the stability region and its lobe. For y'' = f, where z is real, the radius along the negative axis. */
export function stabilityCharts(id: string, method: Tableau, iterations?: number): (Chart | Remark)[] {
  const variants = variantsOf(method, iterations);
  if (method.kind === 'rkn') {
    const chart = stabilityAxisChart(id, method, variants);
    return [{ ...chart, title: method.name, caption: `For y'' = f, z is real. ${chart.caption}` }];
  }
  const noise = Math.max(M1_TOLERANCE, 4 * method.c.length * largestUncertainty(method));
  const steps = variants.map(({ factors, ...style }): Step => {
    return { ...style, noise, excess: (re, im) => radiusOf(factors({ re, im })) - 1 };
  });
  return [
    stabilityRegionChart(
      id,
      method.name,
      steps.map((step) => ({ ...step, noise: M1_TOLERANCE })),
    ),
    lobeChart(`${id}-lobe`, method.name, method.kind === 'block' ? preciseStep(method, steps[0]) : steps[0]),
  ];
}
