import { InputError } from '../../base/errors.js';
import { LIMITS } from '../limits.js';
import type { TextLine } from '../text/lines.js';
import { equationsAsCode, lineEndsIn } from './latex-equations.js';
import { keepingLines, nameOf, pattern, WORDS, withoutLayout } from './latex-markup.js';

const ARRAY = pattern(
  String.raw`\\begin\s*\{(?:(array|tabular|NiceArray|NiceTabular)\}(?:\[\w\])?\s*(GROUP)?|(?:[pbBv]|small)?matrix\*?\}(?:\[([lcr|]*)\])?)([\s\S]*?)\\end\s*\{\w+\*?\}`,
);
const RULE =
  /\\(?:hline|(?:midrule|hdashline)(?:\[[^\]]{0,20}\])?|(?:cline|cmidrule(?:\[[^\]]{0,20}\])?(?:\(\w*\))?)\{[\d-]*\})/g;
const ROW_END = /\\\\\*?(?:\s*\[[^\]]{0,20}\])?|\\cr\b|\\tabularnewline\b/;

export const isLatex = (text: string): boolean =>
  /\\begin\s*\{|\\hline|\\[dt]?frac|&.*\\\\ *$/m.test(text) && /\\begin|&|=/.test(text);

function cellOf(text: string, column: number): string {
  const cell = text
    .replace(WORDS, (_, words) => words.slice(1, -1))
    .replace(/^\s*--(?=\d)/, '-')
    .replace(/\$|\\[()]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^\{\}|(?<=[\d}])[,.]$/, '');
  const name = column === 0 ? nameOf(cell) : undefined;
  return name && /^[bdy](?:hat|bar|tilde|star|prime|_?1|$)/.test(name) ? name : cell.replace(/^\{\s*\}$/, '');
}

/** The rows of an array from this line on, and `undefined` in place of cells for a rule. */
function rowsOf(body: string, firstLine: number, label: string): { number: number; cells?: string[] }[] {
  let line = firstLine;
  const hasRowEnds = ROW_END.test(body.replace(/\\\\\s*$/, ''));
  const parts = body.split(new RegExp(hasRowEnds ? `(${ROW_END.source})` : `(${ROW_END.source}|\n)`));
  if (parts.length > 8 * LIMITS.stages || parts.some((part) => part.split('&').length > 2 * LIMITS.stages))
    throw new InputError(`${label} has more than ${LIMITS.stages} stages, the limit.`);
  return parts.flatMap((part, i) => {
    const text = part.replace(RULE, '');
    const number = line + keepingLines(text.slice(0, Math.max(0, text.search(/\S/)))).length;
    line += keepingLines(part).length;
    if (i % 2 === 1) return [];
    if (/\\[lcvd]?dots|…/.test(text))
      throw new InputError(`${label}, line ${number}: the dots stand for entries that were left out.`);
    return [
      ...(text === part ? [] : [{ number }]),
      ...(text.trim() ? [{ number, cells: text.split('&').map(cellOf) }] : []),
    ];
  });
}

/** The ampersands give each entry its place, so a short row ends in zeros. */
function tableLines(rows: ReturnType<typeof rowsOf>): TextLine[] {
  const width = rows.reduce((most, { cells = [] }) => Math.max(most, cells.length), 0);
  return rows.map(({ number, cells }) => ({
    number,
    text: cells ? Array.from({ length: width }, (_, j) => cells[j] ?? '').join(' & ') : '---',
  }));
}

/** Takes the arrays out of a text. One with a bar or a rule is a Butcher array, and so is one that stands alone. */
function withoutArrays(text: string, label: string): { rest: string; matrices: string[]; tables: TextLine[][] } {
  const [matrices, tables]: [string[], TextLine[][]] = [[], []];
  const isAlone = text.match(ARRAY)?.length === 1 && !/=[^=]{0,40}\\begin/.test(text);
  const rest = text.replace(ARRAY, (match, _, columns = '', options = '', body, offset) => {
    const rows = rowsOf(body, lineEndsIn(text.slice(0, offset + match.lastIndexOf(body))) + 1, label);
    const cells = rows.flatMap(({ cells }) => (cells ? [cells] : []));
    const alignsEquations = cells.flat().some((cell) => cell.includes('='));
    if (alignsEquations) return body.replaceAll('&', ',').replace(/,(\s*=\s*),?/g, '$1');
    const isTable = isAlone || (columns + options).includes('|') || cells.length < rows.length;
    const width = cells.reduce((most, row) => Math.max(most, row.length), 0);
    const entries = cells.map((row) => Array.from({ length: width }, (_, j) => `«${row[j] || '0'}»`).join(', '));
    // The array of the symbols c, A and b often stands before that of the numbers.
    const hasNumbers = cells.flat().some((cell) => /\d|\\gamma/.test(cell.replace(/_\{?\w+\}?/g, '')));
    if (!isTable) matrices.push(`[${entries.join('; ')}]`);
    else if (hasNumbers) tables.push(tableLines(rows));
    return `⟦${isTable ? '' : matrices.length - 1}⟧${'\r'.repeat(lineEndsIn(match))}`;
  });
  if (/\\begin\s*\{(?:array|tabular|\w*matrix)\}/.test(rest)) {
    throw new InputError(`${label}: an array is never closed with \\end, or stands inside another.`);
  }
  if (tables.length > 1) throw new InputError(`${label} holds ${tables.length} Butcher arrays. Keep one.`);
  return { rest, matrices, tables };
}

/** The Butcher array of a LaTeX text as lines, and its equations as code. */
export function latexParts(given: string, label: string): { code: string[]; table: TextLine[] } {
  const text = withoutLayout(given);
  if (!/\\begin\s*\{/.test(text) && /^[^=\n]*&[^=\n]*$/m.test(text)) {
    const lines = text.replace(/(?<!\\)\\[[\]]/g, '').split('\n');
    return { code: [], table: lines.flatMap((line, i) => tableLines(rowsOf(line, i + 1, label))) };
  }
  const { rest, matrices, tables } = withoutArrays(text, label);
  // Lines without markup may be labelled rows of the array, but Wikipedia spells out its formula in such lines.
  const takesRows = tables.length > 0 && !given.includes('\\displaystyle');
  const table = tables.flat();
  let number = 1;
  const marked = rest.split('\n').map((line) => {
    const isRow = takesRows && !/[\\${}⟦]/.test(line);
    if (isRow) table.push({ number, text: line });
    number += lineEndsIn(line) + 1;
    return isRow ? '' : line;
  });
  return {
    code: equationsAsCode(marked.join('\n'), matrices, label),
    table: table.sort((p, q) => p.number - q.number),
  };
}
