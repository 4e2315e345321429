import { InputError } from '../../base/errors.js';
import { count, quote } from '../../base/wording.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { EXAMPLES, valueOfText, wordsOf } from './read-spectrum.js';

interface Row {
  where: string;
  cells: string[];
}

const LAYOUTS = 'Give one value a line, or two columns of real and imaginary parts, or name the columns "re" and "im".';
const PART_HEADINGS = [/(?<![a-z])re(?:al|(?![a-z]))/i, /(?<![a-z])im(?:ag|(?![a-z]))/i];
/** A line that is either two whole numbers or one number with a decimal comma. */
const MAYBE_DECIMAL = /^\s*-?\d+(?:,\d+(?:e[+-]?\d+)?)?\s*$/i;
/** A spreadsheet's errors, such as #N/A and #DIV/0!, begin no comment. */
const COMMENT = /^sep=.$|(?:%|#(?!N\/A|[A-Z/0]+[!?])).*/;

/** The mark between the cells of a table. Lists in brackets have none, and without a header a tab is a blank. */
function separatorOf(lines: string[]): string | undefined {
  const filled = lines.filter((line) => line.trim() !== '');
  if (filled.some((line) => /^\s*(?:\[|\([^)]*,)/.test(line))) return undefined;
  if (filled.some((line) => line.includes(';'))) return ';';
  if (/^\t?"?\p{L}.*\t/u.test(filled[0] ?? '')) return '\t';
  return filled.slice(filled.length > 1 ? 1 : 0).some((line) => line.includes(',')) ? ',' : undefined;
}

/** Cells keep their places, also where they are empty. Beside semicolons, a comma is the decimal mark. */
function cellsOf(line: string, separator?: string): string[] {
  if (separator === undefined) return wordsOf(line.replace(/ part\b|(?<=\p{L})\(.*?\)/giu, ''));
  const cells = `${line}${separator}`.matchAll(new RegExp(`((?:"[^"]*"|[^${separator}])*)${separator}`, 'g'));
  const texts = Array.from(cells, ([, cell]) => cell.replaceAll('"', '').trim());
  return texts
    .slice(0, texts.findLastIndex(Boolean) + 1)
    .map((text) => (separator === ';' ? text.replace(/(?<=\d),(?=\d)/, '.') : text));
}

function valueOfCell(cell: string, where: string): ComplexValue {
  if (/^\([\d.]+\)$/.test(cell))
    throw new InputError(`${where}: ${quote(cell)} may be a spreadsheet's negative number. Write it with its sign.`);
  const words = wordsOf(cell);
  const value = words.length === 1 ? valueOfText(words[0]) : undefined;
  if (!value) throw new InputError(`${where}: ${quote(cell)} is not a finite value ${EXAMPLES}.`);
  return value;
}

const valuesOf = ({ cells, where }: Row): ComplexValue[] => cells.map((cell) => valueOfCell(cell, where));

/** The value in one column, or the value whose parts are in two. */
function valueIn({ cells, where }: Row, columns: number[]): ComplexValue {
  const [first, second] = valuesOf({ cells: columns.map((j) => cells[j] ?? ''), where });
  if (!second) return first;
  if (first.im || second.im) throw new InputError(`${where}: a real or imaginary part cannot be complex. ${LAYOUTS}`);
  return { re: first.re, im: second.re };
}

const isName = (cell: string): boolean => /^\p{L}/u.test(cell) && !/^(?:nan|inf(?:inity)?)$/i.test(cell);

/** pandas and R leave the heading of their index empty, and pandas numbers the columns that have no name. */
const isHeader = ({ cells }: Row): boolean =>
  cells.every((cell, j) => cell === '' || isName(cell) || (cells[0] === '' && cell === String(j - 1)));

const isCount = (rows: Row[]): boolean =>
  rows.length > 2 && rows.every(({ cells }, i) => /^\d+$/.test(cells[0]) && +cells[0] === +rows[0].cells[0] + i);

/** The one or two columns that hold z. An index may have no heading at all. */
function columnsUnder(headings: string[], rows: Row[], path: string): number[] {
  const header = isCount(rows) && rows[0].cells.length > headings.length ? ['', ...headings] : headings;
  const wide = rows.find(({ cells }) => cells.length > header.length);
  if (wide) {
    throw new InputError(
      `${wide.where} has ${count(wide.cells.length, 'column')}, and the header ${header.length}. Write decimals with a point.`,
    );
  }
  const parts = PART_HEADINGS.map((heading) => header.findIndex((cell) => heading.test(cell)));
  if (!parts.includes(-1)) return parts;
  if (rows.every(({ cells }) => cells.length === 1)) return [0];
  const columns = [...header.keys()].slice(header[0] === '' || isCount(rows) ? 1 : 0);
  if (columns.length === 1 || ['0,1', 'x,y'].includes(columns.map((j) => header[j].toLowerCase()).join()))
    return columns;
  throw new InputError(`${path}: the headings ${quote(header.join(', '))} do not say where z is. ${LAYOUTS}`);
}

function valuesWithoutHeader(rows: Row[], path: string): ComplexValue[] {
  const values = rows.map(valuesOf);
  const isReal = values.every((row) => row.every(({ im }) => im === 0));
  if (values.every((row) => row.length === 2)) {
    if (isCount(rows)) return values.map((row) => row[1]);
    if (isReal) return rows.map((row) => valueIn(row, [0, 1]));
  }
  if (rows.length > 1 && isReal && values.some((row) => row.length > 1)) throw new InputError(`${path}: ${LAYOUTS}`);
  return values.flat();
}

/**
 * A text or CSV file: a value on each line, two columns of real and imaginary parts, or one list. A first line
 * without values is a header, and may name the columns `re` and `im` among others. # and % begin comments.
 */
export function spectrumOfText(text: string, path: string, onWarning?: (message: string) => void): ComplexValue[] {
  const isNested = /^\s*[[(]\s*[[(]/m.test(text);
  const lines = (isNested ? text.replace(/([\])])[ \t]*,?[ \t]*([[(])/g, '$1\n$2') : text)
    .split('\n')
    .map((line) => line.replace(COMMENT, ''));
  const separator = separatorOf(lines);
  const rows = lines
    .map((line, i) => ({ where: `${path}, line ${i + 1}`, cells: cellsOf(line, separator) }))
    .filter(({ cells }) => cells.length > 0);
  if (rows.length > 1 && isHeader(rows[0])) {
    const [{ cells: header }, ...body] = rows;
    const columns = columnsUnder(header, body, path);
    return body.map((row) => valueIn(row, columns));
  }
  if (!isNested && lines.some((line) => /^\s*\[/.test(line))) return rows.flatMap(valuesOf);
  const values = valuesWithoutHeader(rows, path);
  const isPaired = rows[0]?.cells.length === 2 && values.length === rows.length;
  if (isPaired && (rows.length === 1 || lines.every((line) => line.trim() === '' || MAYBE_DECIMAL.test(line)))) {
    onWarning?.(`${path}: the two numbers of a line are read as the real and imaginary part of one value.`);
  }
  return values;
}
