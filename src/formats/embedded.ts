import { InputError } from '../base/errors.js';
import { toDouble } from '../exact/rational.js';
import type { EmbeddedWeights } from '../methods/tableau.js';
import { CoefficientReader, rowSums } from './coefficients.js';
import { type Entry, negated, readEntry, ZERO_ENTRY } from './entry.js';
import { total } from './plausibility.js';
import type { RungeKuttaDocument } from './schema.js';
import type { Source } from './source.js';

interface Entries {
  c: Entry[];
  A: Entry[][];
  b: Entry[];
  d?: Entry[];
}

const sumOf = (row: Entry[]): number => total(row.map(({ value }) => toDouble(value)));

/** Weights sum to 1 or 1/2 and their differences to 0, so a slip in one entry does not hide which a row is. */
const isDifference = (row: Entry[], main: Entry[]): boolean =>
  sumOf(main) > 0.4 && Math.abs(sumOf(row)) < sumOf(main) / 4;

/** The last weight of an explicit pair may belong to f(yₙ₊₁), a stage that the array leaves out. */
function withLastSlope({ c, A, b, d }: Entries): Entries {
  const longer = (row: Entry[]): Entry[] => [...row, ZERO_ENTRY];
  return { c: [...c, readEntry('1', '')], A: [...A, b].map(longer), b: longer(b), d: d && longer(d) };
}

/** The array with the embedded weights of its document, which may give them as differences. */
export function withEmbedded(
  given: Entries,
  { embedded, exact }: RungeKuttaDocument,
  { label, warn }: Source,
): Entries & { embedded?: EmbeddedWeights<Entry> } {
  if (exact?.embedded && !embedded) throw new InputError(`${label}: exact.embedded is given, but embedded is not.`);
  if (!embedded) return given;
  if (embedded.d && !given.d) {
    throw new InputError(`${label}: embedded weights for y' are given, but d, the method's own, is missing.`);
  }
  const isExplicit = given.A.every((row, i) => row.slice(i).every(({ text }) => text === '0'));
  const lacksStage = isExplicit && embedded.b.length === given.b.length + 1 && Number(embedded.b.at(-1)) !== 0;
  if (lacksStage) warn(`${label}: there is one embedded weight more than stages, so f(yₙ₊₁) is added as a last stage.`);
  const array = lacksStage ? withLastSlope(given) : given;
  const reader = new CoefficientReader(label, 'embedded.');
  const weights = (name: 'b' | 'd', main: Entry[]): Entry[] => {
    const row = reader.vector(name, main.length, embedded[name] ?? [], exact?.embedded?.[name]);
    if (exact?.embedded || !isDifference(row, main)) return row;
    const sum = Math.abs(sumOf(row)) < 1e-9 ? '0' : sumOf(row).toPrecision(2);
    warn(`${label}: the embedded row sums to ${sum}, so it is taken as the difference ${name} − ${name}̂.`);
    const terms = main.map((x, i) => [x, negated(row[i])]);
    return rowSums(terms, label);
  };
  return { ...array, embedded: { b: weights('b', array.b), d: embedded.d && array.d && weights('d', array.d) } };
}
