import { InputError } from '../../base/errors.js';
import type { BlockTableau } from '../../methods/tableau.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { amplificationOf } from './amplification.js';

export interface VolterraStability {
  stable: boolean;
  /** hλ and hμ, the roots of x² − hξx − h²η. */
  roots: [ComplexValue, ComplexValue];
  /** The larger of ρ(M(hλ)) and ρ(M(hμ)). */
  radius: number;
}

function quadraticRoots(xi: number, eta: number): [ComplexValue, ComplexValue] {
  const discriminant = (xi * xi) / 4 + eta;
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) {
    return [
      { re: xi / 2, im: root },
      { re: xi / 2, im: -root },
    ];
  }
  const major = xi / 2 + (xi < 0 ? -root : root);
  return [
    { re: major, im: 0 },
    { re: eta === 0 ? 0 : -eta / major, im: 0 },
  ];
}

/**
 * The stability region of the reducible quadrature method for y' = ξy + η∫y, as a test of the point (hξ, h²η).
 * By Theorem 4.1 of the block paper it is stable just if the block method is stable at both hλ and hμ.
 */
export function volterraRegion(method: BlockTableau): (xi: number, eta: number) => VolterraStability {
  const amplification = amplificationOf(method);
  return (xi, eta) => {
    if (!(Math.abs(xi) <= 1e12 && Math.abs(eta) <= 1e24)) {
      throw new InputError(`(hξ, h²η) is (${xi}, ${eta}). Give real numbers with |hξ| ≤ 1e12 and |h²η| ≤ 1e24.`);
    }
    const roots = quadraticRoots(xi, eta);
    return {
      stable: roots.every((z) => amplification.isStable(z)),
      roots,
      radius: 1 + Math.max(...roots.map((z) => amplification.excess(z))),
    };
  };
}
