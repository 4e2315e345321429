import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Axis, Chart, Curve, Shading } from './chart.js';
import { colourOf, dashesOf, FONT_SIZE, legendOf, REGION_OPACITY } from './legend.js';
import { escapeMarkup, raised } from './markup.js';
import { compactPath, roundNumbers } from './path-data.js';

export interface Look {
  width?: number;
  /** Of the frame, unless the chart has equal scales. */
  height?: number;
  /** The colour of axes and text. Default: that of the page, and black in a file. */
  ink?: string;
}

const MARGIN = { left: 62, right: 22, bottom: 44, top: 12 };
const TITLE_HEIGHT = 22;
const MAX_COLUMNS = 3;

const plain = (x: number): string => String(Number(x.toPrecision(10))).replace('-', '−');

function scaleOf({ label, domain, log, whole }: Axis, pixels: number): Plot.ScaleOptions {
  const common = { domain, label, labelAnchor: 'center', labelArrow: 'none', grid: true } as const;
  const room = Math.max(3, Math.floor(pixels / 60));
  if (log) {
    const [first, last] = [Math.ceil(Math.log10(domain[0]) - 1e-9), Math.floor(Math.log10(domain[1]) + 1e-9)];
    const step = Math.ceil((last - first + 1) / (room + 2)) || 1;
    const powers = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((power) => power % step === 0);
    const tickFormat = (x: number): string => `10${raised(Math.round(Math.log10(x)))}`;
    return { ...common, type: 'log', ticks: powers.map((power) => Number(`1e${power}`)), tickFormat };
  }
  // Very small or very large ticks share a power of ten, which goes into the label.
  const size = Math.floor(Math.log10(Math.max(...domain.map(Math.abs))));
  const power = size < -2 || size > 3 ? size : 0;
  return {
    ...common,
    label: power === 0 ? label : `${label} (× 10${raised(power)})`,
    ticks: whole ? Math.min(room + 2, Math.floor(domain[1] - domain[0])) : room,
    tickFormat: (x: number) => plain(x / 10 ** power),
  };
}

function curveMarks(curve: Curve, { x, y }: Chart): Plot.Markish[] {
  const colour = colourOf(curve);
  // A point far outside the frame is pulled in, since renderers drop lines with huge coordinates.
  const near = (value: number, { domain: [lower, upper], log }: Axis): number =>
    log ? value : Math.max(lower - 20 * (upper - lower), Math.min(value, upper + 20 * (upper - lower)));
  const points = curve.points.map(([p, q]) => [near(p, x), near(q, y)]);
  const stroke = { stroke: colour, strokeDasharray: dashesOf(curve), clip: true };
  const line = (strokeWidth: number): Plot.Markish =>
    Plot.line(points, { ...stroke, strokeWidth, strokeLinecap: dashesOf(curve) ? 'butt' : 'round' });
  const dots = (): Plot.Markish => Plot.dot(points, { fill: colour, r: 3 });
  if (curve.type === 'rings') return [Plot.dot(points, { stroke: colour, r: 4 })];
  if (curve.type === 'dots') return [dots()];
  if (curve.type === 'bars') return [line(5)];
  return curve.type === 'line' ? [line(curve.colour === undefined ? 1 : 1.8)] : [line(1.8), dots()];
}

function fieldMarks(field: Shading, { x, y }: Chart): Plot.Markish[] {
  const { values, columns } = field;
  const [[x1, x2], [y1, y2], rows] = [x.domain, y.domain, values.length / columns];
  // Two more cells on each side put the closing edges of the set outside the frame.
  const within = (i: number, size: number): number => Math.max(0, Math.min(i - 2, size - 1));
  const [width, height, dx, dy] = [columns + 4, rows + 4, (2 * (x2 - x1)) / columns, (2 * (y2 - y1)) / rows];
  const padded = Array.from({ length: width * height }, (_, at) => {
    return values[within(Math.floor(at / width), rows) * columns + within(at % width, columns)];
  });
  if (!values.some((value) => value >= 0)) return [];
  const colour = colourOf(field);
  const contour = Plot.contour(padded, {
    ...{ width, height, x1: x1 - dx, x2: x2 + dx, y1: y1 - dy, y2: y2 + dy, thresholds: [0] },
    ...(field.type === 'region' ? { fill: colour, fillOpacity: REGION_OPACITY } : { fill: 'none' }),
    stroke: colour,
    strokeWidth: 1.5,
    strokeDasharray: dashesOf(field),
    clip: true,
  });
  return [contour];
}

