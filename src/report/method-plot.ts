import { InputError } from '../base/errors.js';
import { isIterated, type Tableau } from '../methods/tableau.js';
import type { ProblemInput } from '../solver/problem/problem-input.js';
import { type PageOptions, PLOTS } from './plots/catalogue.js';
import { isChart } from './plots/chart.js';
import type { PlotName } from './plots/names.js';
import { shownOf } from './plots/shown.js';
import { type Look, panelsToSvg } from './plots/svg.js';

export interface PlotOptions extends PageOptions<ProblemInput>, Look {
  xLabel?: string;
  yLabel?: string;
  /** Told of each method or run that the plot leaves out, and why. */
  onWarning?: (message: string) => void;
}

/** Why a plot may have no figure at all for some methods. */
const NEEDS: Partial<Record<PlotName, string>> = {
  rho: 'an iteration matrix. For the spectral radius of a step, plot amplification',
  iterations: 'an iteration matrix',
  lobe: "a method for y' = f",
};

/** One plot of some methods as an SVG file. Where each method or problem has a panel, they stand side by side. */
export function methodPlot(methods: Tableau[], name: PlotName, options: PlotOptions = {}): string {
  const { xLabel, yLabel, onWarning } = options;
  const figures = PLOTS[name](shownOf(methods, options.iterations), options);
  const charts = figures.filter(isChart).map((chart) => ({
    ...chart,
    x: { ...chart.x, label: xLabel ?? chart.x.label },
    y: { ...chart.y, label: yLabel ?? chart.y.label },
  }));
  const lacking = methods.filter(
    (method) => NEEDS[name] && (name === 'lobe' ? method.kind === 'rkn' : !isIterated(method)),
  );
  const reasons = [
    ...figures.filter((one) => !isChart(one)).map(({ title, caption }) => `${title}: ${caption}`),
    ...charts.flatMap(({ title, omissions = [] }) => omissions.map((omission) => `${title}: ${omission}`)),
    ...lacking.map((method) => `${method.name}: the plot ${name} needs ${NEEDS[name]}.`),
  ];
  if (charts.length === 0) throw new InputError(`There is nothing to draw. ${reasons.join(' ')}`);
  for (const reason of reasons) onWarning?.(reason);
  return `${panelsToSvg(charts, options)}\n`;
}
