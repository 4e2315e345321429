import * as exact from '../../exact/matrix.js';
import { radiusOrZero } from '../../exact/nilpotency.js';
import { rational } from '../../exact/rational.js';
import { exactImplicitBlock, implicitBlock } from '../../methods/implicit-block.js';
import { equationOrderOf, type IteratedTableau, parseMatrix } from '../../methods/tableau.js';
import { type ComplexValue, combine, complexSolve } from '../../numeric/complex-matrix.js';
import { spectralRadius } from '../../numeric/eigenvalues.js';
import { add, identity, type Matrix, multiply, scale, subtract } from '../../numeric/matrix.js';
import { supremum } from '../../numeric/supremum.js';
import { domainOf, inversePoint } from '../iteration/domain.js';
import { hasPole, samplePoints } from '../iteration/error-matrix.js';
import { roundingFloor } from '../iteration/stiff-limit.js';

/** M² − 2TM + T², which is (M − T)² only where the two commute. */
export const secondOrderDefect = (M: Matrix, T: Matrix): Matrix =>
  add(multiply(subtract(M, scale(T, 2)), M), multiply(T, T));

/** w ↦ ρ(Z(1/w)) under the O(h^2ν) preconditioner (2.10), where Z(z) = z²(I − zT)⁻²(M² − 2TM + T²). */
function secondOrderRadius(M: Matrix, T: Matrix): (w: ComplexValue) => number {
  const [I, defect] = [identity(M.length), combine([1, secondOrderDefect(M, T)])];
  return (w) => {
    const shifted = combine([w, I], [-1, T]);
    const once = complexSolve(shifted, defect);
    const Z = once && complexSolve(shifted, once);
    return Z ? spectralRadius(Z) : Infinity;
  };
}

export interface SecondOrderRates {
  supRho: number;
  /** 0 where Z(∞) is nilpotent as far as the digits of T tell. */
  rhoInfinity: number;
}

/** How the T of a method converges under the O(h^2ν) preconditioner. */
export function secondOrderRates(method: IteratedTableau): SecondOrderRates {
  const domain = domainOf(equationOrderOf(method));
  const { M } = exactImplicitBlock(method);
  const T = parseMatrix(method.exact.iteration.T);
  const square = exact.multiply(T, T);
  const limit = exact.solve(
    square,
    exact.add(exact.multiply(exact.subtract(M, exact.scale(T, rational(2))), M), square),
  );
  if (!limit) return { supRho: Infinity, rhoInfinity: Infinity };
  const rhoInfinity = radiusOrZero(limit, 100 * roundingFloor(method));
  if (hasPole(method.iteration.T, domain)) return { supRho: Infinity, rhoInfinity };
  const pair = [implicitBlock(method).M, method.iteration.T] as const;
  const radius = secondOrderRadius(...pair);
  const peak = supremum((t) => radius(inversePoint(domain, t)), samplePoints(...pair, domain, 80));
  return { supRho: Math.max(peak.value, rhoInfinity), rhoInfinity };
}
