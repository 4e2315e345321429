import { latexTable } from './latex-table.js';
import { markdownTable } from './markdown.js';
import type { Cell, Table } from './report.js';
import { tableToText } from './terminal.js';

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