const legendIn = (chart: Chart, width: number): ReturnType<typeof legendOf> => legendOf(chart, MARGIN.left, width - 4);

/** The frame, the curves and the legend of a chart. `legendHeight` is the room above the frame. */
function draw(chart: Chart, width: number, height: number, legendHeight: number): { markup: string; height: number } {
  const { x, y, rules = {} } = chart;
  const span = ({ domain }: Axis): number => domain[1] - domain[0];
  const across = width - MARGIN.left - MARGIN.right;
  const down = chart.equalScales ? Math.round((across * span(y)) / span(x)) : height;
  const total = MARGIN.top + legendHeight + down + MARGIN.bottom;
  const thin = { strokeOpacity: 0.55, clip: true };
  const svg = Plot.plot({
    document: parseHTML('<!doctype html><html><body></body></html>').document,
    width,
    height: total,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    marginTop: MARGIN.top + legendHeight,
    marginBottom: MARGIN.bottom,
    x: { ...scaleOf(x, across), labelOffset: MARGIN.bottom - 4 },
    y: { ...scaleOf(y, 1.3 * down), labelOffset: MARGIN.left - 4 },
    marks: [
      Plot.frame({ strokeOpacity: 0.55 }),
      rules.x && Plot.ruleX(rules.x, thin),
      rules.y && Plot.ruleY(rules.y, thin),
      chart.layers.map((layer) => ('points' in layer ? curveMarks(layer, chart) : fieldMarks(layer, chart))),
    ],
  });
  const body = String(svg.innerHTML)
    .replace(/<style>[\s\S]*?<\/style>| aria-(?:label|hidden)="[^"]*"/g, '')
    .replace(/plot-clip-\d+/g, `${chart.id}-frame`)
    .replace(/(?<=<\/?)clippath/g, 'clipPath')
    .replace(
      / (d|transform|c?[xy][12]?)="([^"]*)"/g,
      (_, key, data) => ` ${key}="${key === 'd' ? compactPath(data) : roundNumbers(data)}"`,
    );
  return { markup: body + legendIn(chart, width).markup, height: total };
}

/** One self-contained SVG element, which is the same text for the same charts. Several get a title each, and line up. */
export function panelsToSvg(charts: Chart[], { width = 480, height = 270, ink }: Look = {}): string {
  const legendHeight = Math.max(...charts.map((chart) => legendIn(chart, width).height));
  const panels = charts.map((chart) => draw(chart, width, height, legendHeight));
  const columns = charts.length === 4 ? 2 : Math.min(charts.length, MAX_COLUMNS);
  const rowHeight = Math.max(...panels.map((panel) => panel.height)) + (charts.length > 1 ? TITLE_HEIGHT : 0);
  const placed = panels.map(({ markup }, i) => {
    if (charts.length === 1) return markup;
    const title = `<text x="${MARGIN.left}" y="-6" text-anchor="start" font-weight="bold">${escapeMarkup(charts[i].title)}</text>`;
    return `<g transform="translate(${(i % columns) * width},${Math.floor(i / columns) * rowHeight + TITLE_HEIGHT})">${title}${markup}</g>`;
  });
  const [across, down] = [columns * width, Math.ceil(charts.length / columns) * rowHeight];
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${across}" height="${down}" viewBox="0 0 ${across} ${down}" ` +
    `${ink ? `color="${ink}" ` : ''}fill="currentColor" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" ` +
    `text-anchor="middle"><title>${escapeMarkup(charts.map(({ title }) => title).join('; '))}</title>${placed.join('')}</svg>`
  );
}

export const chartToSvg = (chart: Chart, look?: Look): string => panelsToSvg([chart], look);
