import { analyze, type Properties } from '../analysis/analyze.js';
import { domainOf, searchedRestriction } from '../analysis/iteration/domain.js';
import { equationOrderOf, type IteratedTableau } from '../methods/tableau.js';
import { diagonalOf, isDiagonal } from '../numeric/matrix.js';
import type { TradeOff } from '../search/studies/trade-off.js';
import type { Column, Table } from './report.js';

/** The figures by which iterations are ranked. Lower is better in each. */
export interface Merits extends Record<string, number | string | null | undefined> {
  name: string;
  supRho: number;
  /** For a sequence: sup ρ of the matrix that repeats. */
  lastSupRho?: number;
  rhoInfinity: number;
  norm: number;
  /** Null where no count up to the cap is stable, and absent where stability is not analysed. */
  m1?: number | null;
  factorizations: number;
}

export const MERIT_WORDS = { supRho: 'sup ρ', rhoInfinity: 'ρ(∞)', norm: 'ρ₁*', m1: 'm₁', factorizations: 'LUs' };
type MeritKey = keyof typeof MERIT_WORDS;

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
    ...(p.sequenceRate !== undefined && { lastSupRho: p.supRho }),
    rhoInfinity: p.sequenceRateAtInfinity ?? (p.rhoInfinity as number),
    norm: p.averagedRates?.[0] as number,
    m1: p.m1,
    factorizations: p.factorizations as number,
  };
}

/** The figures in which a method is worse, by more than 5%, than the best of its rivals. */
export function givesUp(merits: Merits, rivals: Merits[]): string {
  const size = (row: Merits, key: MeritKey): number => row[key] ?? Infinity;
  const isWorse = (key: MeritKey): boolean =>
    rivals.some((rival) => size(merits, key) > 1.05 * size(rival, key) + 1e-3);
  return Object.entries(MERIT_WORDS)
    .flatMap(([key, word]) => (isWorse(key as MeritKey) ? word : []))
    .join(', ');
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
    rows: rows
      .toSorted((p, q) => p.maxM1 - q.maxM1)
      .map(({ maxM1, method }) => ({
        maxM1: maxM1 === Infinity ? 'none' : maxM1,
        ...(method ? meritsOf(method) : { name: null }),
        ...(method && isDiagonalFamily && { D: diagonalOf(method.iteration.T) }),
      })),
  };
}
