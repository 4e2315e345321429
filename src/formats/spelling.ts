import { isList } from '../base/checks.js';
import { InputError } from '../base/errors.js';
import { unknownName } from '../base/suggest.js';
import { quote } from '../base/wording.js';
import { toDouble } from '../exact/rational.js';
import { NAMED_PREDICTORS } from '../methods/predictors.js';
import { BLOCK_FIELDS, RK_FIELDS, STEP_VALUES } from '../methods/tableau.js';
import { readEntry } from './entry.js';
import { canonicalKeys, folded, knownSpelling } from './fields.js';
import { isRecord, NumberText, withPlainNumbers } from './json-reader.js';
import { FORMAT_VERSION, LIMITS } from './limits.js';
import * as schema from './schema.js';
import type { Source } from './source.js';

type Fields<Value = unknown> = Record<string, Value>;

const FAMILIES = ['diagonal', 'triangular', 'single-newton'];
const KEYWORDS: Fields<readonly string[]> = { type: FAMILIES, kind: schema.KINDS, stepValue: STEP_VALUES };
const ITERATION_KEYS = Object.keys(schema.iterationSchema.shape);
const REMARKS = /^(?:descriptions?|comments?|notes?|title|author|references?|source|doi|url|stages)$/;
const DECLARED = /^(?:order|stageorder|embeddedorder)$/;
export const EMBEDDED: RegExp = /^(?:bhat|b\^|b\*|b̂|bstar|bembedded|embedded|btilde)$/;

const fieldOf = (object: Fields, name: string): unknown =>
  Object.entries(object).find(([key]) => folded(key) === folded(name))?.[1];

const digitsKept = (value: unknown): unknown => (value instanceof NumberText ? value.text : value);
const isNested = (value: unknown): value is unknown[] => Array.isArray(value) && value.some(isList);

/** MATLAB writes a single entry without brackets, and a vector may come as one row or one column. */
function asVector(value: unknown): unknown {
  if (!isList(value)) return isRecord(value) ? value : [digitsKept(value)];
  const items = Array.from(value);
  const isThin = items.length === 1 || items.every((item) => isList(item) && item.length === 1);
  return (isThin ? items.flat() : items).map(digitsKept);
}

/** With `diagonal`, a plain list stands for a diagonal matrix. */
function asMatrix(value: unknown, diagonal: boolean): unknown {
  if (isNested(value)) return value.map((row) => (isList(row) ? Array.from(row, digitsKept) : [digitsKept(row)]));
  const entries = asVector(value);
  if (!Array.isArray(entries) || !(diagonal || entries.length === 1)) return entries;
  if (entries.length > LIMITS.stages) return entries.map(() => []);
  return entries.map((x, i) => entries.map((_, j) => (i === j ? x : 0)));
}

function asNumbers(value: unknown, where: string): unknown {
  if (Array.isArray(value)) return value.map((item) => (Array.isArray(item) ? item : asNumbers(item, where)));
  if (value instanceof NumberText) return Number(value.text);
  return typeof value === 'string' ? toDouble(readEntry(value, where).value) : value;
}

function asName(value: unknown, known: readonly string[]): unknown {
  const text = digitsKept(value);
  return typeof text === 'string' ? (knownSpelling(text, known) ?? text) : text;
}

function asPredictor(value: unknown): unknown {
  const name = asName(value, NAMED_PREDICTORS);
  return typeof name === 'string' ? name.replace(/^order[\s_-]?(?=\d)/i, 'order-') : name;
}

function asPreconditioner(value: unknown, where: string): unknown {
  const given = typeof value === 'string' ? { type: value } : value;
  if (!isRecord(given)) return given;
  const { type, ...numbers } = canonicalKeys(given, ['type', 'points', 'interval', 'epsilon'], where);
  const fields = Object.entries(numbers).map(([key, item]) => [key, asNumbers(item, `${where}.${key}`)]);
  return { type: asName(type, schema.PRECONDITIONERS), ...Object.fromEntries(fields) };
}

