import type { Chart, Style } from './chart.js';
import { escapeMarkup } from './markup.js';

/** Mid tones that stand out on white and on black, and apart for most colour-blind readers. */
const PALETTE = ['#2b7fd4', '#dd6b10', '#149c74', '#c45ab3', '#a68a00', '#7d6fe0', '#d6455d', '#1fa3b8'];

const DASHES = [undefined, '6 4', '1.5 3', '9 3 1.5 3', '13 4', '3 2', '7 2.5 1.5 2.5 1.5 2.5', '1.5 6'];

export const FONT_SIZE = 13;
export const REGION_OPACITY = 0.25;

const LINE_HEIGHT = 18;
const KEY_WIDTH = 36;
const LETTER_WIDTH = 0.58 * FONT_SIZE;

export const colourOf = ({ colour }: Style): string =>
  colour === undefined ? 'currentColor' : PALETTE[colour % PALETTE.length];

export const dashesOf = ({ dashed, dash = dashed ? 1 : 0 }: Style): string | undefined => DASHES[dash % DASHES.length];

function keyOf(layer: Chart['layers'][number]): string {
  const [colour, dashes] = [colourOf(layer), dashesOf(layer)];
  const line = `<path d="M0,0h30" stroke="${colour}" stroke-width="2"${dashes ? ` stroke-dasharray="${dashes}"` : ''}/>`;
  const dot = `<circle cx="15" r="3" fill="${colour}"/>`;
  switch (layer.type) {
    case 'region':
      return `<path d="M0,-6h30v12h-30z" fill="${colour}" fill-opacity="${REGION_OPACITY}" stroke="${colour}"/>`;
    case 'bars':
      return `<path d="M0,0h30" stroke="${colour}" stroke-width="5"/>`;
    case 'rings':
      return `<circle cx="15" r="4" fill="none" stroke="${colour}" stroke-width="1.5"/>`;
    case 'dots':
      return dot;
    default:
      return layer.type === 'line-and-dots' ? line + dot : line;
  }
}

/** The legend as SVG, so that it is saved with the plot. Entries flow into as many lines as they need. */
export function legendOf({ layers }: Chart, left: number, right: number): { markup: string; height: number } {
  const most = Math.floor((right - left - KEY_WIDTH) / LETTER_WIDTH);
  let [x, line, markup] = [left, 0, ''];
  for (const layer of layers.filter(({ label }) => label)) {
    const letters = [...(layer.label ?? '')];
    const label =
      letters.length > most ? [...letters.slice(0, most / 2 - 1), '…', ...letters.slice(1 - most / 2)] : letters;
    const width = KEY_WIDTH + label.length * LETTER_WIDTH;
    if (x > left && x + width > right) [x, line] = [left, line + 1];
    const text = `<text x="${KEY_WIDTH}" y="4.5">${escapeMarkup(label.join(''))}</text>`;
    markup += `<g transform="translate(${Math.round(x)},${12 + line * LINE_HEIGHT})">${keyOf(layer)}${text}</g>`;
    x += width + 14;
  }
  return { markup: `<g text-anchor="start">${markup}</g>`, height: markup ? (line + 1) * LINE_HEIGHT : 0 };
}
