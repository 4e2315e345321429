// Draws docs/rho.svg, the picture in the README, from two bundled methods. Needs `npm run build`.
import { fileURLToPath } from 'node:url';
import { loadMethod } from '../dist/formats/load.js';
import { writeAtomically } from '../dist/platform/atomic.js';
import { convergenceChart } from '../dist/report/plots/convergence.js';
import { chartToSvg } from '../dist/report/plots/svg.js';

/** A grey with a contrast above 4 against both white and near-black. An image cannot know the page's theme. */
const INK = '#737d87';

export const RHO_FIGURE = fileURLToPath(new URL('../docs/rho.svg', import.meta.url));

export function rhoFigure() {
  const chart = convergenceChart('rho', [
    { method: loadMethod('rkn-3-radau-iia-4-printed'), label: 'printed D', colour: 1, dashed: true },
    { method: loadMethod('rkn-3-radau-iia-4'), label: 'best D found', colour: 0 },
  ]);
  const title = "Diagonal iteration on Radau IIA with four stages, for y'' = f";
  const y = { label: 'convergence factor ρ(z)', domain: [0, 1] };
  return `${chartToSvg({ ...chart, title, y, rules: {} }, { width: 640, height: 250, ink: INK })}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeAtomically(RHO_FIGURE, rhoFigure());
