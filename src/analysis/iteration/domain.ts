import { InputError } from '../../base/errors.js';
import { provenanceOf } from '../../methods/provenance.js';
import type { EquationOrder, Tableau } from '../../methods/tableau.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';

/** A restriction of the values z = h^ν λ that an iteration must cope with. */
export interface Restriction {
  /** |z| ≤ maxZ. */
  maxZ?: number;
  /** For y' = f: |arg(−z)| ≤ sector, in degrees. 0 is the negative axis and 90, the default, the left half plane. */
  sector?: number;
}

export type Domain = Required<Restriction>;

export function domainOf(equationOrder: EquationOrder, { maxZ = Infinity, sector }: Restriction = {}): Domain {
  if (!(maxZ >= 1e-6)) throw new InputError(`maxZ bounds |z|, so it must be positive (at least 1e-6), not ${maxZ}.`);
  if (sector !== undefined && !(sector >= 0 && sector <= 90)) {
    throw new InputError(`sector is a half angle from 0 to 90 degrees, not ${sector}.`);
  }
  if (equationOrder === 2 && sector) throw new InputError("sector applies to y' = f only: for y'' = f, z is real.");
  return { maxZ, sector: sector ?? (equationOrder === 1 ? 90 : 0) };
}

/** The restriction of z under which a method was searched, if any. */
export function searchedRestriction(method: Tableau): Restriction {
  const { maxZ, sector } = (method.iteration && provenanceOf(method).spec) || {};
  return { ...(typeof maxZ === 'number' && { maxZ }), ...(typeof sector === 'number' && { sector }) };
}

function onRay(size: number, degrees: number): ComplexValue {
  const angle = (degrees * Math.PI) / 180;
  return { re: degrees === 90 ? 0 : -size * Math.cos(angle), im: degrees === 0 ? 0 : size * Math.sin(angle) };
}

/**
 * The upper half of the domain's boundary, where spectral radii and norms peak unless a pole lies inside.
 * Up to maxZ, t is |z| along the ray; from there to 2 maxZ it runs along the arc back to the negative axis.
 */
export const boundaryPoint = ({ maxZ, sector }: Domain, t: number): ComplexValue =>
  t <= maxZ ? onRay(t, sector) : onRay(maxZ, sector * (2 - t / maxZ));

/** 1/z on the boundary, which is 0 at infinity. */
export function inversePoint(domain: Domain, t: number): ComplexValue {
  if (t === Infinity) return { re: 0, im: 0 };
  const { re, im } = boundaryPoint(domain, t);
  const size = Math.min(t, domain.maxZ);
  return { re: re / size / size, im: -im / size / size };
}

/** The finite values of t that stand for `sizes` on this domain: those inside it, the corner, and the arc. */
export function boundaryGrid({ maxZ, sector }: Domain, sizes: readonly number[], arcPoints: number): number[] {
  if (maxZ === Infinity) return [...sizes];
  const inside = sizes.filter((t) => t < 0.99 * maxZ);
  const arc = sector === 0 ? [] : Array.from({ length: arcPoints }, (_, i) => maxZ * (1 + (i + 1) / arcPoints));
  return [...(inside.length > 0 ? inside : [maxZ / 2]), maxZ, ...arc];
}

/** Whether 1/w lies in the domain, infinity (w = 0) included. */
export function containsInverse({ maxZ, sector }: Domain, w: ComplexValue): boolean {
  const size = Math.hypot(w.re, w.im);
  if (size === 0) return maxZ === Infinity;
  return size * maxZ >= 1 && Math.atan2(Math.abs(w.im), -w.re) <= (sector * Math.PI) / 180 + 1e-9;
}

export function describeDomain({ maxZ, sector }: Domain): string {
  if (sector === 0) return maxZ === Infinity ? 'the negative axis' : `[−${maxZ}, 0]`;
  const shape = sector === 90 ? 'the left half plane' : `the sector |arg(−z)| ≤ ${sector}°`;
  return maxZ === Infinity ? shape : `${shape} with |z| ≤ ${maxZ}`;
}
