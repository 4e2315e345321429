import { type Table, tableCells } from './report.js';

/** Rows of text in aligned columns. */
export function alignColumns(rows: string[][]): string {
  const widths = rows[0]?.map((_, j) => Math.max(...rows.map((row) => row[j]?.length ?? 0))) ?? [];
  const line = (row: string[]): string => row.map((cell, j) => cell.padEnd(widths[j])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

export const tableToText = (table: Table): string =>
  alignColumns([table.columns.map(({ heading }) => heading), ...tableCells(table)]);
