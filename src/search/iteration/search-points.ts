import { boundaryGrid } from '../../analysis/iteration/domain.js';
import { infinityNorm } from '../../numeric/matrix.js';
import { logGrid } from '../../numeric/supremum.js';
import type { Setting } from './setting.js';

/** Increasing values of s = 1/t on the boundary: dense across the scales of M, with a few beyond on either side. */
export function searchPoints({ M, domain }: Setting, density: number): number[] {
  const size = infinityNorm(M);
  const perDecade = density * (domain.sector === 0 ? 2 + M.length / 2 : 3 + M.length);
  const [near, far] = [0.5 / size, 3 * size];
  const sizes = [near / 10, near / 2.5, ...logGrid(near, far, perDecade), 2.5 * far, 10 * far];
  const points = boundaryGrid(domain, sizes, Math.ceil(perDecade)).map((t) => 1 / t);
  return [...(domain.maxZ === Infinity ? [0] : []), ...points.reverse()];
}
