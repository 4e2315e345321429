import { InputError } from '../../base/errors.js';
import { quote } from '../../base/wording.js';
import type { Source } from '../source.js';
import { type Dialect, dialectOf } from './dialect.js';
import { ExpressionParser } from './expressions.js';
import { isFunction } from './functions.js';
import { roleOf } from './roles.js';
import { type Binding, Scope } from './scope.js';
import { assignTo, type Target, targetsOf } from './targets.js';
import { Cursor, isSign, type Token, tokensOf } from './tokens.js';
import { combined, type Item, isScalar, numeric, type Value, ValueError } from './values.js';

const ASSIGNING = ['=', '+=', '-=', '*=', '/=', '.+=', '.-=', '.*=', './='];
const ENDS = [',', ';', '\n'];
const BRANCHING = /^(?:for|while|do|if|else|elseif|elif|case|switch|select|forall|otherwise|try|except|catch)$/i;
const DEFINING = /^(?:def|function|class|subroutine)$/i;
const HARMLESS =
  /^(?:return|assert|(?:p|f|s)?print\w*|disp\w*|show|write|cout|allocate|dimension|real|double|float|integer|const|static|import|from|using|use|\w*(?:tableau|method|pair|register|form)\w*)$/i;
const CHANGING = /(?:fill|fill_diagonal|put|copyto|memcpy|swap|appendto|prependto|^call)$/i;

/** What a paste says: its names with their values, and the values that stand alone. */
export interface Paste {
  scope: Scope;
  unnamed: Binding[];
  dialect: Dialect;
}

class StatementReader {
  readonly paste: Paste;
  private readonly scope = new Scope();
  private readonly cursor: Cursor;
  private readonly parser: ExpressionParser;
  /** The last word of a line such as "Weights b:", which names the value below it. */
  private caption?: string;
  /** After `double a = 1,` the declaration goes on. */
  private isDeclaring = false;

  constructor(
    text: string,
    private readonly source: Source,
  ) {
    this.cursor = new Cursor(tokensOf(text, source.label), source.label);
    this.paste = { scope: this.scope, unnamed: [], dialect: dialectOf(text, this.cursor.tokens) };
    this.parser = new ExpressionParser(this.cursor, this.scope, this.paste.dialect);
    while (this.cursor.peek().kind !== 'end') {
      if (this.cursor.take(',')) this.cursor.skipLines();
      else if (this.cursor.take(';', '\n', ')', '}')) this.isDeclaring = false;
      else this.statement();
    }
    const { integerQuotient, lists } = this.parser;
    if (lists.doubtfulIndex) {
      throw new InputError(
        `${lists.doubtfulIndex}: the indices may count from 0 or from 1. Assign the first or the last entry too.`,
      );
    }
    if (integerQuotient)
      source.warn(`${integerQuotient} is read as a fraction, but C and Fortran cut off a quotient of integers.`);
  }

  private statement(): void {
    const { cursor, caption } = this;
    const first = cursor.peek();
    this.caption = undefined;
    this.scope.beginStatement();
    const isNamed = cursor.tokens
      .slice(cursor.index, cursor.findInLine(';'))
      .some((token, i) => i > 1 && isSign(token, '=', ':', '[', '{'));
    if (
      first.text === 'parameter' ||
      first.text === 'PARAMETER' ||
      (first.text === 'return' && (isNamed || isSign(cursor.peek(1), '{') || isSign(cursor.peek(2), '(')))
    )
      cursor.index++;
    else if (first.kind === 'name' && (BRANCHING.test(first.text) || DEFINING.test(first.text))) this.branch();
    else if (!this.assignment() && !this.loneValue(caption)) this.remark();
  }

  private assignment(): boolean {
    const { cursor, scope } = this;
    const first = cursor.peek();
    const targets: Target[][] = [];
    let sign = '';
    for (let end = cursor.findInLine(...ASSIGNING, ';'); isSign(cursor.tokens[end], ...ASSIGNING); ) {
      targets.push(targetsOf(cursor, end, this.isDeclaring));
      [sign, cursor.index] = [cursor.tokens[end].text, end + 1];
      end = cursor.findInLine(...ASSIGNING, ...ENDS);
    }
    if (targets.length === 0) {
      const isNamed = (first.kind === 'name' || first.kind === 'string') && !HARMLESS.test(first.text);
      if (
        !isNamed ||
        !isSign(cursor.peek(1), '<<', '->', ':') ||
        (cursor.peek(2).kind === 'name' && cursor.peek(1).text === ':' && !isFunction(cursor.peek(2).text)) ||
        isSign(cursor.peek(2), '\n')
      )
        return false;
      targets.push(targetsOf(cursor, cursor.index + 1, false));
      cursor.index += 2;
    }
    const where = cursor.where(first);
    const item = this.rightSide();
    for (const group of targets) {
      this.isDeclaring = group.some(({ isDeclared }) => isDeclared);
      for (const [i, target] of group.entries()) {
        const resume = cursor.index;
        try {
          const part = group.length === 1 ? item : this.partOf(item, i, group.length, where);
          const update = sign.length > 1 ? (old: Value) => combined(sign.slice(0, -1), old, numeric(part)) : undefined;
          assignTo(target, update ?? part, { cursor, scope, parser: this.parser }, where);
        } catch (error) {
          if (!(error instanceof ValueError || error instanceof InputError)) throw error;
          const failure = error instanceof InputError ? error : new InputError(`${where}: ${error.message}`);
          scope.spoil(target.name, failure, where, target.indexAt !== undefined && !target.isDeclared);
        }
        cursor.index = resume;
      }
    }
    return true;
  }

