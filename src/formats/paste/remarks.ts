import { InputError } from '../../base/errors.js';
import { quote } from '../../base/wording.js';
import { Cursor } from './cursor.js';
import { DERIVED, roleOf } from './roles.js';
import type { Scope } from './scope.js';
import { ASSIGNING, isSign, type Token, writtenOut } from './tokens.js';

/* The lines of a paste that are not read. None of them may change an array unnoticed. */

const BRANCHING = /^(?:for|while|do|if|else|elseif|elif|case|switch|select|forall|otherwise|try|except|catch)$/i;
const DEFINING = /^(?:def|function|class|subroutine)$/i;
const SHOWING = /^(?:return|assert|[pfs]?print\w*|disp\w*|show|write|cout)$/i;
const DECLARING = /^(?:allocate|dimension|real|double|float|integer|const|static|import|from|using|use)$/i;
const CONSTRUCTING = /tableau|butcher|method|pair|register|form/i;
const CHANGING = /(?:fill|fill_diagonal|put|copyto|memcpy|swap|appendto|prependto|^call)$/i;

export const startsBranch = ({ kind, text }: Token): boolean =>
  kind === 'name' && (BRANCHING.test(text) || DEFINING.test(text));

/** A word that shows or declares, so that what follows it is no assignment. */
export const isCommand = (name: string): boolean => SHOWING.test(name) || DECLARING.test(name);

/** Passes the head of a loop, a branch or a function. What it assigns is not known. */
export function passBranch(cursor: Cursor, scope: Scope): void {
  const [first, ...rest] = cursor.tokens.slice(cursor.index, cursor.findInLine('{'));
  cursor.index += rest.length + 1;
  scope.beginBranch();
  const where = cursor.where(first);
  const line = new Cursor([...rest, { ...first, kind: 'end' }], cursor.label);
  for (const [i, token] of rest.entries()) {
    if (token.kind !== 'name') continue;
    line.index = i + 1;
    while (line.at('(', '[') && !line.peek().spaced) line.skipBracket();
    const isAssigned = line.at(...ASSIGNING) || line.peek().text === 'in';
    const isSet = DEFINING.test(first.text) ? i === 0 && !isAssigned : isAssigned;
    if (!isSet) continue;
    const cause = `${token.text} is set in a loop, a branch or a function, and code is not run. Write out the entries.`;
    scope.spoil(token.text, new InputError(`${where}: ${cause}`), where, line.index > i + 1);
  }
}

/** The tokens up to the end of the statement, or up to an array that follows its caption. */
function remarkAt(cursor: Cursor): Token[] {
  const start = cursor.index++;
  const opensArray = (): boolean => cursor.at('[') && cursor.peek().spaced && cursor.peek(1).kind !== 'name';
  const isOver = (): boolean => cursor.at('\n', ';', '{') || cursor.peek().kind === 'end' || opensArray();
  if (!isSign(cursor.tokens[start], '{')) while (!isOver()) cursor.index++;
  return cursor.tokens.slice(start, cursor.index);
}

/** Passes a title, a declaration or a call. Where it ends as "Weights b:" does, that name is returned. */
export function passRemark(cursor: Cursor, scope: Scope, warn: (message: string) => void): string | undefined {
  const tokens = remarkAt(cursor);
  const where = cursor.where(tokens[0]);
  const written = writtenOut(tokens);
  const names = tokens.filter(({ kind }) => kind === 'name').map(({ text }) => text);
  const [head = ''] = names;
  if (names.length === 0 && /[\d\]]/.test(written) && !tokens.some(({ kind }) => kind === 'string')) {
    throw new InputError(`${where}: ${quote(written)} stands outside any array. A bracket may be missing.`);
  }
  if (names.length === 1 && roleOf(head.replace(/[\d_]{1,9}$/, '')) && /\d[./]|\.\d/.test(written)) {
    throw new InputError(`${where}: ${quote(written)} is no assignment. An = or a bracket may be missing.`);
  }
  const owner = head.replace(/\.[^.]*$/, '');
  const array = [owner, ...names].find((name) => Array.isArray(scope.variables.get(name)?.item));
  const isHarmless = isCommand(head.replace(/.*\./, '')) || CONSTRUCTING.test(head);
  if (array && !isHarmless && /\w ?[([]|\+\+|--/.test(written)) {
    const message = `${where}: ${quote(written)} is not run, and may change ${array}`;
    if (array !== owner && !CHANGING.test(head)) warn(`${message}.`);
    else scope.spoil(array, new InputError(`${message}. Write out the entries.`), where);
  }
  const endsInName = tokens.findLast((token) => !isSign(token, ':'))?.kind === 'name';
  if (endsInName && (DERIVED.test(written) || /[*^]/.test(written)) && roleOf(names.at(-1) ?? '')) return written;
  return endsInName ? [names.slice(-2).join(''), ...names.slice(-1)].find(roleOf) : undefined;
}
