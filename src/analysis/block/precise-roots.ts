import { Complex } from 'complex.js';
import { fromDouble, numeratorOf, type Rational } from '../../exact/rational.js';
import { type ComplexValue, complexZeros, modulus } from '../../numeric/complex-matrix.js';
import { eigenvalues } from '../../numeric/eigenvalues.js';

/** Fixed point: the integer n stands for n · 2^−BITS, about 135 decimal places. */
export const BITS = 448n;
export const UNIT: bigint = 1n << BITS;
/** Below this a fixed-point result is taken for rounding error. */
export const RESOLUTION = 1e-100;

const SCALE = 2 ** -Number(BITS);
const MAX_SWEEPS = 300;

export interface Fixed {
  re: bigint;
  im: bigint;
}

export const toFixed = (x: Rational): bigint => (numeratorOf(x) << BITS) / x.d;
export const doubleToFixed = (x: number): bigint =>
  Math.abs(x) < 1e150 ? BigInt(Math.round(x / SCALE)) : toFixed(fromDouble(x));

export function fixedToDouble(x: bigint): number {
  const direct = Number(x) * SCALE;
  return Number.isFinite(direct) ? direct : Number(x >> BITS);
}

export const fixedOf = ({ re, im }: ComplexValue): Fixed => ({ re: doubleToFixed(re), im: doubleToFixed(im) });
export const complexOf = ({ re, im }: Fixed): Complex => new Complex(fixedToDouble(re), fixedToDouble(im));
export const realPolynomial = (coefficients: readonly bigint[]): Fixed[] => coefficients.map((re) => ({ re, im: 0n }));

/** Coefficients have the lowest power first. */
export function horner(coefficients: readonly Fixed[], x: Fixed): Fixed {
  let [re, im] = [0n, 0n];
  for (let j = coefficients.length - 1; j >= 0; j--) {
    [re, im] = [
      ((re * x.re - im * x.im) >> BITS) + coefficients[j].re,
      ((re * x.im + im * x.re) >> BITS) + coefficients[j].im,
    ];
  }
  return { re, im };
}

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
