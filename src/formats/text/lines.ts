import { InputError } from '../../base/errors.js';
import { LIMITS } from '../limits.js';

/** A line of a text tableau without its comments and markup. `number` counts from 1. */
export interface TextLine {
  number: number;
  text: string;
  /** The separators of the row before it, if that holds nothing else. */
  blankBefore?: string;
}

const MAX_LINE_LENGTH = 2 ** 20;
const BARS = /[│┃║¦∣｜]/g;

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

/** The lines of a text within the limits. */
export function checkedLines(text: string, label: string): string[] {
  const lines = text.split('\n', LIMITS.lines + 1);
  if (lines.length > LIMITS.lines) throw new InputError(`${label} has more than ${LIMITS.lines} lines, the limit.`);
  const long = lines.findIndex((line) => line.length > MAX_LINE_LENGTH);
  if (long < 0) return lines;
  throw new InputError(`${label}, line ${long + 1} has more than ${MAX_LINE_LENGTH} characters, the limit.`);
}

/** The lines that hold something, without comments and with plain bars and spaces. */
export function meaningfulLines(lines: TextLine[]): TextLine[] {
  const holdsSomething = (text: string): boolean => /[^\s,;|&"]/.test(text);
  const plain = lines.map(({ text }) => {
    const bare = withoutComment(text).replace(/[\u200b\ufeff]/g, '');
    return /^"?name\b/i.test(bare) ? bare : bare.replace(BARS, '|').replace(/[^\S\t]/g, ' ');
  });
  return lines.flatMap(({ number }, i) => {
    const before = plain[i - 1] ?? '';
    const blankBefore = holdsSomething(before) ? '' : before.replaceAll(' ', '');
    return holdsSomething(plain[i]) ? [{ number, text: plain[i], blankBefore }] : [];
  });
}
