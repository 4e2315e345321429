import { InputError } from '../../base/errors.js';
import type { Source } from '../source.js';
import { Cursor } from './cursor.js';
import { type Dialect, dialectOf } from './dialect.js';
import { ExpressionParser } from './expressions.js';
import { isFunction } from './functions.js';
import { isCommand, passBranch, passRemark, startsBranch } from './remarks.js';
import { type Binding, Scope } from './scope.js';
import { assignTo, type Target, targetsOf } from './targets.js';
import { ASSIGNING, isSign, tokensOf } from './tokens.js';
import { combined, type Item, isScalar, numeric, refuse, type Value, ValueError } from './values.js';

const ENDS = [',', ';', '\n'];
const NAMING = [...ASSIGNING, ':', '->'];

/** What a paste says: its names with their values, and the values that stand alone. */
export interface Paste {
  scope: Scope;
  unnamed: Binding[];
  dialect: Dialect;
}

/** The share of one of `count` names in a tuple. */
function partOf(item: Item, index: number, count: number): Item {
  if (count === 1) return item;
  const value = numeric(item);
  return !isScalar(value) && value.length === count
    ? value[index]
    : refuse(`${count} names do not get ${count} values.`);
}

class StatementReader {
  private readonly scope = new Scope();
  private readonly unnamed: Binding[] = [];
  private readonly parser: ExpressionParser;
  /** After `double a = 1,` the declaration goes on. */
  private isDeclaring = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly dialect: Dialect,
  ) {
    this.parser = new ExpressionParser(cursor, this.scope, dialect);
  }

  all(warn: Source['warn']): Paste {
    const { cursor, scope, parser, unnamed, dialect } = this;
    for (let caption: string | undefined; cursor.peek().kind !== 'end'; ) {
      scope.beginStatement();
      if (cursor.take(',')) cursor.skipLines();
      else if (cursor.take(';', '\n', ')', '}')) this.isDeclaring = false;
      else if (this.wrapsAssignments()) cursor.index++;
      else if (startsBranch(cursor.peek())) passBranch(cursor, scope);
      else caption = this.assignment() || this.loneValue(caption) ? undefined : passRemark(cursor, scope, warn);
    }
    if (parser.lists.doubtfulIndex) {
      const mend = 'Assign the first or the last entry too.';
      throw new InputError(`${parser.lists.doubtfulIndex}: the indices may count from 0 or from 1. ${mend}`);
    }
    if (parser.integerQuotient) {
      warn(`${parser.integerQuotient} is read as a fraction, but C and Fortran cut off a quotient of integers.`);
    }
    return { scope, unnamed, dialect };
  }

  /** As in `PARAMETER (A21 = …)` and `return dict(A = …)`. */
  private wrapsAssignments(): boolean {
    const { cursor } = this;
    const { text } = cursor.peek();
    return (
      /^parameter$/i.test(text) || (text === 'return' && (isSign(cursor.peek(1), '{') || isSign(cursor.peek(2), '(')))
    );
  }

  /** `A: […]` of YAML, `A -> {…}` of Mathematica, and `A << …` of Eigen. */
  private namesWithoutEquals(): boolean {
    const [name, sign, next] = [0, 1, 2].map((ahead) => this.cursor.peek(ahead));
    const isName = (name.kind === 'name' || name.kind === 'string') && !isCommand(name.text);
    const isProse = isSign(sign, ':') && next.kind === 'name' && !isFunction(next.text);
    return isName && isSign(sign, '<<', '->', ':') && !isProse && !isSign(next, '\n');
  }

  private assignment(): boolean {
    const { cursor } = this;
    const where = cursor.where();
    const sides: Target[][] = [];
    let sign = '=';
    for (let end = cursor.findInLine(...ASSIGNING, ';'); isSign(cursor.tokens[end], ...ASSIGNING); ) {
      sides.push(targetsOf(cursor, end, this.isDeclaring));
      [sign, cursor.index] = [cursor.tokens[end].text, end + 1];
      end = cursor.findInLine(...ASSIGNING, ...ENDS);
    }
    if (sides.length === 0) {
      if (!this.namesWithoutEquals()) return false;
      sides.push(targetsOf(cursor, cursor.index + 1, false));
      cursor.index += 2;
    }
    this.isDeclaring = sides[0].some(({ isDeclared }) => isDeclared);
    const item = this.rightSide();
    for (const targets of sides) {
      for (const [i, target] of targets.entries())
        this.give(target, sign, () => partOf(item, i, targets.length), where);
    }
    return true;
  }

  private give(target: Target, sign: string, item: () => Item, where: string): void {
    const { cursor, scope, parser } = this;
    const resume = cursor.index;
    try {
      const update = (old: Value): Value => combined(sign.slice(0, -1), old, numeric(item()));
      assignTo(target, sign === '=' ? item() : update, { cursor, scope, parser }, where);
    } catch (error) {
      if (!(error instanceof ValueError || error instanceof InputError)) throw error;
      const failure = error instanceof InputError ? error : new InputError(`${where}: ${error.message}`);
      scope.spoil(target.name, failure, where, target.indexAt !== undefined && !target.isDeclared);
    }
    cursor.index = resume;
  }

  /** One value, or several with commas between them. */
  private rightSide(): Item {
    const { cursor } = this;
    const items = [this.parser.attempt(...ENDS)];
    for (let start = cursor.index; !this.isDeclaring && cursor.take(','); start = cursor.index) {
      if (isScalar(items[0])) cursor.skipLines();
      const isNamed = isSign(cursor.tokens[cursor.findInLine(...NAMING, ...ENDS)], ...NAMING);
      const { kind, text } = cursor.peek();
      if (isNamed || kind === 'end' || isCommand(text) || text === 'end' || cursor.at(...ENDS, ')', '}')) {
        cursor.index = start;
        break;
      }
      items.push(this.parser.attempt(...ENDS));
    }
    if (items.length === 1) return items[0];
    return items.find((item) => !isScalar(item) && !Array.isArray(item)) ?? (items as Value[]);
  }

  /** An array or a dictionary with no name before it. A brace may as well open a block, and a call do anything. */
  private loneValue(caption: string | undefined): boolean {
    const { cursor } = this;
    const [start, first] = [cursor.index, cursor.peek()];
    const isCall = first.kind === 'name' && isSign(cursor.peek(1), '(', '[');
    const mayBeValue = isCall ? !this.scope.has(first.text) && !isCommand(first.text) : cursor.at('[', '{', '(');
    if (!mayBeValue && !(first.kind === 'number' && caption)) return false;
    const item = this.parser.attempt(';', '\n');
    const inner = cursor.tokens.slice(start, cursor.index).find((token) => !isSign(token, '[', '{', '(', '\n', '-'));
    const looksLikeArray = isCall
      ? /^(?:\w+\.)?(?:array|matrix)$/i.test(first.text)
      : inner?.kind !== 'name' && first.text !== '(';
    if (Array.isArray(item) ? item.length === 0 : !(item instanceof Map || looksLikeArray)) {
      cursor.index = start;
      return false;
    }
    const where = cursor.where(first);
    if (item instanceof Map) this.scope.assign('', item, where);
    else if (caption) this.scope.assign(caption, item, where);
    else this.unnamed.push({ item, where });
    return true;
  }
}

/** Reads the assignments of a text in any of the languages, and passes over the rest. */
export function readStatements(text: string, { label, warn }: Source): Paste {
  const tokens = tokensOf(text, label);
  return new StatementReader(new Cursor(tokens, label), dialectOf(text, tokens)).all(warn);
}
