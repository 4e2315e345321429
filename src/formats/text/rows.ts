import { InputError } from '../../base/errors.js';
import { quote } from '../../base/wording.js';
import { toDouble } from '../../exact/rational.js';
import { mayGroupThousands, readEntry } from '../entry.js';
import { type Separator, splitAtBars, splitCells } from './cells.js';
import { isRule, type TextLine } from './lines.js';

/** A line cut into cells. An empty cell is a place left blank; blanks at the end are only counted, in `width`. */
export interface TextRow {
  /** The file and the line, for messages. */
  where: string;
  text: string;
  cells: string[];
  width: number;
  /** A bar sets off the first cell. */
  barred: boolean;
  afterRule: boolean;
  blankBefore?: string;
}

export function isEntry(cell: string): boolean {
  if (!/[\p{N}π]|pi/iu.test(cell)) return false;
  try {
    readEntry(cell, '');
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The values of a row's cells, with 0 for a blank. */
export const valuesOf = ({ cells, where }: TextRow): number[] =>
  cells.map((cell) => (cell === '' ? 0 : toDouble(readEntry(cell, where).value)));

/** `A = …` and `name: …`, whatever separates the rest. */
const LABELLED = /^\s*(\p{L}[\p{L}' _^*-]{0,20}?) *[=:]\s*/u;

function cellsOf(text: string, separator: Separator, where: string): { cells: string[]; barred: boolean } {
  const labelled = LABELLED.exec(text);
  if (labelled) {
    const rest = text.slice(labelled[0].length).replace(/^[,;]/, '');
    return { cells: [labelled[1], ...splitCells(rest, separator, where)], barred: false };
  }
  const [left, ...right] = splitAtBars(text);
  if (right.length === 0 || separator === '|') return { cells: splitCells(text, separator, where), barred: false };
  const tidy = (part: string): string => part.trim().replace(/^[,;&]|[,;&]$/, '');
  const rest = right.flatMap((part) => splitCells(tidy(part), separator, where));
  const first = splitCells(tidy(left), separator, where);
  return { cells: [...(first.length > 0 ? first : ['']), ...rest], barred: true };
}

/** A sheet may have a margin, or a gap after c. */
function withoutEmptyColumns(rows: TextRow[]): TextRow[] {
  if (!rows.some(({ cells }) => cells.includes(''))) return rows;
  const numeric = rows.filter(({ cells }) => cells.some(isEntry));
  const used = new Set(numeric.flatMap(({ cells }) => cells.flatMap((cell, j) => (cell === '' ? [] : [j]))));
  return rows.map((row) => {
    const cells = row.cells.filter((cell, j) => cell !== '' || used.has(j));
    return { ...row, cells, width: row.width - (row.cells.length - cells.length) };
  });
}

/** `1,707` is a decimal where the file has no decimal point, and has semicolons or other decimal commas. */
function withSettledCommas(rows: TextRow[], separator: Separator): TextRow[] {
  const cells = rows.flatMap((row) => row.cells.filter((cell) => /^[+−-]?[\d.,]+$/.test(cell)));
  const hasDecimalCommas = cells.some((cell) => /^[^.,]*,\d+$/.test(cell) && !mayGroupThousands(cell));
  const isDotted = (cell: string): boolean => !cell.includes(',') && mayGroupThousands(cell.replace('.', ','));
  const dotted = hasDecimalCommas && rows.find((row) => row.cells.some(isDotted));
  if (dotted) {
    const cell = quote(dotted.cells.find(isDotted) ?? '');
    throw new InputError(
      `${dotted.where}: ${cell} is ambiguous among decimal commas. Use one decimal mark throughout.`,
    );
  }
  if (!(hasDecimalCommas || separator === ';') || cells.some((cell) => cell.includes('.'))) return rows;
  const settled = (cell: string): string => (mayGroupThousands(cell) ? cell.replace(',', '.') : cell);
  return rows.map((row) => ({ ...row, cells: row.cells.map(settled) }));
}

/** The rows of the lines, without rules, a frame of bars, or empty columns. */
export function splitRows(lines: TextLine[], separator: Separator, label: string): TextRow[] {
  const content = lines.filter(({ text }) => !isRule(text));
  const barred = content.filter(({ text }) => text.includes('|'));
  const isFramed = barred.length > 1 && barred.every(({ text }) => /^\s*\|/.test(text));
  const rows = lines.flatMap(({ number, text, blankBefore }, index) => {
    if (isRule(text)) return [];
    const where = `${label}, line ${number}`;
    const inside = isFramed
      ? text
          .replace(/^\s*\|/, '')
          .trimEnd()
          .replace(/\|$/, '')
      : text;
    const { cells, barred } = cellsOf(inside, separator, where);
    const afterRule = index > 0 && isRule(lines[index - 1].text);
    const filled = cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
    return filled.length === 0
      ? []
      : [{ where, text, cells: filled, width: cells.length, barred, afterRule, blankBefore }];
  });
  return withSettledCommas(withoutEmptyColumns(rows), separator);
}
