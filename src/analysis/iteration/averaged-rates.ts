import { add, identity, multiply, type RationalMatrix, scale, subtract } from '../../exact/matrix.js';
import { radiusOrZero } from '../../exact/nilpotency.js';
import { fromDouble, parseRational, toDouble } from '../../exact/rational.js';
import { toWorkingPrecision } from '../../methods/digits.js';
import { implicitBlock } from '../../methods/implicit-block.js';
import { sweepsOf } from '../../methods/sweeps.js';
import { equationOrderOf, type IteratedTableau } from '../../methods/tableau.js';
import { type ComplexMatrix, complexInfinityNorm } from '../../numeric/complex-matrix.js';
import { spectralRadius } from '../../numeric/eigenvalues.js';
import { infinityNorm } from '../../numeric/matrix.js';
import { findPeaks, type Peak } from '../../numeric/supremum.js';
import { domainOf, type Restriction } from './domain.js';
import { hasPole, samplePoints } from './error-matrix.js';
import { errorProducts } from './growth.js';
import { roundingFloor, stiffLimit, stiffLimitMatrix } from './stiff-limit.js';

/** Peaks of measure(Zₙ ⋯ Z₁)^(1/n) along the boundary, infinity included; highest first. */
function productPeaks(
  method: IteratedTableau,
  count: number,
  measure: (product: ComplexMatrix) => number,
  restriction?: Restriction,
): Peak[] {
  const domain = domainOf(equationOrderOf(method), restriction);
  const { M } = implicitBlock(method);
  const sweeps = sweepsOf(method.iteration, count, 1);
  if (sweeps.some(({ T }) => hasPole(T, domain))) return [{ at: Number.NaN, value: Infinity }];
  const products = errorProducts(method, domain);
  const rate = (t: number): number => {
    const product = products(t, count)?.at(-1);
    return product ? measure(product) ** (1 / count) : Infinity;
  };
  const peaks = findPeaks(rate, samplePoints(M, sweeps[0].T, domain, 24), { tolerance: 1e-7, most: 12 });
  if (domain.maxZ === Infinity) peaks.push({ at: Infinity, value: rate(Infinity) });
  return peaks.sort((p, q) => q.value - p.value || 0);
}

/** Peaks of ρⱼ(z) = ‖Z(z)ʲ‖∞^(1/j), the averaged rate of the first j iterations. The highest is ρⱼ*. */
export const averagedRatePeaks = (method: IteratedTableau, power: number, restriction?: Restriction): Peak[] =>
  productPeaks(method, power, complexInfinityNorm, restriction);

const normOf = (A: RationalMatrix): number => infinityNorm(A.map((row) => row.map(toDouble)));

const lengthOf = ({ iteration: { sequence, relaxation } }: IteratedTableau): number =>
  Math.max(sequence?.length ?? 1, relaxation?.length ?? 1, 1);

/** sup ρ(Zₙ ⋯ Z₁)^(1/n) over the n iterations that `sequence` and `relaxation` cover. */
export const sequenceRate = (method: IteratedTableau, restriction?: Restriction): number =>
  productPeaks(method, lengthOf(method), spectralRadius, restriction)[0].value;

/** The same rate at z = ∞, from the exact product. */
export function sequenceRateAtInfinity(method: IteratedTableau): number {
  const count = lengthOf(method);
  const I = identity(method.iteration.T.length);
  const floor = Math.max(1e-60, roundingFloor(method));
  // The product is kept at norm 1, since a small one would pass for nilpotent.
  let [product, logNorm] = [I, 0];
  for (const { T, omega } of sweepsOf(method.exact.iteration, count, '1')) {
    const Z = stiffLimitMatrix(method, T);
    if (!Z) return Infinity;
    const next = multiply(add(I, scale(subtract(Z, I), parseRational(omega))), product);
    const norm = normOf(next);
    if (norm <= floor) return 0;
    product = scale(next, fromDouble(1 / norm)).map((row) => row.map(toWorkingPrecision));
    logNorm += Math.log(norm);
  }
  return Math.exp((logNorm + Math.log(radiusOrZero(product, floor))) / count);
}

/** ρⱼ(∞) for j = 1 to `count`, of T alone. The powers are exact, since a root would magnify their rounding. */
export function averagedRatesAtInfinity(method: IteratedTableau, count: number): number[] {
  const Z = stiffLimitMatrix(method);
  if (!Z) return new Array(count).fill(Infinity);
  const isNilpotent = stiffLimit(method).rhoInfinity === 0;
  let [power, before] = [Z, 1];
  return Array.from({ length: count }, (_, j) => {
    if (j > 0) power = multiply(power, Z);
    const vanishes =
      isNilpotent && (before === 0 || j + 1 >= Z.length || normOf(power) <= roundingFloor(method) * before);
    before = vanishes ? 0 : normOf(power);
    return before ** (1 / (j + 1));
  });
}
