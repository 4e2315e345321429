import { InputError } from '../../base/errors.js';
import { quote } from '../../base/wording.js';
import { splitCells } from './cells.js';
import type { TextLine } from './lines.js';
import type { TextRow } from './rows.js';

const OPENING = /^\s*([A-Za-z_]\w{0,20})\s*=\s*(?:(?:np\.|numpy\.)?array\(\s*)?\[/;

/** Whether the lines hold matrices in the brackets of MATLAB, Julia or Python, as in `A = [1 0; 0 1]`. */
export const hasAssignments = (lines: TextLine[]): boolean => lines.some(({ text }) => OPENING.test(text));

function closingBracket(text: string, start: number): number {
  for (let [i, depth] = [start, 1]; i < text.length; i++) {
    if (text[i] === '[') depth++;
    else if (text[i] === ']' && --depth === 0) return i;
  }
  return -1;
}

function rowsOf(body: string, where: string): string[][] {
  const joined = body.replace(/\.\.\. *\n/g, ' ');
  const isNested = joined.includes('[');
  if (isNested && /[^\s,]/.test(joined.replace(/\[[^[\]]*\]/g, ''))) {
    throw new InputError(`${where}: only rows in brackets may stand inside the outer brackets.`);
  }
  const rows = isNested ? (joined.match(/(?<=\[)[^[\]]*/g) ?? []) : joined.split(/[;\n]/);
  return rows
    .map((row) => row.replaceAll('\n', ' ').trim().replace(/,$/, ''))
    .filter((row) => isNested || row !== '')
    .map((row) => (row === '' ? [] : splitCells(row, row.includes(',') ? ',' : ' ', where)));
}

/** Each assignment as labelled rows. Only literal entries are read: nothing is run, and variables are refused. */
export function assignmentRows(lines: TextLine[], label: string): TextRow[] {
  const rows: TextRow[] = [];
  let text = lines.map((line) => line.text).join('\n');
  for (let index = 0; text.trim() !== ''; ) {
    const where = `${label}, line ${lines[index].number}`;
    const [first] = text.split('\n', 1);
    const opening = OPENING.exec(first);
    let used = first.length + 1;
    if (opening) {
      const end = closingBracket(text, opening[0].length);
      if (end < 0) throw new InputError(`${where}: this bracket is never closed.`);
      const tail = /^\)?(\.?')? *(?:[;,] *\n?|\n|$)/.exec(text.slice(end + 1, end + 200));
      const matrix = rowsOf(text.slice(opening[0].length, end), where);
      if (!tail || (tail[1] && matrix.length > 1 && matrix[0].length > 1)) {
        const rest = quote(text.slice(end + 1).split('\n', 1)[0]);
        throw new InputError(`${where}: ${rest} after the bracket is not applied. Write out the entries themselves.`);
      }
      const isDiagonal = /^[dt]$/i.test(opening[1]) && matrix.every((cells) => cells.length === 1);
      for (const cells of isDiagonal ? [matrix.flat()] : matrix) {
        rows.push({ where, text: first, cells: [opening[1], ...cells], width: 0, barred: false, afterRule: false });
      }
      used = end + 1 + tail[0].length;
    } else if (first.includes('=') || !/\p{L}{2}|^\s*$/u.test(first)) {
      throw new InputError(`${where}: ${quote(first.trim())} is not a matrix in brackets, and code is not run.`);
    }
    index += text.slice(0, used).split('\n').length - 1;
    text = text.slice(used);
  }
  return rows;
}
