import { type Chart, isChart, type Remark } from '../plots/chart.js';
import { escapeMarkup } from '../plots/markup.js';
import { chartToSvg } from '../plots/svg.js';
import { STYLE } from './style.js';

export interface Section {
  id: string;
  heading: string;
  body: string;
}

const SCRIPT = `
addEventListener('click', ({ target }) => {
  if (!target.dataset.save) return;
  const text = new XMLSerializer().serializeToString(target.closest('figure').querySelector('svg'));
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
  link.download = target.dataset.save;
  link.click();
});
function reveal() {
  const wanted = location.hash.slice(1).split(',').flatMap((id) => document.getElementById(id) ?? []);
  for (const element of wanted) element.closest('details')?.setAttribute('open', '');
  wanted[0]?.scrollIntoView();
}
addEventListener('hashchange', reveal);
reveal();
`;

/** A cell longer than this may wrap. */
const SHORT_CELL = 30;

/** Plain text, with `code` in backticks. */
export const prose = (text: string): string => escapeMarkup(text).replace(/`([^`]+)`/g, '<code>$1</code>');
export const paragraph = (text: string): string => `<p>${prose(text)}</p>`;
export const grid = (items: string[]): string =>
  items.length > 0 ? `<div class="grid">\n${items.join('\n')}\n</div>` : '';

/** The first cell of each row is its heading. */
export function table(headings: string[], rows: string[][], caption?: string): string {
  const cell = (tag: string, text: string): string =>
    `<${tag}${text.length > SHORT_CELL ? ' class="long"' : ''}>${prose(text)}</${tag}>`;
  const head = `<thead><tr>${headings.map((text) => cell('th', text)).join('')}</tr></thead>`;
  const body = rows.map((row) => `<tr>${row.map((text, j) => cell(j === 0 ? 'th' : 'td', text)).join('')}</tr>`);
  const title = caption ? `<caption>${prose(caption)}</caption>` : '';
  return `<div class="scroll"><table class="rows">${title}${head}<tbody>\n${body.join('\n')}\n</tbody></table></div>`;
}

/** `below` is markup that follows the plot. */
export function figure(content: Chart | Remark, below = ''): string {
  const { id, title, caption } = content;
  const heading = `<h3>${escapeMarkup(title)}</h3>`;
  if (!isChart(content)) return `<div id="${id}">${heading}<p class="soft">${escapeMarkup(caption)}</p>${below}</div>`;
  const save = `<button data-save="${id}.svg">Save as SVG</button>`;
  return `<figure id="${id}">${heading}${chartToSvg(content)}${below}<figcaption>${escapeMarkup(caption)} ${save}</figcaption></figure>`;
}

/** A whole page. Its policy forbids every request, so it is the same offline. */
export function page(title: string, opening: string, all: Section[]): string {
  const sections = all.filter(({ body }) => body !== '');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeMarkup(title)}</h1>
${opening}
<nav>${sections.map(({ id, heading }) => `<a href="#${id}">${heading}</a>`).join('')}</nav>
${sections.map(({ id, heading, body }) => `<section id="${id}">\n<h2>${heading}</h2>\n${body}\n</section>`).join('\n')}
<footer>Made by odesmith.</footer>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
