import { InputError } from '../../base/errors.js';
import { withoutDrawings } from './drawings.js';
import { roleOf } from './roles.js';

const PROMPT = /^\s*(>>>|>>|julia>|octave:\d+>|In ?\[\d+\]:=?) ?/;
const ANSWER = /^\s*Out\[\d+\](?:\/\/\w+)?[:=] ?/;
const JULIA_HEADING = /(?<=^|\s)\d{1,3}(?:×\d{1,3}|-element) [A-Za-z].{0,200}:\s*$|(?<== )\d+×\d+(?: double)?\s*$/;
const NUMBER = String.raw`[-+−]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?(?:\/\/?\d+)?|⋅`;
const NUMBERS = new RegExp(String.raw`^\s*(?:${NUMBER})(?:\s+(?:${NUMBER}))*\s*$`, 'i');
const SCALE = /^\s*1\.0*e([-+]\d+) \*\s*$/;
const COLUMNS = /^\s*Columns? (\d+)(?: (?:through|and) \d+)?:?\s*$/;
const BRACKETED = /^\s*\[[^[\]]*\]\s*$/;

const SIGNS_OF_PRINTING = [PROMPT, ANSWER, JULIA_HEADING, SCALE, COLUMNS, /^\s*⎡/, /^\s*ans =\s*$/];
export const isPrinted = (line: string): boolean => SIGNS_OF_PRINTING.some((pattern) => pattern.test(line));

export const depthOf = (line: string): number =>
  line.replace(/[^([{]/g, '').length - line.replace(/[^)\]}]/g, '').length;

/** Keeps what was typed where it holds the entries, and otherwise what was printed, under the name that was asked for. */
function withoutPrompts(lines: string[]): string[] {
  const starts = lines.flatMap((line, i) => (PROMPT.test(line) ? [i] : []));
  const result = lines.map((line) => line.replace(ANSWER, ''));
  const typedOut = new Set<string>();
  for (const [n, start] of starts.entries()) {
    const end = starts[n + 1] ?? lines.length;
    const input = lines[start].replace(PROMPT, '').trim();
    const hasCells = /^\s*In/.test(lines[start]) && lines.slice(start, end).some((line) => ANSWER.test(line));
    let [at, depth] = [start + 1, depthOf(input)];
    for (; at < end && (hasCells ? !ANSWER.test(lines[at]) : depth > 0 || /^\s*\.\.\./.test(lines[at])); at++) {
      result[at] = lines[at].replace(/^\s*\.\.\.:? ?/, '');
      depth += depthOf(lines[at]);
    }
    const assigned = /^([\w.]+)\s*=(?!=)/.exec(input)?.[1];
    const shown = /^(?:(?:p?print(?:ln)?|disp|display|MatrixForm)[([])?([\w.]+)[)\]]?(?:\s*\/\/\s*\w+)?$/.exec(
      input.replace(/(?<=\b[bcd])(?:\.T|\.?')/, ''),
    )?.[1];
    const name = (assigned ?? shown)?.replace(/^.*\.(?!T$)/, '');
    const hasLiteral = /[[{]|^=[^A-Za-z]*\d|\b(?:zeros|sqrt)/i.test(input.slice(input.indexOf('=')));
    const holdsEntries = input.includes('=') && (hasLiteral || !assigned) && !input.startsWith('[');
    if (holdsEntries && name) typedOut.add(name);
    const hasOutput = result.slice(at, end).some((line) => line.trim() !== '');
    const isEcho = holdsEntries ? hasCells || !/^\s*(?:In|>>>)/.test(lines[start]) : typedOut.has(name ?? '');
    if (isEcho) result.fill('', at, end);
    result[start] = holdsEntries || !hasOutput || (isEcho && assigned) ? input : name && !isEcho ? `${name}:` : '';
  }
  return result;
}

/** Reads the rows of numbers that start here, with MATLAB's common factor and its blocks of columns. */
function bareMatrix(lines: string[], start: number, label: string): { text: string; end: number } {
  const rows: string[][] = [];
  let [at, exponent] = [start, 0];
  const skipBlanks = (from: number): number => {
    let next = from;
    while (lines[next]?.trim() === '') next++;
    return next;
  };
  if (SCALE.test(lines[at])) [exponent, at] = [Number(SCALE.exec(lines[at])?.[1]), skipBlanks(at + 1)];
  for (let isFirst = true; isFirst || COLUMNS.test(lines[skipBlanks(at)] ?? ''); isFirst = false) {
    const heading = COLUMNS.exec(lines[skipBlanks(at)] ?? '');
    if (heading && Number(heading[1]) === 1 && !isFirst) break;
    if (heading) at = skipBlanks(skipBlanks(at) + 1);
    const block: string[][] = [];
    while (NUMBERS.test(lines[at] ?? '')) block.push(lines[at++].replaceAll('⋅', '0').trim().split(/\s+/));
    const follows = !heading || Number(heading[1]) === (rows[0]?.length ?? 0) + 1;
    if (block.length === 0 || !follows || (!isFirst && block.length !== rows.length)) {
      throw new InputError(
        `${label}, line ${Math.min(at + 1, lines.length)}: rows or columns of this matrix are missing.`,
      );
    }
    for (const [i, row] of block.entries()) rows[i] = [...(rows[i] ?? []), ...row];
  }
  const scaled = (text: string): string =>
    exponent === 0 ? text : /[e/]/i.test(text) ? `${text}*1e${exponent}` : `${text}e${exponent}`;
  const text = rows.map((row) => row.map(scaled).join(', ')).join('; ');
  return { text: /[,;]/.test(text) ? `[${text}]` : text, end: at };
}

/** What an interactive session shows, as assignments. Each line keeps its number. */
export function printedAsCode(given: string[], label: string): string[] {
  const answers = withoutPrompts(given).map((line) =>
    line.replace(JULIA_HEADING, '').replace(/^\s*(?:ans =|Diagonal Matrix)\s*$/, ''),
  );
  const lines = withoutDrawings(answers, label);
  const hasNesting = lines.some((line) => /\[\s*\[/.test(line));
  for (let [at, depth] = [0, 0]; at < lines.length; at++) {
    const line = lines[at];
    const [, name = '', entries = ''] = /^\s*([^\s=:]{1,20})(?: *[=:])? +(\S+ .*)/.exec(line) ?? [];
    if (depth === 0 && roleOf(name) && NUMBERS.test(entries.trim()) && /\S\s+\S/.test(entries)) {
      lines[at] = entries;
      const { text, end } = bareMatrix(lines, at, label);
      lines.fill('', at, end)[at] = `${name} = ${text}`;
    } else if (depth === 0 && [NUMBERS, SCALE, COLUMNS].some((pattern) => pattern.test(line))) {
      const { text, end } = bareMatrix(lines, at, label);
      lines.fill('', at, end)[at] = text;
    } else if (depth === 0 && !hasNesting && BRACKETED.test(line) && BRACKETED.test(lines[at + 1] ?? '')) {
      // A symbolic matrix has brackets around each row.
      let end = at;
      while (BRACKETED.test(lines[end] ?? '')) end++;
      const rows = lines.slice(at, end).filter((row) => /[^\s[\]]/.test(row));
      lines.fill('', at, end)[at] = `[${rows.join(', ')}]`;
    } else depth = Math.max(0, depth + depthOf(line.replace(/(?:^|\s)[#%!].*/, '')));
  }
  return lines;
}
