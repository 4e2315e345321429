import type { ShortFractions } from '../methods/provenance.js';
import { provenanceOf, type SearchedFor } from '../methods/provenance.js';
import { packFactors } from '../methods/single-newton.js';
import { isIterated, type Tableau } from '../methods/tableau.js';
import { diagonalOf, isDiagonal } from '../numeric/matrix.js';
import { objectiveNamed } from '../search/iteration/objectives/table.js';
import type { SearchResult } from '../search/runner/conclude.js';
import type { Line } from './properties.js';
import { formatNumber } from './report.js';

const SHOWN_SOLUTIONS = 12;

const row = (values: number[]): string => values.map((x) => formatNumber(x, { digits: 8 })).join('  ');
const rows = (label: string, texts: string[]): Line[] => texts.map((text, i) => [i === 0 ? label : '', text]);

/** The coefficients that a search has chosen. */
export function coefficientLines(method: Tableau): Line[] {
  if (method.kind === 'block') {
    const { c, D } = method.exact;
    const short = (texts: string[], values: number[]): string =>
      texts.join().length < 90 ? texts.join('  ') : row(values);
    const diagonal = D.map((entries, i) => entries[i]);
    return [
      ['c', short(c, method.c)],
      ...(isDiagonal(method.D) ? rows('D', [short(diagonal, diagonalOf(method.D))]) : []),
    ];
  }
  if (!isIterated(method)) return [];
  const { T, gamma, S, L } = method.iteration;
  if (gamma !== undefined && S && L) return [['γ', row([gamma])], ...rows('L⊞S', packFactors(S, L).map(row))];
  return isDiagonal(T) ? [['D', row(diagonalOf(T))]] : rows('T', T.map(row));
}

function fractionsText({ D, value, supRho, rhoInfinity, interval, m1, unmet }: ShortFractions): string {
  const figures = [
    Number.isFinite(value) && value !== supRho && `objective ${formatNumber(value)}`,
    `sup ρ ${formatNumber(supRho)}`,
    `ρ(∞) ${formatNumber(rhoInfinity)}`,
    interval && `[${interval.map((x) => formatNumber(x)).join(', ')}]`,
    m1 && `m₁ ${m1}`,
    unmet && `but ${unmet}`,
  ];
  return `${D.join('  ')}  (${figures.filter(Boolean).join(', ')})`;
}

function effortText({ starts, startsAtBest, ending }: SearchResult, { target }: SearchedFor): string {
  const reached = `${startsAtBest} of ${starts} came within 0.1% of the best`;
  if (ending === 'interrupted') return `${reached}; interrupted, so this is only the best so far`;
  if (ending === 'target') return `${starts}, until the target ${target} was met`;
  if (ending === 'time') return `${reached} before the time was up`;
  return startsAtBest <= 1 ? `${reached}, so more starts may find better` : reached;
}

/** What a search has found, and how sure one can be of it. */
export function describeSearch(result: SearchResult): Line[] {
  const { method, value, starts, ending } = result;
  const { spec = {}, solutions, solutionsAreAll, shortFractions } = provenanceOf(method);
  const isSearched = starts > 1 || ending !== 'finished' || method.kind === 'block';
  const listed = solutions?.slice(0, SHOWN_SOLUTIONS).map(({ D, supRho }) => `sup ρ ${supRho.toFixed(6)}  D ${row(D)}`);
  const count = `${solutions?.length}, ${solutionsAreAll ? 'which is all' : 'and there may be more'}`;
  const figure = objectiveNamed(spec.objective)?.figure;
  const objective = `${spec.objective ?? 'custom'}${figure ? ` (${figure})` : ''}`;
  return [
    [isSearched ? 'best found' : 'value', `${formatNumber(value, { digits: 7 })} for the objective ${objective}`],
    ...(isSearched ? rows('starts', [effortText(result, spec)]) : []),
    ...(listed ? rows('positive solutions', [count, ...listed]) : []),
    ...coefficientLines(method),
    ...(shortFractions ? rows('in short fractions', [fractionsText(shortFractions)]) : []),
  ];
}
