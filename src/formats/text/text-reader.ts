import { InputError } from '../../base/errors.js';
import { ITERATION_FIELDS, type Tableau } from '../../methods/tableau.js';
import { isMatrixShape } from '../coefficients.js';
import { readDocument } from '../document.js';
import { folded } from '../fields.js';
import { parseJson } from '../json-reader.js';
import { withConstants } from '../paste/constants.js';
import { fieldsOfPaste, type PastedFields } from '../paste/fields.js';
import type { Scope } from '../paste/scope.js';
import { readStatements } from '../paste/statements.js';
import { unwrapped } from '../paste/unwrap.js';
import { isMatrix } from '../paste/values.js';
import type { Source } from '../source.js';
import { sumsTo } from '../spelling.js';
import { readButcherArray } from './butcher-array.js';
import { possibleSeparators, type Separator } from './cells.js';
import { inUsualOrder } from './columns.js';
import { splitRows, type TextRow } from './rows.js';
import { ITERATION_SETTINGS, sortIntoSections } from './sections.js';
import { withoutTouching } from './touching.js';

const MAX_WARNINGS = 20;
const ITERATION_LABELS = [...ITERATION_SETTINGS, ...ITERATION_FIELDS.map(folded)];

/** A setting is plain text, or JSON where it starts with a brace or a quote. */
function settingOf({ cells, where }: TextRow): unknown {
  const text = cells.filter(Boolean).join(' ');
  return /^\{.*\}$|^".*"$/s.test(text) ? parseJson(text, where) : text;
}

function coefficientOf(label: string, rows: TextRow[], size: number): unknown {
  const matrix = rows.map(({ cells }) => cells);
  if (label === 'gamma') return matrix.flat().length === 1 ? matrix.flat()[0] : matrix;
  if (label === 'sequence') {
    const k = matrix.reduce((most, row) => Math.max(most, row.length), 1);
    return Array.from({ length: Math.ceil(matrix.length / k) }, (_, j) => matrix.slice(j * k, (j + 1) * k));
  }
  const isList = matrix.length === 1 || (matrix.length <= size && matrix.every((row) => row.length === 1));
  return isList && label !== 'a' ? matrix.flat() : matrix;
}

/** Beside the weights b, a capital D is the iteration matrix, unless b may be that of an RKN method without its d. */
function withDiagonalAsT(fields: Map<string, unknown>, source: Source): void {
  if (!fields.has('D') || !fields.has('b') || fields.has('t')) return;
  if (!fields.has('d') && !sumsTo(fields.get('b'), 1, source)) return;
  source.warn(`${source.label}: D is taken as the iteration matrix T.`);
  fields.set('t', fields.get('D')).delete('D');
}

function withIterationNested(fields: Map<string, unknown>): Record<string, unknown> {
  const iteration = [...fields].filter(([label]) => ITERATION_LABELS.includes(label));
  return {
    ...Object.fromEntries([...fields].filter(([label]) => !ITERATION_LABELS.includes(label))),
    ...(iteration.some(([label]) => label !== 'type') && { iteration: Object.fromEntries(iteration) }),
  };
}

function exactOf(fields: Map<string, unknown>): Record<string, unknown> {
  const {
    bhat: b,
    dhat: d,
    ...rest
  } = withIterationNested(new Map([...fields].filter(([label]) => label !== 'preconditioner')));
  return { ...rest, ...(b !== undefined && { embedded: { b, d } }) };
}

/** A matrix that holds a whole Butcher array, as the rows of one. */
const rowsOfArray = ({ array }: PastedFields): TextRow[] =>
  array && isMatrix(array.item)
    ? array.item.map((cells) => ({
        where: array.where,
        text: '&',
        cells,
        width: cells.length,
        barred: false,
        afterRule: false,
      }))
    : [];

