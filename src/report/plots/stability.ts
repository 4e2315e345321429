import { amplificationOf } from '../../analysis/block/amplification.js';
import { M1_TOLERANCE } from '../../analysis/iteration/stability-count.js';
import { orReason } from '../../base/errors.js';
import { largestUncertainty } from '../../methods/precision.js';
import { type BlockTableau, embeddedMethod, isIterated, type Tableau } from '../../methods/tableau.js';
import type { Axis, Chart, Figure, Style } from './chart.js';
import { hasIteratedStability, stableCountOf } from './iteration-counts.js';
import { stabilityAxisChart } from './stability-axis.js';
import { frameOf, lobeChart, type Step, stabilityRegionChart } from './stability-region.js';
import { iteratedFactors, radiusOf, type StepFactors, stepFactors } from './step-factors.js';

/** Shown where no count is stable. */
const FALLBACK_ITERATIONS = 4;

type PlottedStep = Style & { label: string; factors: StepFactors };

/** Of an iterated method: the last unstable count, the first stable one, and the corrector. Of a pair: both rows. */
function variantsOf(method: Tableau, iterations: number | undefined): PlottedStep[] {
  const plain = stepFactors(method);
  if (!isIterated(method)) {
    const pair = method.kind === 'block' ? undefined : embeddedMethod(method);
    const embedded = pair ? [{ label: 'embedded weights', colour: 0, dashed: true, factors: stepFactors(pair) }] : [];
    return [{ label: pair ? 'main weights' : '', colour: 1, factors: plain }, ...embedded];
  }
  if (!hasIteratedStability(method)) return [{ label: 'the corrector', colour: 1, factors: plain }];
  const m0 = stableCountOf(method);
  const counts = iterations ? [iterations] : m0 === null ? [FALLBACK_ITERATIONS] : [m0 - 1, m0].filter((m) => m > 0);
  return [
    ...counts.map((m, i) => ({ label: `m = ${m}`, colour: 1 - i, dash: 2 * i, factors: iteratedFactors(method, m) })),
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

const stepsOf = (method: Tableau, iterations: number | undefined): Step[] =>
  variantsOf(method, iterations).map(({ factors, ...style }) => ({
    ...style,
    noise: M1_TOLERANCE,
    excess: (re, im) => radiusOf(factors({ re, im })) - 1,
  }));

/** The step that a method takes: for an iterated one, with the given count or the first stable one. */
export function finalStep(method: Tableau, iterations?: number): { label: string; factors: StepFactors } {
  if (!isIterated(method)) return { label: method.name, factors: stepFactors(method) };
  if (!hasIteratedStability(method)) return { label: `${method.name}, converged`, factors: stepFactors(method) };
  const m = iterations ?? stableCountOf(method) ?? FALLBACK_ITERATIONS;
  return { label: `${method.name}, m = ${m}`, factors: iteratedFactors(method, m) };
}

/** One frame for the stability regions of all those methods that have one. */
export const sharedFrame = (methods: Tableau[], iterations?: number): [Axis, Axis] =>
  frameOf(
    methods
      .filter(({ kind }) => kind !== 'rkn')
      .flatMap((method) =>
        orReason(
          () => stepsOf(method, iterations),
          () => [],
        ),
      ),
  );

/** For y' = f, the stability region. For y'' = f, where z is real, the radius along the negative axis. */
export function stabilityChart(id: string, method: Tableau, iterations?: number, frame?: [Axis, Axis]): Chart {
  if (method.kind !== 'rkn') return stabilityRegionChart(id, method.name, stepsOf(method, iterations), frame);
  const chart = stabilityAxisChart(id, method, variantsOf(method, iterations));
  return { ...chart, title: method.name, caption: `For y'' = f, z is real. ${chart.caption}` };
}

/** The lobe of the shaded region, which only a method for y' = f has. */
export function lobeFigures(id: string, method: Tableau, iterations?: number): Figure[] {
  if (method.kind === 'rkn') return [];
  const noise = Math.max(M1_TOLERANCE, 4 * method.c.length * largestUncertainty(method));
  const step = { ...stepsOf(method, iterations)[0], noise };
  return [lobeChart(id, method.name, method.kind === 'block' ? preciseStep(method, step) : step)];
}
