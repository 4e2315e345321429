import { hasWord } from '../text/cells.js';
import { checkedLines, meaningfulLines, type TextLine } from '../text/lines.js';
import { canonicalName, withConstants } from './constants.js';
import { FORTRAN } from './dialect.js';
import { isLatex, latexParts } from './latex.js';
import { depthOf, isPrinted, printedAsCode } from './printed.js';

/** A text as the rows of a table and the code beside them. Either may be empty. */
export interface Parts {
  table: TextLine[];
  code: string;
}

/** How far into a line the signs of code are sought. */
const REACH = 300;
const BRACE_INITIALIZER = /^\s*(?:(?:static|const|constexpr) )*(?:double|float|std::\w+<.*>) +\w+(?:\[\w*\])*(?= *\{)/;
const SIGNS_OF_CODE = [
  BRACE_INITIALIZER,
  /^[^|]*?[\p{L}\p{M}\d\])'"*]\s*(?:=|:=|<-|->)\s*[^=]*?(?:[[{]|\(\/|(?:array|reshape|zeros|matrix)\s*\()/iu,
  /^\s*\{?\s*['"]?\w{1,8}['"]?\s*:\s*(?:[\w.]+\()?[[({]\s*[-+.\d[({]+[^\]]*(?:[,;/.]|$)/,
  /^\s*\w+\s*(?:=\s*\([^()]*,|=\s*\(\(|<<)/,
  /\w[([][\d, :\][]+[)\]]\s*=|\ba_?\d[\d_]+\s*=|\ba[₀-₉]+\s*=|^\s*data\s+\w.*\//i,
  /^\s*(?:\{\s*[{'"]|\(?(?:\w+\.)?(?:array|Matrix)\(|\(?\[\s*\[)/,
];
const NOT_CODE = /^\s*"?(?:#|%|\/\/|!|(?:name|provenance|preconditioner|type)\b)/i;
const SETTING =
  /^(\s*(?:name|kind|predictor|stepValue|(?:stage|embedded)?order))\s*(?::|=(?=\s*\d+\(|\s*[IV]+\s*$))\s*(\w[^"'=,]*?)\s*$/i;
const DEFINITION = /^\s*(?:(?:where|with|and|for)\s+)?(\\?\p{L}[\p{L}\w₀-₉]{0,20})\s*=\s*([^=]+?)[.,;]?\s*$/u;

function isCode(given: string): boolean {
  const line = given.slice(0, REACH);
  if (NOT_CODE.test(line)) return false;
  const isList = /^\s*\[[-+\s.\d]*\d[^\]]*(?:\]|$)/.test(line) && !hasWord(line) && !/^\s*\[\d+\]/.test(line);
  return (
    isList ||
    isPrinted(line) ||
    SIGNS_OF_CODE.some((pattern) => pattern.test(line.replace(/\s(?:#|%|\/\/) .*|<\|/, '')))
  );
}

/** Rows of numbers outside all brackets and comments. */
function countTableRows(text: string): number {
  let [depth, count, goesOn] = [0, 0, false];
  for (const line of text.replace(/\/\*[\s\S]{0,9000}?\*\/|"""[\s\S]{0,9000}?"""/g, '').split('\n')) {
    const start = line.slice(0, REACH);
    const isRow = /[|│]/.test(start) || (/\d[,;\t]+\s*-?[\d.]/.test(start) && !hasWord(start));
    if (isRow && depth === 0 && !goesOn && !/[=[{#%!]|<<|<\||\|>|\|\||^\s*\/\//.test(start)) count++;
    depth = Math.max(0, depth + depthOf(start));
    goesOn = /<<|=|^\s*data /i.test(start) || goesOn ? /[,&]\s*$/.test(line) : false;
  }
  return count;
}

/** `DATA b /2*0.5d0/` of Fortran, in which a star repeats. */
function withoutData(statement: string): string {
  const assignments = statement.replace(/^\s*data\s/i, '').replace(/\n {5}\S|&/g, ' ');
  const repeated = (list: string): string =>
    list.replace(/(\d{1,3})\s*\*\s*([^,]+)/g, (_, times, entry) => new Array(Number(times)).fill(entry).join(','));
  const code = assignments.replace(/\n/g, ' ').replace(/([^/]+)\/([^/]*)\/\s*,?/g, (_, names, list) => {
    const entries = repeated(list);
    return `${names.trim()} = ${entries.includes(',') ? `{${entries}}` : entries}; `;
  });
  return code + statement.replace(/[^\n]/g, '');
}

/** Turns into assignments what some languages say otherwise, and drops what no token could mark as a comment. */
function asAssignments(lines: string[]): string {
  const text = lines
    .map((line) =>
      line.length > REACH
        ? line
        : line
            .replace(SETTING, '$1 = "$2"')
            .replace(/^\s*#\s*define\s+(\w+)\s+(?=\S)/, '$1 = ')
            .replace(/(?<=:=.*):\s*$/, ';')
            .replace(/\\\[([A-Z][a-z]+)\]/g, (_, letter) => letter.toLowerCase())
            .replace(BRACE_INITIALIZER, '$& =')
            .replace(/^\s*#\s*(?=if |else|elif)/, '')
            .replace(/^\s*from\s+\S+\s+import\s.*?(\w+)\s+as\s+(\w+).*/, '$2 = $1 # import'),
    )
    .join('\n');
  if (!FORTRAN.test(text)) return text;
  return text
    .replace(/^[Cc*](?:[ -][^=\n]*)?$/gm, '')
    .replace(/^[ \t]*data\s+[a-z(](?:.*&[ \t]*\n|.*\n(?= {5}\S))*.*/gim, withoutData);
}

/** Sets apart the lines that define a constant which the table uses, as in "where γ = 1 − √2/2". */
function withDefinitions(table: TextLine[], code: string[]): Parts {
  const definitions = new Map(
    table.flatMap((line) => {
      const match = line.text.length < 8 * REACH && DEFINITION.exec(line.text);
      return match && !/\d +-?[\d.]/.test(match[2])
        ? [[line, { name: canonicalName(match[1]), value: match[2] }] as const]
        : [];
    }),
  );
  const names = new Set([...definitions.values()].map(({ name }) => name));
  const used = new Set<string>();
  for (const line of names.size > 0 ? table : []) {
    const found: string[] = [];
    const text =
      definitions.get(line)?.value ?? (/[|&]/.test(line.text) ? line.text : line.text.replace(/^\s*[a-z]+[\s,;]/i, ''));
    const rest = withConstants(text, (name) => (names.has(name) && found.push(name) ? '0' : undefined));
    if (!hasWord(rest)) for (const name of found) used.add(name);
  }
  for (const [{ number }, { name, value }] of definitions)
    if (used.has(name)) code[number - 1] += `${name} = «${value}»; `;
  const rest = table.filter((line) => !used.has(definitions.get(line)?.name ?? ''));
  return { table: rest, code: code.join('\n') };
}

/** The lines as those of a table, but for the ones that `codeOf` makes code of. */
function asTable(lines: string[], codeOf: (line: string) => string | undefined = () => undefined): Parts {
  const code = lines.map(codeOf);
  const table = lines.flatMap((text, i) => (code[i] === undefined ? [{ number: i + 1, text }] : []));
  return withDefinitions(
    meaningfulLines(table),
    code.map((line) => line ?? ''),
  );
}

/**
 * Strips the wrapping of a language, a session or a document. A title can look like code, so a text that seems to be
 * all code has a second reading, as a table.
 */
export function unwrapped(text: string, label: string): (() => Parts)[] {
  const lines = checkedLines(text, label);
  const plain = (): Parts => asTable(lines);
  const latex = (): Parts => {
    const { code, table } = latexParts(text, label);
    return withDefinitions(
      meaningfulLines(table),
      lines.map((_, i) => code[i] ?? ''),
    );
  };
  if (isLatex(lines.filter((line) => !NOT_CODE.test(line)).join('\n')))
    return text.includes('&') ? [latex] : [latex, plain];
  if (!lines.some(isCode)) return [plain];
  if (countTableRows(text) < 2) return [() => ({ table: [], code: asAssignments(printedAsCode(lines, label)) }), plain];
  const isBeside = (line: string): boolean => isCode(line) && !/^[^=]*[|│]/.test(line);
  return [() => asTable(lines, (line) => (isBeside(line) ? (isPrinted(line) ? '' : line) : undefined))];
}