  private partOf(item: Item, index: number, count: number, where: string): Item {
    const value = numeric(item);
    if (!isScalar(value) && value.length === count) return value[index];
    throw new InputError(`${where}: ${count} names do not get ${count} values.`);
  }

  /** One value, or several with commas between them. */
  private rightSide(): Item {
    const { cursor } = this;
    const items = [this.parser.attempt(...ENDS)];
    for (let start = cursor.index; cursor.take(','); start = cursor.index) {
      if (isScalar(items[0])) cursor.skipLines();
      const isNext = isSign(
        cursor.tokens[cursor.findInLine(...ASSIGNING, ':', '->', ...ENDS)],
        ...ASSIGNING,
        ':',
        '->',
      );
      if (isNext || this.isDeclaring || cursor.at(...ENDS, ')', '}') || cursor.peek().kind === 'end') {
        cursor.index = start;
        break;
      }
      items.push(this.parser.attempt(...ENDS));
    }
    if (items.length === 1) return items[0];
    return items.find((item) => !isScalar(item) && !Array.isArray(item)) ?? (items as Value[]);
  }

  private loneValue(caption: string | undefined): boolean {
    const { cursor } = this;
    const [start, first] = [cursor.index, cursor.peek()];
    const isCall = first.kind === 'name' && isSign(cursor.peek(1), '(', '[') && !this.scope.has(first.text);
    if (!(isCall || cursor.at('[', '{', '(') || (first.kind === 'number' && caption))) return false;
    const item = this.parser.attempt(';', '\n');
    const inner = cursor.tokens.slice(start, cursor.index).find((token) => !isSign(token, '[', '{', '(', '\n', '-'));
    const isArray = isCall
      ? /^(?:\w+\.)?(?:array|matrix)$/i.test(first.text)
      : inner?.kind !== 'name' && first.text !== '(';
    const isBlock =
      item instanceof Map && isCall && HARMLESS.test(first.text) && !/tableau|method|pair/i.test(first.text);
    if (
      (item instanceof InputError || isScalar(item) ? !isArray : isBlock) ||
      (Array.isArray(item) && item.length === 0)
    ) {
      cursor.index = start;
      return false;
    }
    const where = cursor.where(first);
    if (item instanceof Map || caption) this.scope.assign(item instanceof Map ? '' : (caption ?? ''), item, where);
    else this.paste.unnamed.push({ item, where });
    return true;
  }

  private restOfLine(): Token[] {
    const { cursor } = this;
    const start = cursor.index++;
    const opensArray = (): boolean => cursor.at('[') && cursor.peek().spaced && cursor.peek(1).kind !== 'name';
    while (
      !isSign(cursor.tokens[start], '{') &&
      !cursor.at('\n', ';', '{') &&
      cursor.peek().kind !== 'end' &&
      !opensArray()
    )
      cursor.index++;
    return cursor.tokens.slice(start, cursor.index);
  }

  /** The head of a loop, a branch or a function. What it assigns is not known. */
  private branch(): void {
    const { cursor, scope } = this;
    const [first, ...rest] = cursor.tokens.slice(cursor.index, cursor.findInLine('{'));
    cursor.index += rest.length + 1;
    scope.beginBranch();
    const where = cursor.where(first);
    const isDefinition = DEFINING.test(first.text);
    const line = new Cursor([...rest, { ...first, kind: 'end' }], '');
    for (const [i, token] of rest.entries()) {
      if (token.kind !== 'name') continue;
      for (
        line.index = i + 1;
        line.at('(', '[') && !line.peek().spaced;
        line.index = Math.min(line.find() + 1, rest.length)
      )
        line.index++;
      const isAssigned = line.at(...ASSIGNING) || line.peek().text === 'in';
      if (isDefinition ? i > 0 || isAssigned : !isAssigned) continue;
      const cause = `${token.text} is set in a loop, a branch or a function, and code is not run. Write out the entries.`;
      scope.spoil(token.text, new InputError(`${where}: ${cause}`), where, line.index > i + 1);
    }
  }

  /** A title, a declaration or a call. None of them may change an array unnoticed. */
  private remark(): void {
    const { cursor, scope } = this;
    const tokens = this.restOfLine();
    const [first, where] = [tokens[0], cursor.where(tokens[0])];
    const text = quote(
      tokens
        .map(({ text, spaced }) => (spaced ? ' ' : '') + text)
        .join('')
        .trim(),
    );
    const names = tokens.filter(({ kind }) => kind === 'name').map(({ text }) => text);
    if (names.length === 0 && tokens.some(({ kind, text }) => kind === 'number' || text === ']')) {
      throw new InputError(`${where}: ${text} stands outside any array. A bracket may be missing.`);
    }
    const last = tokens.findLast((token) => !isSign(token, ':'));
    if (last?.kind === 'name' && roleOf(last.text)) this.caption = last.text;
    const owner = first.text.replace(/\.[^.]*$/, '');
    const isArray = (name: string): boolean => Array.isArray(scope.variables.get(name)?.item);
    const array = [owner, ...names].find(isArray);
    if (
      !array ||
      !tokens.some((token) => isSign(token, '(', '[', '+', '-')) ||
      HARMLESS.test(names[0].replace(/.*\./, ''))
    )
      return;
    const message = `${where}: ${text} is not run, and may change ${array}`;
    if (array === owner || CHANGING.test(first.text))
      scope.spoil(array, new InputError(`${message}. Write out the entries.`), where);
    else this.source.warn(`${message}.`);
  }
}

/** Reads the assignments of a text in any of the languages, and passes over the rest. */
export const readStatements = (text: string, source: Source): Paste => new StatementReader(text, source).paste;
