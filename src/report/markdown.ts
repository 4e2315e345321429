import { type Report, type Table, tableCells } from './report.js';

const escapeText = (text: string): string =>
  text.replace(/(`[^`]*`)|[*<]/g, (match, code: string | undefined) => code ?? `\\${match}`);

export function markdownTable(table: Table): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => escapeText(cell).replaceAll('|', '\\|')).join(' | ')} |`;
  const headings = table.columns.map(({ heading }) => heading);
  const lines = [line(headings), line(headings.map(() => '---')), ...tableCells(table).map(line)];
  return (table.caption ? `## ${escapeText(table.caption)}\n\n` : '') + lines.join('\n');
}

export function reportToMarkdown({ title, summary, introduction, tables, notes }: Report): string {
  const opening = [`# ${title}`, summary, ...introduction].map(escapeText);
  return `${[...opening, ...tables.map(markdownTable), ...notes.map(escapeText)].join('\n\n')}\n`;
}
