import { supremumOfRadius } from '../../analysis/convergence.js';
import { realInterval } from '../../analysis/real-spectrum.js';
import { stabilityCount } from '../../analysis/stability-count.js';
import { stiffLimit } from '../../analysis/stiff-limit.js';
import { convergentWithin, formatFraction, fromDouble, type Rational, toDouble } from '../../exact/rational.js';
import { diagonalCoefficients, type IteratedTableau, withIteration } from '../../methods/tableau.js';
import { diagonalOf } from '../../numeric/matrix.js';
import { logGrid } from '../../numeric/supremum.js';
import { judge } from './careful.js';
import { Landscape } from './landscape.js';
import type { Setting } from './setting.js';
import type { Shape } from './shape.js';

/** The share of the objective that rounding may cost. */
const LOSS = 0.005;

export interface ShortFractions {
  D: string[];
  /** The objective of the rounded matrix, and what it breaks where no rounding that was tried keeps the constraints. */
  value: number;
  unmet?: string;
  supRho: number;
  rhoInfinity: number;
  interval?: [number, number] | null;
  m1?: number | null;
}

/** The shortest fractions on a ladder of tolerances that cost at most 0.5% and keep the constraints. */
export function shortFractions(method: IteratedTableau, given: Setting, shape: Shape): ShortFractions {
  const { spec, restriction, unit, k } = given;
  const isNilpotent = spec.objective === 'stiff' || spec.objective === 'nonstiff' || spec.maxRhoInfinity === 0;
  const setting = isNilpotent ? { ...given, spec: { ...spec, maxRhoInfinity: undefined } } : given;
  const { score } = new Landscape(setting, shape);
  const scoreOf = (D: number[]): number => score(Float64Array.from(D, (d) => Math.log(d / unit)));
  const D = diagonalOf(method.iteration.T);
  const best = scoreOf(D);
  // Rounding by ε moves the eigenvalues of a nilpotent limit by ε^(1/k), so there more digits are kept.
  const ladder = logGrid(1e-9, isNilpotent ? Math.max(1e-7, 0.05 ** k) : 0.03, 6).reverse();
  const rounded = (tolerance: number): Rational[] =>
    D.map((d) => convergentWithin(fromDouble(d), fromDouble(tolerance * d)));
  const fits = (tolerance: number): boolean =>
    scoreOf(rounded(tolerance).map(toDouble)) <= best + LOSS * Math.abs(best);
  const texts = rounded(ladder.find(fits) ?? 1e-4).map(formatFraction);

  const iteration = { type: 'diagonal', T: diagonalCoefficients(texts) };
  const { method: short, value, unmet } = judge(withIteration(method, iteration), setting);
  const figures: ShortFractions = {
    D: texts,
    value,
    unmet,
    supRho: spec.objective === 'zarantonello' && !given.objective ? value : supremumOfRadius(short, restriction).value,
    rhoInfinity: stiffLimit(short).rhoInfinity,
  };
  if (spec.objective === 'chebyshev') {
    const interval = realInterval(short, restriction);
    figures.interval = interval && [interval.lower, interval.upper];
  }
  if (spec.maxM1 !== undefined) figures.m1 = stabilityCount(short, restriction).m1;
  return figures;
}
