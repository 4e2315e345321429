import { BITS, complexOf, doubleToFixed, type Fixed, fixedOf, fixedToDouble, horner, UNIT } from '../../exact/fixed.js';
import { type ComplexValue, complexZeros, modulus } from '../../numeric/complex-matrix.js';
import { eigenvalues } from '../../numeric/eigenvalues.js';

const MAX_SWEEPS = 300;
const NOISE = fixedToDouble(64n);

export interface PreciseRoot {
  value: ComplexValue;
  /** |root| − 1, without the cancellation that `value` would suffer. */
  excess: number;
  /** The radius of Weierstrass's disc around the value. The discs together hold all the roots. */
  error: number;
}

function monic(coefficients: readonly Fixed[]): Fixed[] {
  const { re, im } = coefficients[coefficients.length - 1];
  const norm = re * re + im * im;
  return coefficients.map((x) => ({
    re: ((x.re * re + x.im * im) << BITS) / norm,
    im: ((x.im * re - x.re * im) << BITS) / norm,
  }));
}

/** The companion matrix's eigenvalues, moved apart, since the iteration cannot separate equal or real guesses. */
function firstGuesses(polynomial: Fixed[]): Fixed[] {
  const degree = polynomial.length - 1;
  const companion = complexZeros(degree);
  for (let j = 0; j < degree; j++) {
    companion.re[j] = -fixedToDouble(polynomial[degree - 1 - j].re);
    companion.im[j] = -fixedToDouble(polynomial[degree - 1 - j].im);
    if (j > 0) companion.re[j * degree + j - 1] = 1;
  }
  return eigenvalues(companion).map((x, j) => {
    const shift = 1e-13 * Math.max(modulus(x), 1e-30);
    return fixedOf({ re: x.re + shift * Math.cos(j + 1), im: x.im + shift * Math.sin(j + 1) });
  });
}

/**
 * The roots of a polynomial with a nonzero leading coefficient, largest first, by the Durand–Kerner iteration.
 * It ends when every root is `settled`, or at its cap; `error` tells either way how well each root is known.
 */
export function preciseRoots(coefficients: readonly Fixed[], settled: (root: PreciseRoot) => boolean): PreciseRoot[] {
  const zeros = coefficients.findIndex(({ re, im }) => re !== 0n || im !== 0n);
  const polynomial = monic(coefficients.slice(zeros));
  const points = polynomial.length > 1 ? firstGuesses(polynomial) : [];
  let roots: PreciseRoot[] = [];
  for (let sweep = 0; sweep < MAX_SWEEPS && (sweep === 0 || !roots.every(settled)); sweep++) {
    roots = points.map((x) => {
      let step = complexOf(horner(polynomial, x));
      // In a cluster of small roots the value is all rounding, and dividing it by their gaps would throw them apart.
      if (modulus(step) <= NOISE) step = step.mul(0);
      for (const other of points) {
        const gap = { re: x.re - other.re, im: x.im - other.im };
        if (gap.re !== 0n || gap.im !== 0n) step = step.div(complexOf(gap));
      }
      x.re -= doubleToFixed(step.re);
      x.im -= doubleToFixed(step.im);
      const value = { re: fixedToDouble(x.re), im: fixedToDouble(x.im) };
      const excess = fixedToDouble(((x.re * x.re + x.im * x.im) >> BITS) - UNIT) / (1 + modulus(value));
      return { value, excess, error: (points.length + 1) * modulus(step) };
    });
  }
  const atZero = Array.from({ length: zeros }, () => ({ value: { re: 0, im: 0 }, excess: -1, error: 0 }));
  return [...roots.sort((p, q) => q.excess - p.excess), ...atZero];
}
