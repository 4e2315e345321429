import { InputError } from '../../base/errors.js';
import { hasWord } from '../text/cells.js';
import type { TextLine } from '../text/lines.js';
import { canonicalName } from './constants.js';

const GROUP = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`;
const pattern = (source: string): RegExp => new RegExp(source.replaceAll('GROUP', GROUP), 'g');
const keepingLines = (match: string): string => match.replace(/[^\n]/g, '');

const LAYOUT = pattern(
  String.raw`<\/?math[^>]*>|\\(?:renewcommand|setlength|def)\s*(?:GROUP|\\\w+)\s*GROUP|\\rule(?:\[[^\]]*\])?GROUPGROUP|` +
    String.raw`\\(?:[hv]?phantom|[hv]space\*?|noalign|caption|label|tag|usepackage|documentclass)(?:\[[^\]]*\])?GROUP|` +
    String.raw`\\(?:(?:display|text|script)style|centering|noindent|nonumber|notag|(?:math)?strut|[TB]strut|small|footnotesize|addlinespace|toprule|bottomrule|(?:left|right)\.?|[bB]igg?[lr]?)(?![a-zA-Z])|\\[;:!]`,
);
const FONT = pattern(
  String.raw`\\(?:math(?:rm|bf|sf|it|cal)|boldsymbol|bm|num|ensuremath|vec|multicolumn\{1\}GROUP)\s*(GROUP|\w)`,
);
const WORDS = pattern(String.raw`\\(?:text(?:rm|bf|it)?|mbox)\s*(GROUP)`);
const ARRAY = pattern(
  String.raw`\\begin\s*\{(?:(array|tabular|NiceArray|NiceTabular)\}(?:\[\w\])?\s*(GROUP)?|(?:[pbBv]|small)?matrix\*?\}(?:\[([lcr|]*)\])?)([\s\S]*?)\\end\s*\{\w+\*?\}`,
);
const RULE = /\\(?:hline|midrule|hdashline|(?:cline|cmidrule(?:\(\w*\))?)\{[\d-]*\})/g;
const ROW_END = /\\\\\*?(?:\s*\[[^\]]{0,20}\])?|\\cr\b|\\tabularnewline\b/;
const TRANSPOSE = String.raw`\s*(?:\^\s*(?:[Tt]|\\top|\\intercal|\{\s*(?:[Tt]|\\top|\\intercal)\s*\})|')`;
const SEPARATOR = /\$+|\\[[\]()]|\\q?quad\b|\\par\b|\\\\|\\(?:begin|end)\{\w+\*?\}|;|\n(?=\s*\n|[^\n⟦=]*=|\s*\p{L})/u;

export const isLatex = (text: string): boolean =>
  /\\begin\s*\{|\\hline|\\[dt]?frac|&.*\\\\ *$/m.test(text) && /\\begin|&|=/.test(text);

/** Without what only sets the type. Lines keep their numbers. */
const withoutLayout = (text: string): string =>
  text
    .replace(/(?<!\\)%.*/g, '')
    .replace(LAYOUT, keepingLines)
    .replace(FONT, (_, inner) => (/^\{\\?\w+\}$/.test(inner) ? inner.slice(1, -1) : inner))
    .replace(/\\(?:nice|s|c)frac/g, '\\frac')
    .replace(/\{([^{}]*)\\over(?![a-z])([^{}]*)\}/g, '\\frac{$1}{$2}')
    .replace(
      /\\(?:wide)?(hat|tilde|bar)\s*(?:\{(\\?\w+)\}|(\w))/g,
      (_, accent, long, short) => `${long ?? short}${accent.replace('bar', 'hat')}`,
    )
    .replace(/\{([,.])\}/g, '$1')
    .replace(/(?<=\d)\\,(?=\d)/g, '')
    .replace(/(?<!\\)\\[, ]|~/g, ' ');

/** `\hat{b}_i^T` as `bhat`, and `a_{2,1}` as `a_2_1`. */
function nameOf(text: string): string | undefined {
  const bare = text.replace(new RegExp(TRANSPOSE.replace("|'", ''), 'g'), '').replace(/_\{?[ij],?[ij]?\}?/, '');
  const name = canonicalName(
    bare
      .replace(/\^\s*\{?(?:\*|\\ast|\\star)\}?/, 'star')
      .replace(/\^\s*\{?\\prime\}?|'/, 'prime')
      .trim(),
  );
  return /^[a-z]\w*$/i.test(name) && !/^(?:frac|sqrt|pi)/.test(name) ? name : undefined;
}

function cellOf(text: string, column: number): string {
  const cell = text
    .replace(WORDS, (_, words) => words.slice(1, -1))
    .replace(/\$|\\[()]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^\{\}|(?<=[\d}])[,.]$/, '');
  const name = column === 0 ? nameOf(cell) : undefined;
  return name && /^[bdy](?:hat|tilde|star|prime|_?1|$)/.test(name) ? name : cell.replace(/^\{\s*\}$/, '');
}

/** The rows of an array from this line on, and `undefined` in place of cells for a rule. */
function rowsOf(body: string, firstLine: number, label: string): { number: number; cells?: string[] }[] {
  let line = firstLine;
  const hasRowEnds = ROW_END.test(body.replace(/\\\\\s*$/, ''));
  const parts = body.split(new RegExp(hasRowEnds ? `(${ROW_END.source})` : `(${ROW_END.source}|\n)`));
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

function splitAtCommas(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (character === ',' && depth <= 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

/** A formula, a list in brackets or a matrix, with any factor before it, in the signs that a program would use. */
function codeOf(given: string, matrices: string[]): string {
  const text = given
    .replace(/\\approx[\s\S]*/, '')
    .replace(/\s+/g, ' ')
    .replace(/[ .]+$/, '')
    .trim();
  const formula = (part: string): string => `«${part.replace(/[«»]/g, '').trim()}»`;
  const form = new RegExp(String.raw`^([^⟦,]*?)\s*(?:[([]? ?⟦(\d+)⟧ ?[)\]]?|[([](.*,.*)[)\]])(${TRANSPOSE})?$`).exec(
    text.slice(0, 20_000),
  );
  if (!form) return formula(text);
  const [, factor, index, list, transpose] = form;
  const array = list ? `[${splitAtCommas(list).map(formula).join(', ')}]` : matrices[Number(index)];
  const times = factor.replace(/\\(?:cdot|times)$/, '');
  const scaled = /^\\operatorname\{diag\}$|^\\?diag$/.test(times)
    ? `diag(${array})`
    : times && `${formula(times.replace(/^-$/, '-1'))} * ${array}`;
  return (scaled || array) + (transpose ? "'" : '');
}

/** The Butcher array of a LaTeX text as lines, and its equations as code. */
export function latexParts(given: string, label: string): { code: string[]; table: TextLine[] } {
  const text = withoutLayout(given);
  const [matrices, tables]: [string[], TextLine[][]] = [[], []];
  const lineAt = (offset: number): number => keepingLines(text.slice(0, offset)).length + 1;
  if (!/\\begin\s*\{/.test(text) && /^[^=\n]*&[^=\n]*$/m.test(text)) {
    return {
      code: [],
      table: text.split('\n').flatMap((line, i) => tableLines(rowsOf(line.replace(/\\[[\]]/g, ''), i + 1, label))),
    };
  }
  const isAlone = text.match(ARRAY)?.length === 1 && !/=[^=]{0,40}\\begin/.test(text);
  const outside = text.replace(ARRAY, (match, _, columns = '', options = '', body, offset) => {
    const rows = rowsOf(body, lineAt(offset + match.lastIndexOf(body)), label);
    const cells = rows.flatMap(({ cells }) => (cells ? [cells] : []));
    if (cells.flat().some((cell) => cell.includes('=')))
      return body.replaceAll('&', ',').replace(/,(\s*=\s*),?/g, '$1');
    const isTable = isAlone || /\|/.test(columns + options) || cells.length < rows.length;
    const width = cells.reduce((most, row) => Math.max(most, row.length), 0);
    const entries = cells.map((row) => Array.from({ length: width }, (_, j) => `«${row[j] || '0'}»`).join(', '));
    if (!isTable) matrices.push(`[${entries.join('; ')}]`);
    // The array of the symbols c, A and b often stands before that of the numbers.
    else if (cells.flat().some((cell) => /\d|\\gamma/.test(cell.replace(/_\{?\w+\}?/g, ''))))
      tables.push(tableLines(rows));
    return `⟦${isTable ? '' : matrices.length - 1}⟧${keepingLines(match)}`.replace(/\n/g, '\r');
  });
  if (/\\begin\s*\{(?:array|tabular|\w*matrix)\}/.test(outside)) {
    throw new InputError(`${label}: an array is never closed with \\end, or stands inside another.`);
  }
  if (tables.length > 1) throw new InputError(`${label} holds ${tables.length} Butcher arrays. Keep one.`);
  const code = text.split('\n').map(() => '');
  const isPlain = (line: string): boolean =>
    tables.length > 0 && !given.includes('\\displaystyle') && !/[\\${}⟦]/.test(line);
  const plain: TextLine[] = [];
  let line = 0;
  const marked = outside.replace(/[^\n]+/g, (row, offset) => {
    if (!isPlain(row)) return row;
    plain.push({ number: outside.slice(0, offset).replace(/[^\n\r]/g, '').length + 1, text: row });
    return '';
  });
  const sentences = marked
    .replace(WORDS, ';')
    .replace(/&\s*=|=\s*&/g, '=')
    .replaceAll('&', ';');
  for (const piece of sentences.split(new RegExp(`(${SEPARATOR.source})`, 'u')).flatMap(splitAtCommas)) {
    const at = Math.min(line + (/^\s*/.exec(piece)?.[0] ?? '').replace(/[^\n\r]/g, '').length, code.length - 1);
    line += piece.replace(/[^\n\r]/g, '').length;
    const sides = piece.replace(/^\s*\{([\s\S]*)\}\s*$/, '$1').split(/:?=/);
    const names = [sides[0].replace(/^[\s\S]*(?<![\\\p{L}])\p{L}{2,}[:,]?\s+(?=\S)/u, ''), ...sides.slice(1, -1)].map(
      nameOf,
    );
    const count = names.includes(undefined) ? names.indexOf(undefined) : names.length;
    if (piece.includes('⟦⟧')) {
      const rest = /.*⟦⟧.*/.exec(sides.find((side) => side.includes('⟦⟧')) ?? '')?.[0] ?? '';
      if (/\d/.test(rest) && !hasWord(rest))
        throw new InputError(`${label}, line ${at + 1}: a factor or a power of the array is not applied.`);
    } else if (sides.length > 1 && count > 0) {
      const isTurned = new RegExp(`${TRANSPOSE.replace("|'", '')}\\s*$`).test(sides[0]);
      code[at] += `${names.slice(0, count).join(' = ')} = (${codeOf(sides[count], matrices)})${isTurned ? "'" : ''}; `;
    } else if (piece.includes('⟦'))
      code[at] += `${sides.length > 1 ? 'unnamed = ' : ''}${codeOf(sides.at(-1) ?? '', matrices)}; `;
  }
  return { code, table: [...(tables[0] ?? []), ...plain].sort((p, q) => p.number - q.number) };
}
