import { analyze, type Properties } from '../analysis/analyze.js';
import { domainOf, type Restriction, searchedRestriction } from '../analysis/iteration/domain.js';
import { equationOrderOf, type IteratedTableau } from '../methods/tableau.js';
import { diagonalOf, isDiagonal } from '../numeric/matrix.js';
import type { Entrant, TradeOff } from '../search/studies/ranking.js';
import type { Column, Table } from './report.js';

/** The figures by which iterations are ranked. Lower is better in each. */
export interface Merits extends Record<string, number | string | null> {
  name: string;
  supRho: number;
  rhoInfinity: number;
  norm: number;
  m1: number | null;
  factorizations: number;
}

const MERIT_WORDS = { supRho: 'sup ρ', rhoInfinity: 'ρ(∞)', norm: 'ρ₁*', m1: 'm₁', factorizations: 'LUs' };
type MeritKey = keyof typeof MERIT_WORDS;
const wordsFor = (holds: (key: MeritKey) => boolean): string =>
  Object.entries(MERIT_WORDS)
    .flatMap(([key, word]) => (holds(key as MeritKey) ? word : []))
    .join(', ');

export const MERIT_COLUMNS: Column[] = [
  { key: 'supRho', heading: 'sup ρ', decimals: 4 },
  { key: 'rhoInfinity', heading: 'ρ(∞)', decimals: 4 },
  { key: 'norm', heading: 'ρ₁*' },
  { key: 'm1', heading: 'm₁', blank: '> 30' },
  { key: 'factorizations', heading: 'LUs' },
];

const analysed = new WeakMap<IteratedTableau, Properties>();

/** The figures of a method, which is analysed once however many rows and files show them. */
export function figuresOf(method: IteratedTableau): Properties {
  if (!analysed.has(method)) analysed.set(method, analyze(method));
  return analysed.get(method) as Properties;
}

/** For a sequence of matrices, sup ρ and ρ(∞) are mean rates over the sequence. */
export function meritsOf(method: IteratedTableau, restriction = searchedRestriction(method)): Merits {
  const [asked, own] = [restriction, searchedRestriction(method)].map((r) => domainOf(equationOrderOf(method), r));
  const p = asked.maxZ === own.maxZ && asked.sector === own.sector ? figuresOf(method) : analyze(method, asked);
  return {
    name: method.name,
    supRho: p.sequenceRate ?? (p.supRho as number),
    rhoInfinity: p.sequenceRateAtInfinity ?? (p.rhoInfinity as number),
    norm: p.averagedRates?.[0] as number,
    m1: p.m1 ?? null,
    factorizations: p.factorizations as number,
  };
}

/** The figures in which a method is worse, by more than 5%, than the best of its rivals. */
export function givesUp(merits: Merits, rivals: Merits[]): string {
  const size = (row: Merits, key: MeritKey): number => row[key] ?? Infinity;
  return wordsFor((key) => rivals.some((rival) => size(merits, key) > 1.05 * size(rival, key) + 1e-3));
}

export function rankingTable(entrants: Entrant[], restriction: Restriction, by: MeritKey = 'supRho'): Table {
  const rows = entrants.flatMap(({ label, method }) =>
    method ? { iteration: label, ...meritsOf(method, restriction) } : [],
  );
  rows.sort((p, q) => (p[by] ?? Infinity) - (q[by] ?? Infinity) || p.supRho - q.supRho);
  const isBest = (row: Merits, key: MeritKey): boolean =>
    rows.every((other) => (row[key] ?? Number.NaN) <= (other[key] ?? Infinity) * (1 + 1e-6));
  const bestAt = (row: Merits): string => wordsFor((key) => isBest(row, key));
  return {
    columns: [{ key: 'iteration', heading: 'iteration' }, ...MERIT_COLUMNS, { key: 'bestAt', heading: 'best at' }],
    rows: rows.map((row) => ({ ...row, bestAt: bestAt(row) })),
  };
}

export function tradeOffTable(rows: TradeOff[]): Table {
  const isDiagonalFamily = rows.every(({ method }) => !method || isDiagonal(method.iteration.T));
  return {
    columns: [
      { key: 'maxM1', heading: 'bound on m₁' },
      ...MERIT_COLUMNS.slice(0, 4),
      ...(isDiagonalFamily ? [{ key: 'D', heading: 'D' }] : []),
      { key: 'name', heading: 'tableau', blank: 'not found' },
    ],
    rows: rows.map(({ maxM1, method }) => ({
      maxM1: maxM1 === Infinity ? 'none' : maxM1,
      ...(method ? meritsOf(method) : { name: null }),
      ...(method && isDiagonalFamily && { D: diagonalOf(method.iteration.T) }),
    })),
  };
}