function respellValue(key: string, value: unknown, where: string, isBlock: boolean): unknown {
  if (['c', 'b', 'd', 'relaxation'].includes(key)) return asVector(value);
  if (['A', 'B', 'S', 'L', 'D', 'T'].includes(key)) return asMatrix(value, key === 'D' || key === 'T');
  if (Object.hasOwn(KEYWORDS, key)) return asName(value, KEYWORDS[key]);
  const inner = isBlock ? BLOCK_FIELDS : [...RK_FIELDS, 'iteration'];
  if (key === 'exact' && isRecord(value)) return respell(value, inner, where, isBlock);
  if (key === 'iteration' && isRecord(value)) return respell(withT(value), ITERATION_KEYS, where, false);
  switch (key) {
    case 'sequence':
      return Array.isArray(value) && value.length <= LIMITS.iterations ? value.map((T) => asMatrix(T, true)) : value;
    case 'predictor':
      return asPredictor(value);
    case 'preconditioner':
      return asPreconditioner(value, where);
    case 'formatVersion':
    case 'uncertainty':
      return asNumbers(value, where);
    case 'provenance':
      return typeof value === 'string' ? { reference: value } : withPlainNumbers(value);
    default:
      return digitsKept(value);
  }
}

/** The literature calls a diagonal T "D". */
function withT(iteration: Fields): Fields {
  if (fieldOf(iteration, 'T') !== undefined) return iteration;
  return Object.fromEntries(Object.entries(iteration).map(([key, value]) => [folded(key) === 'd' ? 'T' : key, value]));
}

function respell(object: Fields, known: readonly string[], where: string, isBlock: boolean, joint = '.'): Fields {
  const fields = Object.entries(canonicalKeys(object, known, where)).filter(([, value]) => (value ?? null) !== null);
  return Object.fromEntries(
    fields.map(([key, value]) => [key, respellValue(key, value, where + joint + key, isBlock)]),
  );
}

function checkVersion(document: Fields, { label }: Source): void {
  const version = digitsKept(fieldOf(document, 'formatVersion'));
  if ((typeof version === 'string' || typeof version === 'number') && Number(version) > FORMAT_VERSION) {
    throw new InputError(
      `${label} has formatVersion ${Number(version)}, and this odesmith reads up to ${FORMAT_VERSION}. Update odesmith.`,
    );
  }
}

function describesBlock(document: Fields, { label }: Source): boolean {
  const given = digitsKept(fieldOf(document, 'kind'));
  if (typeof given === 'string') {
    const kind = knownSpelling(given, schema.KINDS);
    if (!kind) throw new InputError(`${label}: ${unknownName('kind', given.slice(0, 48), schema.KINDS)}`);
    return kind === 'block';
  }
  const B = fieldOf(document, 'B');
  if (!isNested(B)) return false;
  return B.length > 1 ? B.some((row) => isList(row) && row.length > 1) : 'D' in document && isNested(document.D);
}

function withoutRemarks(document: Fields, { label, warn }: Source): Fields {
  const kept = Object.entries(document).filter(([key]) => {
    const name = folded(key);
    if (DECLARED.test(name)) warn(`${label}: ${quote(key)} is not used; odesmith computes the order.`);
    else if (EMBEDDED.test(name)) warn(`${label}: the embedded weights ${quote(key)} are not used.`);
    else return !(REMARKS.test(name) || /^(?:_|\/\/)/.test(key));
    return false;
  });
  return Object.fromEntries(kept);
}

function refuseMisplaced(document: Fields, isBlock: boolean, { label }: Source): void {
  if (fieldOf(document, 'A') === undefined && fieldOf(document, 'family') !== undefined) {
    throw new InputError(`${label} is a search spec, not a tableau. Run "odesmith search" on it first.`);
  }
  // In the RKN paper D is the iteration matrix, and d the weights for y'.
  const mayBeT = 'b' in document && 'D' in document && fieldOf(document, 'kind') === undefined;
  if (!isBlock && (mayBeT || fieldOf(document, 'T') !== undefined)) {
    const other = mayBeT ? ` The weights for y' of an RKN method are "d".` : '';
    throw new InputError(`${label}: an iteration matrix belongs in "iteration": {"T": …}.${other}`);
  }
}

/** A tableau document with the keys, names and shapes that the schema expects. Nothing is validated yet. */
export function standardSpelling(document: Fields, source: Source): { fields: Fields; isBlock: boolean } {
  checkVersion(document, source);
  const isBlock = describesBlock(document, source);
  refuseMisplaced(document, isBlock, source);
  const known = Object.keys((isBlock ? schema.blockSchema : schema.rungeKuttaSchema).shape);
  return { fields: respell(withoutRemarks(document, source), known, source.label, isBlock, ': '), isBlock };
}
