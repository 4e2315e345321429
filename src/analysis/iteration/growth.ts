import { implicitBlock } from '../../methods/implicit-block.js';
import { matricesOf, sweepsOf } from '../../methods/sweeps.js';
import { equationOrderOf, type IteratedTableau } from '../../methods/tableau.js';
import { type ComplexMatrix, complexInfinityNorm, complexProduct } from '../../numeric/complex-matrix.js';
import { findPeaks, type Peak } from '../../numeric/supremum.js';
import { type Domain, domainOf, inversePoint, type Restriction } from './domain.js';
import { errorMatrix, hasPole, samplePoints } from './error-matrix.js';

/** `maxGrowth` bounds the products of up to this many iterations. */
export const GROWTH_ITERATIONS = 16;

/** (t, m) ↦ the products Z₁, Z₂Z₁, … of the first m iterations at the point t of the boundary; null at a pole. */
export function errorProducts(
  method: IteratedTableau,
  domain: Domain,
): (t: number, m: number) => ComplexMatrix[] | null {
  const { M } = implicitBlock(method);
  return (t, m) => {
    const products: ComplexMatrix[] = [];
    const formed = new Map<unknown, ComplexMatrix | null>();
    for (const { T, omega } of sweepsOf(method.iteration, m, 1)) {
      let Z = formed.get(T) ?? errorMatrix(M, T)(inversePoint(domain, t));
      formed.set(T, Z);
      if (!Z) return null;
      if (omega !== 1) {
        const re = Z.re.map((x, at) => omega * x + (at % (M.length + 1) === 0 ? 1 - omega : 0));
        Z = { ...Z, re, im: Z.im.map((x) => omega * x) };
      }
      products.push(products.length > 0 ? complexProduct(Z, products[products.length - 1]) : Z);
    }
    return products;
  };
}

/** sup ‖Zₘ ⋯ Z₁‖∞ for m = 1 to `count`: how far m iterations can enlarge an error, and where. */
export function growthPeaks(method: IteratedTableau, count: number, restriction?: Restriction): Peak[] {
  const domain = domainOf(equationOrderOf(method), restriction);
  const products = errorProducts(method, domain);
  const poles = sweepsOf(method.iteration, count, 1).map(({ T }) => hasPole(T, domain));
  const grids = matricesOf(method.iteration).map((T) => samplePoints(implicitBlock(method).M, T, domain, 24));
  const grid = grids.reduce((longest, next) => (next.length > longest.length ? next : longest));
  const normsAt = (t: number, m: number): number[] =>
    products(t, m)?.map(complexInfinityNorm) ?? new Array(m).fill(Infinity);
  const sampled = grid.map((t) => normsAt(t, count));
  const limits = domain.maxZ === Infinity ? normsAt(Infinity, count) : [];
  return poles.map((_, j) => {
    if (poles.slice(0, j + 1).includes(true)) return { at: Number.NaN, value: Infinity };
    const options = { tolerance: 1e-6, most: 3, values: sampled.map((norms) => norms[j]) };
    const [peak] = findPeaks((t) => normsAt(t, j + 1)[j], grid, options);
    return limits[j] > peak.value ? { at: Infinity, value: limits[j] } : peak;
  });
}
