import { latexText } from '../formats/export/latex-text.js';
import { type ExplainedTable, tableCells } from './report.js';

const NUMBER = /^(-?(?:[\d.]+|∞))(?:e([+-]\d+))?$/;
/** In characters: the width of a printed page, the gap between columns, and the width that any column may keep. */
const [PAGE, GAP, NARROW] = [88, 2.5, 12];

function latexCell(text: string): string {
  const [, digits, exponent] = NUMBER.exec(text) ?? [];
  if (digits === undefined) return latexText(text.replaceAll('`', ''));
  return `$${digits.replace('∞', '\\infty')}${exponent ? `\\cdot10^{${Number(exponent)}}` : ''}$`;
}

const longest = (texts: string[]): number => Math.max(0, ...texts.map((text) => text.length));

/** The widths of the columns once the widest are wrapped to fit a page. No word is broken. */
function widthsOnPage(columns: string[][]): number[] {
  const bounds = columns.map((texts) => [longest(texts.flatMap((text) => text.split(' '))), longest(texts)]);
  const under = (cap: number): number[] => bounds.map(([word, whole]) => Math.min(whole, Math.max(word, cap)));
  let cap = PAGE;
  while (cap > NARROW && under(cap).reduce((total, width) => total + width + GAP, 0) > PAGE) cap--;
  return under(cap);
}

/**
 * A `tabular` that needs no package, for a float of the user's own, with words for its caption in comments.
 * Columns of numbers are flush right.
 */
export function latexTable(table: ExplainedTable): string {
  const cells = tableCells(table);
  const columns = table.columns.map(({ heading }, j) => [heading, ...cells.map((row) => row[j])]);
  const sides = widthsOnPage(columns).map((width, j) => {
    if (width < longest(columns[j])) return `p{${(width / PAGE).toFixed(2)}\\linewidth}`;
    return cells.every((row) => row[j] === '' || NUMBER.test(row[j])) ? 'r' : 'l';
  });
  // After \\, an opening [ or * would be read as an argument of it.
  const line = (row: string[]): string => `${row.map(latexCell).join(' & ').replace(/^[[*]/, '{$&}')} \\\\`;
  return [
    ...[table.caption, table.legend].flatMap((text) => text?.split('\n').map((part) => `% ${latexCell(part)}`) ?? []),
    `\\begin{tabular}{${sides.join('')}}`,
    ...['\\hline', line(table.columns.map(({ heading }) => heading)), '\\hline', ...cells.map(line), '\\hline'],
    '\\end{tabular}',
  ].join('\n');
}
