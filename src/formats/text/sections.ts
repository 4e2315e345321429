import { InputError } from '../../io/errors.js';
import { readEntry } from '../entry.js';
import { folded } from '../fields.js';
import { quote, type Source } from '../limits.js';
import { EMBEDDED } from '../spelling.js';
import { hasWord } from './cells.js';
import { isEntry, type Row } from './rows.js';

/** The rows of a text tableau, sorted by what their labels say. Labels are kept folded. */
export interface Sections {
  /** Rows of numbers under no label: a Butcher array. */
  array: Row[];
  coefficients: Map<string, Row[]>;
  settings: Map<string, Row>;
}

const COEFFICIENTS = ['c', 'a', 'b', 'd', 't', 'gamma', 's', 'l', 'sequence', 'relaxation'];
const SETTINGS = ['formatversion', 'name', 'kind', 'uncertainty', 'provenance'];
export const ITERATION_SETTINGS: string[] = ['type', 'predictor', 'stepvalue', 'preconditioner'];
const ALIASES: Record<string, string> = {
  "b'": 'd',
  'b′': 'd',
  bt: 'b',
  'b^t': 'b',
  bᵀ: 'b',
  weights: 'b',
  nodes: 'c',
  γ: 'gamma',
};

function labelOf(cell: string): string {
  const name = folded(cell);
  return Object.hasOwn(ALIASES, name) ? ALIASES[name] : name;
}

/** Mostly numbers. A row with one mistyped entry is still a row of numbers, and is refused for that entry. */
function holdsNumbers(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  if (!filled.some(hasWord)) return filled.some((cell) => /^[^\p{L}]*\d/u.test(cell) || isEntry(cell));
  return 2 * filled.filter(isEntry).length > filled.length;
}

/** A heading such as `a1,a2,b,c` says which columns are not A. */
function byColumns(heading: Row | undefined, sections: Sections): Sections {
  const names = heading?.cells.map((cell) => labelOf(cell).replace(/(?<=^[bcd])[ij]$/, '')) ?? [];
  const named = ['c', 'b', 'd'].filter((name) => names.includes(name));
  const { array, coefficients } = sections;
  const isOrdinary = named.every((name) => name === 'c' && names.indexOf(name) === 0);
  if (isOrdinary || array.length === 0 || names.length <= array.length - 1 || !names.some((name) => /^a/.test(name))) {
    return sections;
  }
  const stages = array.slice(0, names.length - named.length);
  for (const name of named) {
    coefficients.set(
      name,
      stages.map((row) => ({ ...row, cells: [row.cells[names.indexOf(name)] ?? ''] })),
    );
  }
  const rest = array.map((row) => ({
    ...row,
    cells: row.cells.filter((_, j) => !named.includes(names[j])),
    barred: false,
  }));
  return { ...sections, array: rest };
}

export function sortIntoSections(rows: Row[], { warn }: Source): Sections {
  const sections: Sections = { array: [], coefficients: new Map(), settings: new Map() };
  let current = sections.array;
  let heading: Row | undefined;
  let started = false;
  const add = (target: Row[], row: Row): void => {
    for (const cell of row.cells) if (cell !== '') readEntry(cell, row.where);
    target.push(row);
    started = true;
  };
  for (const row of rows) {
    const [first, ...cells] = row.cells;
    const label = labelOf(first);
    const rest = { ...row, cells, width: row.width - 1 };
    const isEmbedded = EMBEDDED.test(label);
    if (SETTINGS.includes(label) || ITERATION_SETTINGS.includes(label)) {
      if (sections.settings.has(label)) throw new InputError(`${row.where}: ${first} is given twice. Keep one.`);
      sections.settings.set(label, rest);
    } else if (
      /^(?:order|stages|p|s)$/.test(label) &&
      /^\d+$/.test(cells.join()) &&
      !sections.coefficients.has('gamma')
    ) {
      if (label === 'order' || label === 'p') warn(`${row.where}: the stated order is not used; odesmith computes it.`);
    } else if ((COEFFICIENTS.includes(label) || isEmbedded) && (cells.length === 0 || holdsNumbers(cells))) {
      if (isEmbedded) warn(`${row.where}: the embedded weights are not used.`);
      current = sections.coefficients.get(label) ?? [];
      if (!isEmbedded) sections.coefficients.set(label, current);
      if (cells.length > 0 || /\[/.test(row.text)) add(current, rest);
    } else if (holdsNumbers(row.cells) && (started || !hasWord(first))) {
      add(current, current !== sections.array && first === '' ? rest : row);
    } else if (!started) heading = row;
    else if (row.cells.some((cell, j) => j < 2 && isEntry(cell)) && !hasWord(first)) add(current, row);
    else warn(`${row.where}: ${quote(row.text.trim())} is taken as a remark, and skipped.`);
  }
  return byColumns(heading, sections);
}