function documentOf(rows: TextRow[], pasted: PastedFields, source: Source): Record<string, unknown> {
  const sections = sortIntoSections(inUsualOrder(rows), source);
  const { coefficients, settings } = sections;
  const array = [...sections.array, ...rowsOfArray(pasted).filter(({ cells }) => cells.length > 0)];
  if (array.length === 0 && coefficients.size === 0 && pasted.fields.size === 0) {
    throw new InputError(`${source.label} holds no rows of numbers. Give a Butcher array, or a tableau as JSON.`);
  }
  const size = array.length || (coefficients.get('a')?.length ?? 0);
  const fields = new Map([...pasted.fields, ...[...settings].map(([label, row]) => [label, settingOf(row)] as const)]);
  const add = (label: string, value: unknown, { where }: TextRow): void => {
    if (fields.has(label))
      throw new InputError(`${where}: these rows give ${label === 'a' ? 'A' : label}, which is given again.`);
    fields.set(label, value);
  };
  for (const [label, group] of coefficients) add(label, coefficientOf(label, group, size), group[0] ?? rows[0]);
  const A = fields.get('a');
  if (isMatrix(A)) {
    const suits = (matrix: string[][]): boolean => isMatrixShape(matrix.map(({ length }) => length));
    fields.set(
      'a',
      withoutTouching(A, suits, (i) => `${source.label}: A, row ${i + 1}`, source.warn),
    );
  }
  if (array.length > 0) {
    const known = {
      weights: fields.has('b') || fields.has('B'),
      nodes: fields.has('c'),
      isNystrom: /^rkn$/i.test(`${fields.get('kind')}`),
    };
    for (const [key, value] of Object.entries(readButcherArray(array, known, source))) {
      if (value !== undefined && !(/order/i.test(key) && fields.has(folded(key)))) add(folded(key), value, array[0]);
    }
  }
  withDiagonalAsT(fields, source);
  return { ...withIterationNested(fields), ...(pasted.exact && { exact: exactOf(pasted.exact) }) };
}

/** A row with the value of each constant. A label at its start is no constant, even if one has its name. */
function withValues(text: string, scope: Scope): string {
  const [start = ''] = /^\s*"?(?:(?:name|provenance)\b.*|[bd][\s,;|&](?=.*\d))/.exec(text) ?? [];
  return start + withConstants(text.slice(start.length), (name) => scope.constant(name));
}

interface Reading {
  method?: Tableau;
  error?: InputError;
  warnings: string[];
}

function attempt(rows: () => TextRow[], pasted: PastedFields, name: string, given: Source): Reading {
  const warnings: string[] = [];
  const source = { ...given, warn: (message: string): void => void warnings.push(message) };
  try {
    return { method: readDocument(documentOf(rows(), pasted, source), name, source), warnings };
  } catch (error) {
    if (error instanceof InputError) return { error, warnings };
    throw error;
  }
}

/** A Butcher array, labelled rows, or a paste from a program or a paper. Two readings that differ are an error. */
export function readText(text: string, name: string, source: Source): Tableau {
  const { label, warn } = source;
  const declared = /^"?sep=([,;\t|])"?\n/i.exec(text);
  const { table, code } = unwrapped(declared ? text.slice(declared[0].length - 1) : text, label);
  if (table.length === 0 && code.trim() === '')
    throw new InputError(`${label} ${text.trim() ? 'holds no rows of numbers' : 'is empty'}.`);
  const warnings: string[] = [];
  const collecting = { ...source, warn: (message: string): void => void warnings.push(message) };
  const paste = readStatements(code, collecting);
  const lines = table.map((line) => ({ ...line, text: withValues(line.text, paste.scope) }));
  const pasted = fieldsOfPaste(paste, table.length > 0, collecting);
  const readings = (declared ? [declared[1] as Separator] : possibleSeparators(lines)).map((separator) =>
    attempt(() => splitRows(lines, separator, label), pasted, name, source),
  );
  const [chosen, other] = readings.filter(({ method }) => method);
  if (!chosen?.method) throw readings[0].error;
  if (other && !text.includes('\t') && JSON.stringify(other.method) !== JSON.stringify(chosen.method)) {
    throw new InputError(`${label}: its commas may be decimal commas or separators. Separate entries with semicolons.`);
  }
  for (const message of [...warnings, ...chosen.warnings].slice(0, MAX_WARNINGS)) warn(message);
  return chosen.method;
}
