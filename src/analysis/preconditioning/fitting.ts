import { chebyshevFittingPoints } from '../../methods/preconditioner.js';
import type { EquationOrder } from '../../methods/tableau.js';
import { type ComplexValue, modulus } from '../../numeric/complex-matrix.js';
import { findBoundary, linearGrid, logGrid, supremum } from '../../numeric/supremum.js';
import { nelderMead } from '../../optimize/nelder-mead.js';
import { createRandom } from '../../optimize/random.js';

/*
 * Iteration with T = τI, fitted at w = h^ν ω, multiplies the error along the eigenvector of M with eigenvalue μ by
 * (z − w)(μ − τ)/((1 − zτ)(1 − wμ)). Everything here is in units of z = h^ν λ.
 */

type FittingRange = readonly [lower: number, upper: number];

const POLISHING_ROUNDS = 4;

/** max over μ of the part of that factor that does not depend on z, averaged over the points. */
function correctorFactor(mus: ComplexValue[], tau: number, points: readonly number[]): number {
  const distance = (re: number, im: number): number =>
    im === 0 && Math.abs(re - tau) < 1e-14 * tau ? 0 : Math.hypot(re - tau, im);
  const averaged = ({ re, im }: ComplexValue): number =>
    points.reduce((product, w) => product / Math.hypot(1 - w * re, w * im) ** (1 / points.length), distance(re, im));
  return Math.max(...mus.map(averaged));
}

/** Theorem 2.3 of the preconditioning paper: the largest factor on the left half plane, and on the negative axis too. */
export const stiffFactor = (mus: ComplexValue[], tau: number, w: number): number =>
  correctorFactor(mus, tau, [w]) * Math.max(-w, 1 / tau);

function scaleGrid(mus: ComplexValue[]): number[] {
  const sizes = mus.map(modulus);
  return logGrid(Math.min(...sizes) / 100, 1e4 * Math.max(...sizes), 40);
}

/** The τ with the least `stiffFactor` for the point w. Null where no τ makes the iteration converge. */
export function bestTau(mus: ComplexValue[], w = 0): { tau: number; factor: number } | null {
  const { at, value } = supremum((tau) => -stiffFactor(mus, tau, w), scaleGrid(mus), { tolerance: 1e-13 });
  return -value < 1 ? { tau: at, factor: -value } : null;
}

/** The one fitting point w with the least `stiffFactor` for this τ. */
export function bestPoint(mus: ComplexValue[], tau: number): { point: number; factor: number } {
  const grid = [...new Set([0, 1 / tau, ...logGrid(1e-3 / tau, 1e3 / tau, 20)])].sort((p, q) => p - q);
  const { at, value } = supremum((size) => -stiffFactor(mus, tau, -size), grid, { tolerance: 1e-13 });
  return { point: -at || 0, factor: -value };
}

/** The τ and the one point that are best together. */
export function bestPair(mus: ComplexValue[]): { tau: number; point: number; factor: number } | null {
  const { at, value } = supremum((tau) => -bestPoint(mus, tau).factor, scaleGrid(mus), { tolerance: 1e-13 });
  return -value < 1 ? { tau: at, ...bestPoint(mus, at) } : null;
}

/** ξ = z/(1 − τz). The factors are polynomials in it. */
const mapped = (tau: number, z: number): number => z / (1 - tau * z);
const unmapped = (tau: number, xi: number): number => xi / (1 + tau * xi);

/** The largest averaged factor (2.7) of one iteration at each point, over the z in a range of the negative axis. */
export function averagedFactor(
  mus: ComplexValue[],
  tau: number,
  points: readonly number[],
  range: FittingRange,
): number {
  const [lower, upper] = range.map((z) => mapped(tau, z));
  const zeros = points.map((w) => mapped(tau, w));
  const logSize = (xi: number): number => zeros.reduce((sum, zero) => sum + Math.log(Math.abs(xi - zero)), 0);
  const slope = (xi: number): number => zeros.reduce((sum, zero) => sum + 1 / (xi - zero), 0);
  // Between two real zeros the polynomial has one peak, where its logarithmic derivative falls through 0.
  const sorted = zeros.toSorted((p, q) => p - q);
  const peaks = sorted.slice(1).map((next, j) => findBoundary((xi) => slope(xi) > 0, sorted[j], next));
  const largest = Math.max(...[lower, upper, ...peaks.filter((xi) => xi > lower && xi < upper)].map(logSize));
  const stretch = points.reduce((sum, w) => sum + Math.log(1 - tau * w), 0);
  return correctorFactor(mus, tau, points) * Math.exp((largest + stretch) / points.length);
}

/** The best found points for a range. They start from the Chebyshev zeros in ξ, which suit τ > 0 better than (2.8). */
export function tunedPoints(mus: ComplexValue[], tau: number, count: number, range: FittingRange): number[] {
  const [lower, upper] = range.map((z) => mapped(tau, z));
  const pointsOf = (x: Float64Array): number[] =>
    Array.from(x, (angle) => unmapped(tau, lower + ((upper - lower) * (1 + Math.cos(angle))) / 2));
  const objective = (x: Float64Array): number => averagedFactor(mus, tau, pointsOf(x), range);
  const half = Math.PI / (2 * count);
  let x: Float64Array = Float64Array.from(count === 1 ? [half] : linearGrid(half, Math.PI - half, count));
  const options = { step: half / 4, maxEvaluations: Math.ceil(6000 / count), tolerance: 1e-9, random: createRandom(1) };
  for (let round = 0; round < POLISHING_ROUNDS; round++) x = nelderMead(objective, x, options).x;
  const candidates = [pointsOf(x), chebyshevFittingPoints(range, count)];
  const [tuned, plain] = candidates.map((points) => averagedFactor(mus, tau, points, range));
  return candidates[tuned <= plain ? 0 : 1].sort((p, q) => q - p);
}

/** The step up to which the Chebyshev points of a spectrum in `interval` damp by α, by bisection from a grid. */
export function chebyshevStepLimit(
  mus: ComplexValue[],
  tau: number,
  count: number,
  interval: FittingRange,
  damping: number,
  equationOrder: EquationOrder,
): number {
  const damps = (H: number): boolean => {
    const range = [H * interval[0], H * interval[1]] as const;
    return averagedFactor(mus, tau, chebyshevFittingPoints(range, count), range) <= damping;
  };
  const unit = 1 / (-interval[0] * Math.max(tau, ...mus.map(modulus)));
  const grid = logGrid(1e-3 * damping * unit, 1e10 * unit, 8);
  const first = grid.findIndex((H) => !damps(H));
  return first < 0 ? Infinity : findBoundary(damps, grid[first - 1] ?? 0, grid[first]) ** (1 / equationOrder);
}
