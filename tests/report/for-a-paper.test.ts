import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { loadMethod } from '../../src/formats/load.js';
import { indexPage } from '../../src/report/index-page.js';
import { methodPlot } from '../../src/report/method-plot.js';
import { PLOTS } from '../../src/report/plots/catalogue.js';
import { shownOf } from '../../src/report/plots/shown.js';
import { formatTables } from '../../src/report/table-formats.js';
import { workspace } from '../command-line.js';

const { run, read } = workspace();

test('a plot is one SVG with the labels given, and its curves differ without colour', () => {
  const methods = 'gauss:2@LU gauss:2@MIN-SR-S gauss:2@MIN-SR-NS';
  expect(run(`report ${methods} --label A&B --label Two --label Three --y-label rate --out fig.svg`).status).toBe(0);
  const svg = read('fig.svg');
  expect(svg).toMatch(/^<svg xmlns.*>rate<.*>A&amp;B: sup ρ.*<\/svg>\n$/s);
  expect(new Set(svg.match(/stroke-dasharray="[^"]*"/g)).size).toBe(2);
});

test('a plot that no method allows is refused with the reason', () => {
  expect(() => methodPlot([loadMethod('gauss:2')], 'rho')).toThrow(/gauss:2: the plot rho needs an iteration matrix/);
  expect(() => methodPlot([loadMethod('gauss:1')], 'lobe')).toThrow(/there is no lobe/);
});

test.each(['rho', 'eigenvalues'])('the %s plot of a sequence says that it shows the last matrix', (name) => {
  const [sequence, single] = ['MIN-SR-FLEX', 'LU'].map((one) => methodPlot([loadMethod(`radau-iia:2@${one}`)], name));
  expect([sequence, single].map((svg) => svg.includes('(last T)'))).toEqual([true, false]);
});

test('a problem of a plot needs no kind, and is checked', () => {
  const plot = (problem) => methodPlot([loadMethod('gauss:2')], 'work-precision', { problems: [problem] });
  const decay = { t0: 0, tEnd: 1, y0: [1], f: (_t, [y]) => -y, exact: (t) => [Math.exp(-t)] };
  expect(plot(decay)).toBe(plot({ ...decay, kind: 'first-order' }));
  expect(() => plot({ ...decay, tEnd: 0 })).toThrow(/t0 and tEnd/);
});

test('a saved plot has no caption, so it warns of a method that it leaves out', () => {
  const warnings: string[] = [];
  const problems = [{ t0: 0, tEnd: 1, y0: [1], f: (_t, [y]) => -y, exact: (t) => [Math.exp(-t)] }];
  const methods = [loadMethod('gauss:3'), loadMethod('direct-gauss:2')];
  methodPlot(methods, 'work-precision', { problems, onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining('direct-gauss:2 is left out')]);
});

test.each(['eigenvalues', 'stability', 'iterations'])('the %s plots of two methods share their scales', (name) => {
  const [first, second] = PLOTS[name](
    shownOf(['radau-iia:1@LU', 'radau-iia:3@MIN-SR-S'].map((one) => loadMethod(one))),
    {},
  );
  expect(first.layers).not.toEqual(second.layers);
  expect([first.x, first.y]).toEqual([second.x, second.y]);
});

const table = {
  columns: [
    { key: 'name', heading: 'D, 5%' },
    { key: 'rho', heading: 'sup ρ₁ ≤ 10⁻¹' },
  ],
  rows: [
    { name: '[a_b]', rho: 1 / 3 },
    { name: 'say "no"', rho: -2.5e-7 },
    { name: [1, 2], rho: Infinity },
  ],
};

test('LaTeX shows the rounded figures, and CSV all their digits', () => {
  expect(formatTables([table], 'latex')).toBe(String.raw`\begin{tabular}{lr}
\hline
D, 5\% & sup $\rho_{1}$ $\le$ 10$^{-1}$ \\
\hline
{[}a\_b] & $0.3333$ \\
say ''no'' & $-2.500\cdot10^{-7}$ \\
1, 2 & $\infty$ \\
\hline
\end{tabular}
`);
  expect(formatTables([table], 'csv')).toBe(
    `"D, 5%",sup ρ₁ ≤ 10⁻¹\n[a_b],${1 / 3}\n"say ""no""",-2.5e-7\n1 2,Infinity\n`,
  );
});

test('a column of prose is wrapped in LaTeX, so that the table fits a page', () => {
  const wide = { ...table, rows: [{ name: 'a long cause '.repeat(20), rho: 0.5 }] };
  expect(formatTables([wide], 'latex')).toMatch(/^\\begin\{tabular\}\{p\{0\.[78]\d\\linewidth\}r\}/);
});

test('the page of a partial run opens on the tables that were asked for', () => {
  const reports = ['rkn-2', 'rkn-3'].map((id) => ({
    id,
    title: id,
    summary: '',
    introduction: [],
    tables: [table],
    notes: [],
  }));
  const { document } = parseHTML(indexPage({ reports, asked: ['rkn-3'], comparisons: [], redrawn: [] }));
  const details = [...document.querySelectorAll('details')];
  expect(details.map((one) => [one.id, one.hasAttribute('open')])).toEqual([
    ['rkn-3', true],
    ['rkn-2', false],
  ]);
});
