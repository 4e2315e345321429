import { latexText } from '../formats/export/latex-text.js';
import { markdownTable } from './markdown.js';
import { type Cell, type Table, tableCells } from './report.js';
import { tableToText } from './terminal.js';

const NUMBER = /^(-?(?:[\d.]+|∞))(?:e([+-]\d+))?$/;

function latexCell(text: string): string {
  const [, digits, exponent] = NUMBER.exec(text) ?? [];
  if (digits === undefined) return latexText(text.replaceAll('`', ''));
  return `$${digits.replace('∞', '\\infty')}${exponent ? `\\cdot10^{${Number(exponent)}}` : ''}$`;
}

/** A `tabular` that needs no package, for a float of the user's own. Columns of numbers are flush right. */
function latexTable(table: Table): string {
  const cells = tableCells(table);
  const sides = table.columns.map((_, j) => (cells.every((row) => row[j] === '' || NUMBER.test(row[j])) ? 'r' : 'l'));
  // After \\, an opening [ or * would be read as an argument of it.
  const line = (row: string[]): string => `${row.map(latexCell).join(' & ').replace(/^[[*]/, '{$&}')} \\\\`;
  return [
    ...(table.caption ? [`% ${latexCell(table.caption)}`] : []),
    `\\begin{tabular}{${sides.join('')}}`,
    ...['\\hline', line(table.columns.map(({ heading }) => heading)), '\\hline', ...cells.map(line), '\\hline'],
    '\\end{tabular}',
  ].join('\n');
}

const fullText = (cell: Cell | undefined): string =>
  Array.isArray(cell) ? cell.map(fullText).join(cell.some(Array.isArray) ? '; ' : ' ') : String(cell ?? '');

/** One row of headings, then the figures with all their digits. */
function csvTable({ columns, rows }: Table): string {
  const quoted = (text: string): string => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const lines = [
    columns.map(({ heading }) => heading),
    ...rows.map((row) => columns.map(({ key }) => fullText(row[key]))),
  ];
  return lines.map((line) => line.map(quoted).join(',')).join('\n');
}

/** How a table is written, and the extension of a file that holds it. */
export const TABLE_FORMATS = {
  text: { write: tableToText, extension: 'txt' },
  markdown: { write: markdownTable, extension: 'md' },
  latex: { write: latexTable, extension: 'tex' },
  csv: { write: csvTable, extension: 'csv' },
} satisfies Record<string, { write(table: Table): string; extension: string }>;

export type TableFormat = keyof typeof TABLE_FORMATS;

/** Tables one after another, with an empty line between them. */
export const formatTables = (tables: Table[], format: TableFormat): string =>
  `${tables.map((table) => TABLE_FORMATS[format].write(table)).join('\n\n')}\n`;
