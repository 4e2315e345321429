import type { Budget } from '../../exact/budget.js';
import { type ComplexRational, specialize } from '../../exact/pencil.js';
import { derivative, longest, type Polynomial } from '../../exact/polynomial.js';
import { fromDouble, quotientToDouble, rational, roundToDigits, signOf, ZERO } from '../../exact/rational.js';
import { eigenvalues } from '../../numeric/eigenvalues.js';

const NEWTON_STEPS = 6;

function newtonStep(p: Polynomial, z: ComplexRational, digits: number, budget: Budget): ComplexRational {
  const bits = 4 * digits;
  budget.products(20 * p.length, bits, longest(p) + p.length * bits);
  budget.divisors(100, bits);
  const [[re, im], [slopeRe, slopeIm]] = specialize([p, derivative(p)], z);
  const norm = slopeRe * slopeRe + slopeIm * slopeIm;
  if (norm === 0n) return z;
  // The step is cut short before it becomes a fraction, whose reduction would cost more than all the rest.
  const step = (top: bigint) => rational((top << BigInt(bits)) / norm, 1n << BigInt(bits));
  return {
    re: roundToDigits(z.re.sub(step(re * slopeRe + im * slopeIm)), digits),
    im: roundToDigits(z.im.sub(step(im * slopeRe - re * slopeIm)), digits),
  };
}

/**
 * Points of the left half plane ever closer to the roots of a square-free p that lie there, up to the digits to which
 * p is known. They are only guesses.
 */
export function* pointsNearPoles(p: Polynomial, budget: Budget, knownDigits = Infinity): Generator<ComplexRational> {
  const sign = p[0] < 0n ? -1n : 1n;
  const row = p.slice(1).map((x) => -quotientToDouble(sign * x, sign * p[0]));
  if (!row.every(Number.isFinite)) return;
  const reciprocals = eigenvalues(row.map((_, i) => (i === 0 ? row : row.map((_, j) => Number(j === i - 1)))));
  for (const { re, im } of reciprocals) {
    const norm = re * re + im * im;
    if (!(norm > 1e-300 && norm < Infinity && re <= 1e-8 * Math.sqrt(norm))) continue;
    let z = { re: fromDouble(re / norm), im: im * im < 1e-20 * norm ? ZERO : fromDouble(Math.abs(im) / norm) };
    for (let step = -3; step <= NEWTON_STEPS; step++) {
      const digits = 2 ** (step + 4);
      if (step > 0 && digits > knownDigits) break;
      if (step > 0) z = newtonStep(p, z, 2 * digits, budget);
      // A little to the left, so that the point is not the pole itself.
      const left = signOf(z.re) < 0 ? z.re : ZERO;
      const shift = z.re
        .abs()
        .add(z.im.abs())
        .mul(rational(1n, 10n ** BigInt(digits - 1)));
      yield { re: roundToDigits(left.sub(shift), digits), im: roundToDigits(z.im, digits) };
    }
  }
}
