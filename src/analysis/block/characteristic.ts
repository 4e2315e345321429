import type { Budget } from '../../exact/budget.js';
import { BITS, fixedToDouble, RESOLUTION } from '../../exact/fixed.js';
import { integerPencil, pencilPolynomial } from '../../exact/pencil.js';
import { parseRational, type Rational } from '../../exact/rational.js';
import { createRandom } from '../../optimize/random.js';

/** M(z) = (I − zD)⁻¹(A + zB). */
export interface BlockPencil<Entry> {
  A: Entry[][];
  B: Entry[][];
  D: Entry[][];
}

/** Entry [a][b] is the coefficient of ζᵃzᵇ, in fixed point. */
export type FixedBivariate = bigint[][];

/** P(ζ, z) = det(ζ(I − zD) − A − zB), whose roots ζ are the amplification factors. */
export interface BlockCharacteristic {
  /** Without the power of ζ that divides it for every z, and with 0 for each coefficient that the digits allow to be. */
  P: FixedBivariate;
  /** The same for copies whose decimals are moved by their uncertainty. None where the pencil is exact. */
  neighbours: FixedBivariate[];
}

const NEIGHBOURS = 4;
/** The neighbours only sample the effect of the uncertainty, so the largest effect is widened by this factor. */
export const NOISE_FACTOR = 2;

function determinantPolynomial([A, B, D]: Rational[][][], budget: Budget): FixedBivariate {
  const pencil = integerPencil(A, B, D);
  const scale = pencil.E.reduce((product, row, i) => product * row[i], 1n);
  const P = pencilPolynomial(pencil, budget);
  return P.map((row) => P.map((_, power) => ((row[power] ?? 0n) << BITS) / scale));
}

/** Whether a figure of P differs from 0 by more than the uncertainty of the coefficients accounts for. */
export function isSignificant({ P, neighbours }: BlockCharacteristic, figure: (P: FixedBivariate) => number): boolean {
  const value = figure(P);
  const noise = Math.max(0, ...neighbours.map((other) => Math.abs(figure(other) - value)));
  return Math.abs(value) > NOISE_FACTOR * noise + RESOLUTION;
}

export function characteristic(
  pencil: BlockPencil<string>,
  uncertainty: (text: string) => number,
  budget: Budget,
): BlockCharacteristic {
  const polynomialWith = (shift: (text: string) => number): FixedBivariate => {
    // A shift of three digits keeps the integers short.
    const moved = (text: string): Rational => parseRational(text).add(parseRational(shift(text).toExponential(2)));
    return determinantPolynomial(
      [pencil.A, pencil.B, pencil.D].map((X) => X.map((row) => row.map(moved))),
      budget,
    );
  };
  const uncertain = [pencil.A, pencil.B, pencil.D].flat(2).some((text) => uncertainty(text) > 0);
  const random = createRandom(1);
  const raw: BlockCharacteristic = {
    P: polynomialWith(() => 0),
    neighbours: Array.from({ length: uncertain ? NEIGHBOURS : 0 }, (_, copy) =>
      // The first copy moves every entry the same way, as cutting off digits can.
      polynomialWith((text) => uncertainty(text) * (copy === 0 ? 1 : random.normal())),
    ),
  };
  const kept = raw.P.map((row, a) => row.map((_, b) => isSignificant(raw, (P) => fixedToDouble(P[a][b]))));
  const lowest = kept.findIndex((row) => row.includes(true));
  const cleaned = (P: FixedBivariate): FixedBivariate =>
    P.map((row, a) => row.map((x, b) => (kept[a][b] ? x : 0n))).slice(lowest);
  return { P: cleaned(raw.P), neighbours: raw.neighbours.map(cleaned) };
}
