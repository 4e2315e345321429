import { type Balls, balls, vanishesAt } from '../../exact/ball.js';
import type { Budget } from '../../exact/budget.js';
import { fromDouble, quotientToDouble } from '../../exact/rational.js';
import { createRandom } from '../../optimize/random.js';
import type { Butcher } from '../order/butcher.js';
import { COARSE, FINE } from '../rounding/evidence.js';
import { stabilityPolynomials } from './stability-polynomials.js';

const COPIES = 12;
/** The copies only sample the effect of the errors, so the largest effect is widened by this factor. */
export const WIDENING = 1.25;
/** A shift is placed to this many bits. */
const SHIFT_BITS = 10;

/** The array with each entry moved within its error. Entries of one size move together, as a rounding moves them. */
function movedCopy(butcher: Butcher, index: number): Butcher {
  const random = createRandom(1, index);
  const shares = new Map<number, number>();
  const shareOf = (x: number): number => {
    // The first copy moves every entry outwards, which undoes a cutting off of digits.
    const fresh = index === 0 ? 0.5 : (random.below(2) - 0.5) * (1 + random.uniform());
    if (!shares.has(Math.abs(x))) shares.set(Math.abs(x), fresh);
    return Math.sign(x) * (shares.get(Math.abs(x)) as number);
  };
  const moved = (rows: Balls[]): Balls[] => {
    const least = rows.flatMap(({ errors }) => errors).reduce((p, q) => (q > 0 ? Math.min(p, q) : p), 1);
    const bits = BigInt(Math.max(0, Math.ceil(SHIFT_BITS - Math.log2(least * Number(rows[0].bottom)))));
    const bottom = rows[0].bottom << bits;
    return rows.map(({ top, errors, rough }) => {
      const shifts = errors.map((error, j) => fromDouble(error * shareOf(rough[j])));
      return balls(
        top.map((x, j) => (x << bits) + (shifts[j].s * shifts[j].n * bottom) / shifts[j].d),
        bottom,
      );
    });
  };
  const quadratures = butcher.quadratures.map((rule) => ({ ...rule, weights: moved([rule.weights])[0] }));
  return { ...butcher, A: moved(butcher.A), c: moved([butcher.c])[0], quadratures };
}

const zeroed = (p: Balls, isZero: (power: number) => boolean): Balls =>
  balls(
    p.top.map((x, power) => (isZero(power) ? 0n : x)),
    p.bottom,
    p.errors.map((error, power) => (isZero(power) ? 0 : error)),
  );

/** A polynomial, and the same one for copies of the method whose entries are moved within their errors. */
export interface Formed extends Balls {
  copies: Balls[];
  /** The terms below this power are 0 by the order of the method, whatever rounding has left there. */
  from: number;
}

/** The stability polynomials of a method, and what the errors of its coefficients can do to anything formed of them. */
export class RoundedPolynomials {
  /** As `stabilityPolynomials` gives them, but without the highest coefficients that may be only rounding. */
  readonly polynomials: Balls[];
  /** Whether the errors pass the range of doubles, so that nothing can be said of them. */
  readonly isOutOfRange: boolean;
  /** The largest error of an entry of the method. */
  readonly largestError: number;
  private readonly copies: Balls[][];

  constructor(butcher: Butcher, budget: Budget) {
    const given = stabilityPolynomials(butcher, budget);
    this.isOutOfRange = !given.every(({ errors, rough }) =>
      errors.every((x, j) => x === 0 || x + Math.abs(rough[j]) < 1e140),
    );
    const entries = [...butcher.A, butcher.c, ...butcher.quadratures.map(({ weights }) => weights)];
    const largest = entries.reduce((most, { errors }) => Math.max(most, ...errors), 0);
    this.largestError = largest;
    const copies = Array.from({ length: largest > FINE && !this.isOutOfRange ? COPIES : 0 }, (_, index) =>
      stabilityPolynomials(movedCopy(butcher, index), budget),
    );
    const sharp = given.map((p, i) =>
      sharpened(
        p,
        copies.map((copy) => copy[i]),
      ),
    );
    const degrees = sharp.map((p) => p.top.findLastIndex((_, power) => !vanishesAt(p, power)));
    // An explicit method stays unbounded anyway, and with few digits its highest terms are uncertain rather than 0.
    if (degrees[0] === 0 && largest > COARSE) degrees.fill(Infinity, 1);
    const trimmed = (all: Balls[]): Balls[] => all.map((p, i) => zeroed(p, (power) => power > degrees[i]));
    this.polynomials = trimmed(sharp);
    this.copies = copies.map(trimmed);
  }

  formed(form: (polynomials: Balls[]) => Balls, from = 0): Formed {
    const copies = this.copies.map(form);
    return { ...sharpened(form(this.polynomials), copies), copies, from };
  }
}

/** The bounds that balls carry add up errors that cancel. The copies show how far each coefficient really moves. */
function sharpened(p: Balls, copies: Balls[]): Balls {
  if (copies.length === 0) return p;
  const errors = p.errors.map((bound, j) => {
    const moves = copies.map((q) => quotientToDouble(q.top[j] * p.bottom - p.top[j] * q.bottom, p.bottom * q.bottom));
    // What cancels in every copy is still not known better than a double.
    const floor = Number.EPSILON * bound;
    return Math.min(bound, Math.max(floor, WIDENING * Math.max(...moves.map(Math.abs))));
  });
  return { ...p, errors };
}
