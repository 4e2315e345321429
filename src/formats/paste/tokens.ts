import { InputError } from '../../base/errors.js';
import { canonicalName } from './constants.js';

export interface Token {
  /** `math` is a formula of LaTeX, which the LaTeX reader puts between « and ». */
  kind: 'number' | 'name' | 'string' | 'math' | 'sign' | 'end';
  text: string;
  line: number;
  /** White space stands before it. */
  spaced: boolean;
}

const MAX_TOKENS = 2_000_000;

const BLANK =
  /[^\S\n]+|[\u200b\ufeff]|(?<=\S[^\S\n]{0,80})\.\.\.[^\S\n]*(?:%[^\n]*)?\n|\\\n|&[^\S\n]*(?:![^\n]*)?\n(?:\s*&)?|\n {5}[&$]/y;
const BLOCK_COMMENTS: [opening: RegExp, closing: string][] = [
  [/\/\*/y, '*/'],
  [/\(\*(?!\w*\))/y, '*)'],
  [/#=(?!=)/y, '=#'],
  [/%\{[^\S\n]*\n/y, '%}'],
  [/r?"""/y, '"""'],
  [/r?'''/y, "'''"],
];
/** A sign at the start of a line within `= [ … ]`, where no later line ends in a comma. */
const IN_MATRIX = /(?<== ?\[[^[\]]{0,2000})\n\s*[-+](?:(?!, *\n)[^[\]]){0,2000}\]/y;
const MACRO = /@\w+|(?:std|Eigen|arma|boost|numbers|f64)::|vec!/y;
const NUMBER =
  /(\d+(?:_\d{3})*(?:\.(?!\.\.)\d*(?:_\d{3})*)?|\.\d+)(?:`+[\d.]*)?(?:(?:[edq]|\*\^|f(?!64|32))([+-]?\d+))?(?:_\w+|f64|f32|(?<=\.\d*|e[+-]?\d+)f\b|l+\b)?/iy;
const FRACTION = /\d*[¼-¾⅐-⅞]|[\d⁰¹²³⁴-⁹]{1,40}⁄[\d₀-₉]+/y;
const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}₀-₉_]*`;
const NAME = new RegExp(String.raw`${WORD}(?:(?:\.|->|%(?=\w+ *[(=]))${WORD})*`, 'uy');
const STRING = /"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.|'')*)'|[‘“]([^’”\n]*)[’”]|«([^»]*)»/y;
const SIGN = /\(\/|\/\)|<\||\|>|::|\.?[-+*/]=|\.=|[:=!<>]=|<-|->|=>|<<|\*\*|\.?\/\/|\.\.\.|\.[-+*/^']|[\s\S]/uy;
const SAME_SIGNS: Record<string, string> = {
  ...{ '−': '-', '–': '-', '×': '*', '·': '*', '⋅': '*', '÷': '/', '//': '/', './/': '/', '**': '^', '′': "'" },
  ...{ './': '/', '.+': '+', '.-': '-', ".'": "'", '.=': '=', ':=': '=', '<-': '=', '→': '->', '=>': '->' },
  ...{ '<|': '{', '|>': '}', '(/': '{', '/)': '}' },
};

const unescaped = (text: string): string =>
  text.replace(
    /\\(?:u([\da-f]{4})|U(000[\da-f]{5})|(["'\\$?]))/gi,
    (_, short, long, sign) => sign ?? String.fromCodePoint(Number.parseInt(short ?? long, 16)),
  );

/** An exponent of 0 is dropped, but `1d0` keeps a point, since it is no integer. */
const numberOf = (digits: string, exponent?: string): string =>
  Number(exponent) ? `${digits}e${exponent}` : exponent && !digits.includes('.') ? `${digits}.` : digits;

class Lexer {
  private position = 0;
  private line = 1;
  private readonly tokens: Token[] = [];
  /** The marks that are known to start comments in this text. */
  private readonly hasComments: Record<string, boolean>;

  constructor(
    private readonly text: string,
    private readonly label: string,
  ) {
    this.hasComments = {
      '%': /^[ \t]*%/m.test(text),
      '!': /^[ \t]*!/m.test(text),
      '//': /(?:^|[;,{]) {0,80}\/\/|\/\*|^[ \t]*(?:\w+ ){0,3}double \w+ ?[[=]/m.test(text),
    };
  }

  all(): Token[] {
    for (let spaced = true; this.position < this.text.length; ) {
      if (this.tokens.length > MAX_TOKENS) {
        throw new InputError(`${this.label} has more than ${MAX_TOKENS} numbers and signs, the limit.`);
      }
      const { line } = this;
      const token: [Token['kind'], string] | undefined = this.skipBlank() ? undefined : this.next(spaced);
      if (token) this.tokens.push({ kind: token[0], text: token[1], line, spaced });
      spaced = !token || token[1] === '\n';
    }
    return [...this.tokens, { kind: 'end', text: '', line: this.line, spaced: true }];
  }

  private advance(length: number): true {
    for (const end = this.position + length; this.position < end; )
      if (this.text[this.position++] === '\n') this.line++;
    return true;
  }

  private look(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = this.look(pattern);
    if (match) this.advance(match[0].length);
    return match;
  }

  private get followsOperand(): boolean {
    const last = this.tokens.at(-1);
    return last !== undefined && (last.kind !== 'sign' || /^[)\]}']$/.test(last.text));
  }

  /** After a number, `//` may be Julia's fraction bar, `%` a remainder and `!` a factorial. */
  private startsComment(): boolean {
    const [, mark, gap] = this.look(/(#|%|!(?!=)|\/\/|```)( *)/y) ?? [];
    if (!mark || mark === '#' || !this.followsOperand) return Boolean(mark);
    const last = this.tokens.at(-1)?.text ?? '';
    if (mark !== '//')
      return Boolean(this.look(/(?<= {2})|[^\n]{0,200}\p{L}/uy)) || /[\]}']/.test(last) || this.hasComments[mark];
    if (this.look(/(?<=\d)\/\/\d/y)) return false;
    if (this.look(/\/\/ *(?:Transpose|Inverse|Reverse)\b/y)) return false;
    if (this.hasComments[mark] || /[\].}]/.test(last)) return true;
    return gap !== '' && Boolean(this.look(/\/\/ *(?:\d*\p{L}+ +\p{L}|\n)/uy));
  }

  /** A line that starts with an operator goes on from the one before, unless lines are the rows of a matrix. */
  private continuesLine(): boolean {
    if (!this.followsOperand || !this.look(/\n[^\S\n]*(?:[-+*] |\/(?![/*)]))/y)) return false;
    return !this.look(IN_MATRIX);
  }

  private skipBlank(): boolean {
    if (this.take(BLANK) || this.take(MACRO)) return true;
    for (const [opening, closing] of BLOCK_COMMENTS) {
      const { line } = this;
      if (!this.take(opening)) continue;
      const end = this.text.indexOf(closing, this.position);
      if (end < 0) throw new InputError(`${this.label}, line ${line}: this comment is never closed with ${closing}.`);
      return this.advance(end + closing.length - this.position);
    }
    if (this.continuesLine()) return this.advance(1);
    return this.startsComment() && Boolean(this.take(/[^\n]*/y));
  }

  private next(spaced: boolean): [Token['kind'], string] {
    const fraction = this.take(FRACTION);
    if (fraction) return ['math', fraction[0]];
    const number = this.take(NUMBER);
    if (number) return ['number', numberOf(number[1].replaceAll('_', ''), number[2])];
    const name = this.take(NAME);
    if (name) return ['name', canonicalName(name[0])];
    const isTranspose = !spaced && this.followsOperand && this.text[this.position] === "'";
    const string = isTranspose ? null : this.take(STRING);
    if (string?.[4] !== undefined) return ['math', string[4]];
    if (string) return ['string', unescaped(string[1] ?? string[2]?.replaceAll("''", "'") ?? string[3])];
    const [sign] = this.take(SIGN) as RegExpExecArray;
    return ['sign', SAME_SIGNS[sign] ?? sign];
  }
}

/** The words of Python, MATLAB, Julia, Mathematica, C or Fortran, without comments and with one spelling of each sign. */
export const tokensOf = (text: string, label: string): Token[] => new Lexer(text, label).all();

export const writtenOut = (tokens: Token[]): string =>
  tokens
    .map(({ text, spaced }) => (spaced ? ' ' : '') + text)
    .join('')
    .trim();

export const ASSIGNING: string[] = ['=', '+=', '-=', '*=', '/=', '.+=', '.-=', '.*=', './='];

export const isSign = (token: Token | undefined, ...signs: string[]): boolean =>
  token?.kind === 'sign' && signs.includes(token.text);
