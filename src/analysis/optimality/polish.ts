import { cmaEs } from '../../optimize/cma-es.js';
import { createRandom } from '../../optimize/random.js';
import { collect, type Expansion } from './expansion.js';
import { scan } from './separators.js';
import { fineSizes, Spectrum } from './spectrum.js';
import { subsetProducts } from './vertices.js';

/** The entries of D stay within this many e-folds of the unit. */
const REACH = 16;
const REFINEMENTS = 8;
const STEPS = [0.2, 0.01];

/** The D with the least sampled sup ρ near the best of the given ones, all in the unit of the expansion. */
export function polish(expansion: Expansion, isImaginary: boolean, starts: number[][]): number[] {
  const { k } = expansion;
  const spectrum = new Spectrum(k, isImaginary);
  const [products, terms, ones] = [new Float64Array(1 << k), new Float64Array((k + 1) ** 2), new Array(k).fill(1)];
  const supremum = (x: Float64Array): number => {
    if (!x.every((entry) => Math.abs(entry) < REACH)) return Infinity;
    const D = Array.from(x, Math.exp);
    subsetProducts(D, ones, products);
    collect(expansion, products, terms);
    spectrum.load(terms);
    scan([0, ...fineSizes(D)], REFINEMENTS, spectrum.recordsAbove(0));
    return spectrum.level;
  };
  const points = starts.map((D) => Float64Array.from(D, (d) => Math.max(1 - REACH, Math.min(REACH - 1, Math.log(d)))));
  const values = points.map(supremum);
  let x: Float64Array = points[values.indexOf(Math.min(...values))];
  const random = createRandom(1);
  for (const step of STEPS) x = cmaEs(supremum, x, { step, maxEvaluations: 150 * k * k, tolerance: 1e-9, random }).x;
  return Array.from(x, Math.exp);
}
