import { InputError } from '../../base/errors.js';
import { ITERATION_FIELDS, type Tableau } from '../../methods/tableau.js';
import { readDocument } from '../document.js';
import { folded } from '../fields.js';
import { parseJson } from '../json-reader.js';
import type { Source } from '../source.js';
import { assignmentRows, hasAssignments } from './assignments.js';
import { readButcherArray } from './butcher-array.js';
import { possibleSeparators, type Separator } from './cells.js';
import { inUsualOrder } from './columns.js';
import { meaningfulLines } from './lines.js';
import { splitRows, type TextRow } from './rows.js';
import { ITERATION_SETTINGS, sortIntoSections } from './sections.js';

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

function documentOf(rows: TextRow[], source: Source): Record<string, unknown> {
  const { array, coefficients, settings } = sortIntoSections(inUsualOrder(rows), source);
  if (array.length === 0 && coefficients.size === 0) {
    throw new InputError(`${source.label} holds no rows of numbers. Give a Butcher array, or a tableau as JSON.`);
  }
  const size = array.length || (coefficients.get('a')?.length ?? 0);
  const fields = new Map<string, unknown>([...settings].map(([label, row]) => [label, settingOf(row)]));
  for (const [label, group] of coefficients) fields.set(label, coefficientOf(label, group, size));
  if (array.length > 0) {
    const known = {
      weights: fields.has('b') || fields.has('B'),
      nodes: fields.has('c'),
      isNystrom: /^rkn$/i.test(`${fields.get('kind')}`),
    };
    for (const [key, value] of Object.entries(readButcherArray(array, known, source))) {
      const label = key.toLowerCase();
      if (fields.has(label))
        throw new InputError(`${array[0].where}: these rows have no label, and ${key} is given again.`);
      fields.set(label, value);
    }
  }
  const iteration = [...fields].filter(([label]) => ITERATION_LABELS.includes(label));
  return {
    ...Object.fromEntries([...fields].filter(([label]) => !ITERATION_LABELS.includes(label))),
    ...(iteration.some(([label]) => label !== 'type') && { iteration: Object.fromEntries(iteration) }),
  };
}

interface Reading {
  method?: Tableau;
  error?: InputError;
  warnings: string[];
}

function attempt(rows: () => TextRow[], name: string, given: Source): Reading {
  const warnings: string[] = [];
  const source = { ...given, warn: (message: string): void => void warnings.push(message) };
  try {
    return { method: readDocument(documentOf(rows(), source), name, source), warnings };
  } catch (error) {
    if (error instanceof InputError) return { error, warnings };
    throw error;
  }
}

/** A Butcher array or labelled rows, as text, CSV, Markdown or LaTeX. Two readings that differ are an error. */
export function readText(text: string, name: string, source: Source): Tableau {
  const { label, warn } = source;
  const declared = /^"?sep=([,;\t|])"?\n/i.exec(text);
  const lines = meaningfulLines(declared ? text.slice(declared[0].length - 1) : text, label);
  if (lines.length === 0) throw new InputError(`${label} is empty.`);
  const readings = hasAssignments(lines)
    ? [attempt(() => assignmentRows(lines, label), name, source)]
    : (declared ? [declared[1] as Separator] : possibleSeparators(lines)).map((separator) =>
        attempt(() => splitRows(lines, separator, label), name, source),
      );
  const [chosen, other] = readings.filter(({ method }) => method);
  if (!chosen?.method) throw readings[0].error;
  if (other && !text.includes('\t') && JSON.stringify(other.method) !== JSON.stringify(chosen.method)) {
    throw new InputError(`${label}: its commas may be decimal commas or separators. Separate entries with semicolons.`);
  }
  for (const message of chosen.warnings.slice(0, MAX_WARNINGS)) warn(message);
  return chosen.method;
}
