import { implicitBlock } from '../../methods/implicit-block.js';
import { equationOrderOf, type IteratedTableau } from '../../methods/tableau.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { eigenvalues } from '../../numeric/eigenvalues.js';
import { infinityNorm, maxAbs } from '../../numeric/matrix.js';
import { findPeaks, logGrid, type Peak } from '../../numeric/supremum.js';
import type { SpectralInterval } from './chebyshev.js';
import { domainOf, inversePoint, type Restriction } from './domain.js';
import { errorMatrix, hasPole, samplePoints } from './error-matrix.js';
import { stiffLimit } from './stiff-limit.js';

/** Rounding splits a double eigenvalue by about 1e-8, so smaller imaginary parts than this do not count. */
const IMAGINARY_TOLERANCE = 5e-7;

export interface SpectrumRange extends SpectralInterval {
  /** Where eigenvalues are not real: |z| and the imaginary part, relative to the size of Z there. Largest first. */
  complexAt: Peak[];
}

/**
 * The range of the real parts of the spectrum of H(z) = I − Z(z) on the negative axis. A complex window can be far
 * narrower than the grid, so the squared gap of each neighbouring pair is minimised: it passes smoothly through zero.
 */
export function spectrumRange(method: IteratedTableau, maxZ = Infinity): SpectrumRange {
  const domain = { sector: 0, maxZ };
  const { M } = implicitBlock(method);
  const { T } = method.iteration;
  const errorAt = errorMatrix(M, T);
  const core = samplePoints(M, T, domain, 32);
  const grid = [...logGrid(1e-4 * core[0], core[0], 2).slice(0, -1), ...core];
  const known = new Map<number, ComplexValue[]>();
  const nilpotent = maxZ === Infinity && stiffLimit(method).rhoInfinity === 0;
  const spectrum = (t: number): ComplexValue[] => {
    if (!known.has(t)) {
      const Z = errorAt(inversePoint(domain, t));
      const values = Z && !(nilpotent && t === Infinity) ? eigenvalues(Z) : M.map(() => ({ re: 0, im: 0 }));
      known.set(
        t,
        values.sort((p, q) => p.re - q.re),
      );
    }
    return known.get(t) as ComplexValue[];
  };
  const peaksOf = (f: (t: number) => number): Peak[] => [
    ...findPeaks(f, grid, { tolerance: 1e-7, most: 12 }),
    ...(maxZ === Infinity ? [{ at: Infinity, value: f(Infinity) }] : []),
  ];
  const highest = (f: (t: number) => number): number => Math.max(0, ...peaksOf(f).map(({ value }) => value));
  const size = (t: number): number => Math.min(1, t * infinityNorm(M));

  const suspects = M.slice(1).flatMap((_, i) =>
    peaksOf((t) => {
      const [p, q] = spectrum(t).slice(i);
      return ((p.im - q.im) ** 2 - (p.re - q.re) ** 2) / size(t) ** 2;
    }),
  );
  return {
    lower: 1 - highest((t) => spectrum(t)[M.length - 1].re),
    upper: 1 + highest((t) => -spectrum(t)[0].re),
    complexAt: suspects
      .map(({ at }) => ({ at, value: maxAbs(spectrum(at).map(({ im }) => im)) / size(at) }))
      .filter(({ value }) => value > IMAGINARY_TOLERANCE)
      .sort((p, q) => q.value - p.value),
  };
}

/** [a, b] of the RKN paper's section 2.5.3, or null where the spectrum of H(z) is not real on the whole domain. */
export function realInterval(method: IteratedTableau, restriction?: Restriction): SpectralInterval | null {
  const domain = domainOf(equationOrderOf(method), restriction);
  if (domain.sector > 0 || hasPole(method.iteration.T, domain)) return null;
  if (domain.maxZ === Infinity && stiffLimit(method).rhoInfinity === Infinity) return null;
  const { lower, upper, complexAt } = spectrumRange(method, domain.maxZ);
  return complexAt.length === 0 ? { lower, upper } : null;
}
