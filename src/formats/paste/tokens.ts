import { InputError } from '../../base/errors.js';
import { LIMITS } from '../limits.js';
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
const MACRO = /@\w+|(?:std|Eigen|arma|boost|numbers|f64)::|vec!/y;
const NUMBER =
  /(\d+(?:_\d{3})*(?:\.(?!\.\.)\d*(?:_\d{3})*)?|\.\d+)(?:`+[\d.]*)?(?:(?:[edq]|\*\^|f(?!64|32))([+-]?\d+))?(?:_\w+|f64|f32|(?<=\.\d*|e[+-]?\d+)f\b|l+\b)?/iy;
const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}₀-₉_]*`;
const NAME = new RegExp(String.raw`${WORD}(?:(?:\.|->|%(?=\w+ *[(=]))${WORD})*`, 'uy');
const STRING = /"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.|'')*)'|[‘“]([^’”\n]*)[’”]|«([^»]*)»/y;
const SIGN = /\(\/|\/\)|<\||\|>|::|\.?[-+*/]=|\.=|[:=!<>]=|<-|->|=>|<<|\*\*|\.?\/\/|\.\.\.|\.[-+*/^']|[\s\S]/uy;
const SAME_SIGNS: Record<string, string> = {
  ...{ '−': '-', '–': '-', '×': '*', '·': '*', '⋅': '*', '÷': '/', '//': '/', './/': '/', '**': '^', '′': "'" },
  ...{ '.*': '.*', './': '/', '.+': '+', '.-': '-', ".'": "'", '.=': '=', ':=': '=', '<-': '=', '→': '->', '=>': '->' },
  ...{ '<|': '{', '|>': '}', '(/': '{', '/)': '}' },
};

const unescaped = (text: string): string =>
  text.replace(
    /\\(?:u([\da-f]{4})|U(000[\da-f]{5})|(["'\\$?]))/gi,
    (_, short, long, sign) => sign ?? String.fromCodePoint(Number.parseInt(short ?? long, 16)),
  );

class Lexer {
  private position = 0;
  private line = 1;
  private readonly tokens: Token[] = [];
  private readonly hasSlashComments: boolean;

  constructor(
    private readonly text: string,
    private readonly label: string,
  ) {
    this.hasSlashComments = /(?:^|[;,{]) {0,80}\/\/|\/\*|\b(?:double|let|var) /m.test(text);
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
    if (mark !== '//')
      return Boolean(this.look(/[^\n]{0,200}\p{L}/uy)) || /[\]}']/.test(this.tokens.at(-1)?.text ?? '');
    if (this.look(/\/\/ *(?:Transpose|Inverse|Reverse)\b/y)) return false;
    if (this.hasSlashComments || /[\].}]/.test(this.tokens.at(-1)?.text ?? '')) return true;
    return gap !== '' && Boolean(this.look(/\/\/ *(?:\d*\p{L}+ +\p{L}|\n)/uy));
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
    // A line that starts with an operator goes on from the one before.
    if (this.followsOperand && this.take(/\n(?=[^\S\n]*(?:[-+*] |\/(?![/*)])))/y)) return true;
    return this.startsComment() && Boolean(this.take(/[^\n]*/y));
  }

  private next(spaced: boolean): [Token['kind'], string] {
    const number = this.take(NUMBER);
    if (number) return ['number', number[1].replaceAll('_', '') + (Number(number[2]) ? `e${number[2]}` : '')];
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

export const ASSIGNING: string[] = ['=', '+=', '-=', '*=', '/=', '.+=', '.-=', '.*=', './='];

export const isSign = (token: Token | undefined, ...signs: string[]): boolean =>
  token?.kind === 'sign' && signs.includes(token.text);

/** 1 for an opening bracket, −1 for a closing one. */
const depthChange = ({ kind, text }: Token): number =>
  kind !== 'sign' ? 0 : '([{'.includes(text) ? 1 : ')]}'.includes(text) ? -1 : 0;

/** A place in the tokens. */
export class Cursor {
  index = 0;
  private steps = 0;

  constructor(
    readonly tokens: Token[],
    readonly label: string,
  ) {}

  /** Names can double an array in each line, so the work of reading has a cap. */
  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > LIMITS.pasteSteps)
      throw new InputError(`${this.label} takes more than ${LIMITS.pasteSteps} steps to read, the limit.`);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  at(...signs: string[]): boolean {
    return isSign(this.peek(), ...signs);
  }

  take(...signs: string[]): boolean {
    const found = this.at(...signs);
    if (found) this.index++;
    return found;
  }

  skipLines(): void {
    while (this.take('\n'));
  }

  /** The index of the first of these signs outside brackets, or else of the bracket that closes around here. */
  find(...signs: string[]): number {
    let i = this.index;
    for (let depth = 0; this.tokens[i].kind !== 'end' && !(depth === 0 && isSign(this.tokens[i], ...signs)); i++) {
      depth += depthChange(this.tokens[i]);
      if (depth < 0) break;
    }
    this.spend(i - this.index);
    return i;
  }

  /** The same within this line. A bracket that the line leaves open hides the rest of it. */
  findInLine(...signs: string[]): number {
    let i = this.index;
    for (let depth = 0; this.tokens[i].kind !== 'end' && !isSign(this.tokens[i], '\n'); i++) {
      if (depth === 0 && isSign(this.tokens[i], ...signs)) break;
      depth += depthChange(this.tokens[i]);
      if (depth < 0) break;
    }
    this.spend(i - this.index);
    return i;
  }

  /** Passes the bracket that opens here. */
  skipBracket(): void {
    this.index++;
    this.index = Math.min(this.find() + 1, this.tokens.length - 1);
  }

  where(token: Token = this.peek()): string {
    return `${this.label}, line ${token.line}`;
  }

  error(message: string, token?: Token): InputError {
    return new InputError(`${this.where(token)}: ${message}`);
  }
}
