import type { Properties } from '../../analysis/analyze.js';
import type { SearchedFor } from '../../methods/provenance.js';

/** The figure that a search made small, for our method and for the paper's. */
export interface Score {
  name: string;
  ours: number;
  theirs: number;
}

type ScoreReading = [name: string, read: (properties: Properties) => number | null | undefined];

function readingOf({ objective, power = 1, maxM1 }: SearchedFor, ours: Properties, theirs: Properties): ScoreReading {
  if (objective === 'damping') return ['ρ(∞)', ({ rhoInfinity }) => rhoInfinity];
  if (objective === 'gamma') return ['γ', ({ gamma }) => gamma];
  if (ours.error !== undefined) return ['error', ({ error }) => error];
  if (maxM1 !== undefined && ours.m1 !== theirs.m1) return ['m₁', ({ m1 }) => m1];
  if (objective === 'chebyshev') return ['b/a', ({ interval }) => interval && interval[1] / interval[0]];
  if (objective === 'norm')
    return [`ρ${'₁₂₃₄'[power - 1] ?? power}*`, ({ averagedRates }) => averagedRates?.[power - 1]];
  return ['sup ρ', ({ supRho }) => supRho];
}

export function scoreOf(aim: SearchedFor, ours: Properties, theirs: Properties): Score {
  const [name, read] = readingOf(aim, ours, theirs);
  return { name, ours: read(ours) ?? Infinity, theirs: read(theirs) ?? Infinity };
}

/** By more than 1%, which the rounding of printed coefficients can account for. */
export const isBetter = ({ ours, theirs }: Score): boolean => ours < 0.99 * theirs;
