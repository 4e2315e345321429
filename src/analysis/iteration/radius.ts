import * as exact from '../../exact/matrix.js';
import { fromDouble } from '../../exact/rational.js';
import { preciseSpectralRadius } from '../../exact/spectral-radius.js';
import { exactImplicitBlock, implicitBlock } from '../../methods/implicit-block.js';
import { equationOrderOf, type IteratedTableau, parseMatrix } from '../../methods/tableau.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { spectralRadius } from '../../numeric/eigenvalues.js';
import type { Matrix } from '../../numeric/matrix.js';
import { findPeaks, type Peak } from '../../numeric/supremum.js';
import { type Domain, domainOf, inversePoint, type Restriction } from './domain.js';
import { errorMatrix, hasPole, samplePoints } from './error-matrix.js';
import { levelCrossings, MAX_LEVEL_SET_STAGES } from './level-crossings.js';
import { stiffLimit } from './stiff-limit.js';

const MAX_LEVEL_ROUNDS = 6;

function radiusOnBoundary(M: Matrix, T: Matrix, domain: Domain): (t: number) => number {
  const errorAt = errorMatrix(M, T);
  return (t) => {
    const Z = errorAt(inversePoint(domain, t));
    return Z ? spectralRadius(Z) : Infinity;
  };
}

/** t ↦ ρ(Z(z)) at z = −t for y'' = f, and at z = it for y' = f. */
export function radiusAlongAxis(method: IteratedTableau): (t: number) => number {
  const radius = radiusOnBoundary(implicitBlock(method).M, method.iteration.T, domainOf(equationOrderOf(method)));
  return (t) => (t === 0 ? 0 : radius(t));
}

/** The local maxima of ρ(Z) at finite points t of the boundary, highest first, in double precision. */
export function radiusPeaks(M: Matrix, T: Matrix, domain: Domain): Peak[] {
  const radius = radiusOnBoundary(M, T, domain);
  let grid = samplePoints(M, T, domain, M.length > MAX_LEVEL_SET_STAGES ? 80 : 24);
  const options = { tolerance: 1e-8, most: 3 * M.length };
  let peaks = findPeaks(radius, grid, options);
  // A peak that the grid missed lies between two crossings of the highest level seen so far.
  for (let round = 0; round < MAX_LEVEL_ROUNDS && peaks[0].value > 0 && peaks[0].value < Infinity; round++) {
    const level = peaks[0].value * (1 + 1e-9);
    const crossings = levelCrossings(M, T, domain, level).filter((t) => t < domain.maxZ);
    const between = crossings.slice(1).map((t, i) => Math.sqrt(t * crossings[i]));
    if (!between.some((t) => radius(t) > level)) break;
    grid = [...new Set([...grid, ...crossings, ...between])].sort((p, q) => p - q);
    peaks = findPeaks(radius, grid, options);
  }
  return peaks;
}

/** ρ(Z(1/w)) from the exact entries. A complex Z is taken as a real matrix of twice the size. */
function preciseRadius(method: IteratedTableau, w: ComplexValue): number {
  const { M } = exactImplicitBlock(method);
  const T = parseMatrix(method.exact.iteration.T);
  const multiple = (x: number): exact.RationalMatrix => exact.scale(exact.identity(M.length), fromDouble(x));
  const embed = (real: exact.RationalMatrix, imaginary: number): exact.RationalMatrix => {
    if (w.im === 0) return real;
    const [above, below] = [multiple(-imaginary), multiple(imaginary)];
    return [...real.map((row, i) => [...row, ...above[i]]), ...real.map((row, i) => [...below[i], ...row])];
  };
  const Z = exact.solve(embed(exact.subtract(multiple(w.re), T), w.im), embed(exact.subtract(M, T), 0));
  return Z ? preciseSpectralRadius(Z, M.length) : Infinity;
}

/**
 * sup ρ(Z(z)) over the domain, and the point t of its boundary where it is reached. Peaks at which nudging T moves
 * the radius, because eigenvalues nearly coincide there, are evaluated again from the exact entries.
 */
export function supremumOfRadius(method: IteratedTableau, restriction?: Restriction): Peak {
  const domain = domainOf(equationOrderOf(method), restriction);
  const { M } = implicitBlock(method);
  const { T } = method.iteration;
  if (hasPole(T, domain)) return { at: Number.NaN, value: Infinity };
  const limit = domain.maxZ === Infinity ? stiffLimit(method).rhoInfinity : 0;
  if (limit === Infinity) return { at: Infinity, value: Infinity };
  const nudged = T.map((row, i) => row.map((x, j) => x * (1 + 8 * Number.EPSILON * Math.sin(1 + i + 7 * j))));
  const nudgedRadius = radiusOnBoundary(M, nudged, domain);
  let best: Peak = { at: domain.maxZ, value: limit };
  for (const { at, value } of radiusPeaks(M, T, domain)) {
    const noise = Math.abs(nudgedRadius(at) - value);
    if (value + 4 * noise < best.value) continue;
    const checked = noise <= 1e-9 * value ? value : preciseRadius(method, inversePoint(domain, at));
    if (checked > best.value * (1 + 1e-10)) best = { at, value: checked };
  }
  return best;
}
