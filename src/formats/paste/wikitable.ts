const OPENING = /^:*\s*\{\|/;
/** What stands before a single bar in a cell sets its style. */
const STYLE = /^[^|]*\|/;

export const isWikitable = (lines: string[]): boolean => lines.some((line) => OPENING.test(line));

const withoutMarkup = (line: string): string =>
  line
    .replace(/\{\{s?frac\|([^|{}]{1,200})\|([^|{}]{1,200})\}\}/g, '($1)/($2)')
    .replace(/\{\{(?:sqrt|radic)\|([^|{}]{1,200})\}\}/g, 'sqrt($1)')
    .replace(/<\/?math>|'{2,3}|&nbsp;/g, '')
    .replaceAll('&minus;', '-');

/** The source of a MediaWiki table with each row on its first line, and ampersands between the cells. */
export function wikitableLines(lines: string[]): string[] {
  const rows: string[][] = lines.map(() => []);
  let first: number | undefined;
  for (const [i, line] of lines.map((text) => withoutMarkup(text).trim()).entries()) {
    if (OPENING.test(line) || /^\|[-+}]/.test(line)) first = undefined;
    else if (/^[|!]/.test(line)) {
      first ??= i;
      for (const cell of line.slice(1).split(/\|\||!!/)) rows[first].push(cell.replace(STYLE, '').trim());
    } else rows[i] = [line];
  }
  return rows.map((cells) => cells.join(' & '));
}
