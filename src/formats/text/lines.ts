import { InputError } from '../../base/errors.js';
import { LIMITS } from '../limits.js';

/** A line of a text tableau without its comments and markup. `number` counts from 1. */
export interface TextLine {
  number: number;
  text: string;
}

const MAX_LINE_LENGTH = 2 ** 20;
const BARS = /[│┃║¦∣｜]/g;
const LATEX_RULE = /\\(?:hline|midrule)\b/g;
const LATEX_MARKUP =
  /\\begin\{(?:array|tabular)\}\{[^{}]{0,600}\}|\\(?:begin|end)\{[a-z*]{1,20}\}|\\(?:top|bottom)rule\b|\\[[\]]|\$/g;

export const isRule = (text: string): boolean =>
  /^[-_=+|:,;"\s—–─-╿]+$/.test(text) && /[-_=—–─━═]{2}|-[+|]|\+-/.test(text);

function withoutComment(text: string): string {
  if (/^\s*"?(?:#(?![A-Z/0]+[!?]|N\/A|#)|%|\/\/|!|```)/.test(text)) return '';
  if (/^\s*[sp] *= *\d+[,; ]+(?:s|p|order) *= *\d+\s*$/i.test(text)) return '';
  // A comment after the numbers needs a word in it, since "50 %" is no comment.
  const start =
    text.includes('"') || /^\s*name\b/i.test(text) ? -1 : text.search(/\s(?:#|%|\/\/) {0,8}\p{L}(?![A-Z/])/u);
  return start < 0 ? text : text.slice(0, start);
}

function latexRows(text: string): string[] {
  return text
    .replace(/\\\\(?:\[[^\]]{0,20}\])?/g, '\n')
    .replace(LATEX_MARKUP, ' ')
    .replace(LATEX_RULE, '\n---\n')
    .split('\n');
}

/** The lines that hold something. A LaTeX array gives a line for each of its rows. */
export function meaningfulLines(text: string, label: string): TextLine[] {
  const raw = text.split('\n', LIMITS.lines + 1);
  if (raw.length > LIMITS.lines) throw new InputError(`${label} has more than ${LIMITS.lines} lines, the limit.`);
  const isLatex = /\\begin\{|\\hline|\\\\ *$/m.test(text) && text.includes('&');
  return raw.flatMap((line, index) => {
    if (line.length > MAX_LINE_LENGTH) {
      throw new InputError(`${label}, line ${index + 1} has more than ${MAX_LINE_LENGTH} characters, the limit.`);
    }
    const bare = withoutComment(line).replace(/[\u200b\ufeff]/g, '');
    const plain = /^"?name\b/i.test(bare) ? bare : bare.replace(BARS, '|').replace(/[^\S\t]/g, ' ');
    const rows = isLatex && !/^"?(?:name|provenance)\b/.test(plain) ? latexRows(plain) : [plain];
    return rows.filter((row) => /[^\s,;|&"]/.test(row)).map((row) => ({ number: index + 1, text: row }));
  });
}
