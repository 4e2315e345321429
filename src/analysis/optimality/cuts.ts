import type { ComplexValue } from '../../numeric/complex-matrix.js';
import type { Expansion } from './expansion.js';

export interface Disc {
  centre: ComplexValue;
  radius: number;
}

export interface Laguerre {
  kind: 'laguerre';
  s: ComplexValue;
  disc: Disc;
  zeta: ComplexValue;
  u: ComplexValue;
  w: ComplexValue;
}

/** Which inequality a cut is. These numbers define it exactly, so that other code can check it. */
export type Inequality =
  | { kind: 'sign'; s: number; low: number; high: number; j: number }
  | Laguerre
  | { kind: 'real'; s: number; x: number; sigma: number; sign: number }
  | { kind: 'nilpotent'; a: number; sign: number };

/**
 * The inequality linear + |re + i·im| ≥ 0, which every D with the wanted spectrum meets. Each part is affine in each dᵢ,
 * and is stored as its coefficients of the products Π_{i∈U} dᵢ. `error` bounds the errors of all parts together.
 */
export interface Cut {
  inequality: Inequality;
  /** |s|, which tells a later search where to look. */
  size: number;
  linear: number[];
  re: number[] | null;
  im: number[] | null;
  error: number[];
}

/** A comparison of doubles that holds by this factor holds for the exact numbers too. */
const SURELY = 1 + 2 ** -48;

/** A disc that surely holds [low, high], with its centre so far below the middle. */
export function discThrough(low: number, high: number, depth: number): Disc {
  const re = (low + high) / 2;
  return { centre: { re, im: -depth }, radius: SURELY * Math.sqrt(Math.max(re - low, high - re) ** 2 + depth * depth) };
}

export const binomial = (n: number, j: number): number => (j === 0 ? 1 : (binomial(n, j - 1) * (n - j + 1)) / j);

/**
 * The coefficient of xʲ in (1 − x)ᵏp((high − low·x)/(1 − x)), as weights of the terms (μ − 1)ᵃ(μs)ᵇ for s = 1.
 * Row j holds them at a(k + 1) + b.
 */
export function signWeights(k: number, low: number, high: number): Float64Array[] {
  const rows = Array.from({ length: k + 1 }, () => new Float64Array((k + 1) ** 2));
  for (let a = 0; a <= k; a++) {
    for (let b = 0; a + b <= k; b++) {
      let product = [1];
      for (let n = 0; n < k; n++) {
        const [constant, slope] = n < a ? [high - 1, 1 - low] : n < a + b ? [high, -low] : [1, -1];
        product = [...product, 0].map((entry, j, padded) => constant * entry + (j ? slope * padded[j - 1] : 0));
      }
      for (let j = 0; j <= k; j++) rows[j][a * (k + 1) + b] = product[j];
    }
  }
  return rows;
}

/** Makes cuts. Each is first written as weights of the terms (μ − 1)ᵃ(μs)ᵇ, with a bound on their magnitudes. */
export class CutMaker {
  private readonly expansion: Expansion;
  private readonly k: number;
  private readonly linear: Float64Array;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly magnitude: Float64Array;

  constructor(expansion: Expansion) {
    [this.expansion, this.k] = [expansion, expansion.k];
    [this.linear, this.re, this.im, this.magnitude] = [0, 1, 2, 3].map(() => new Float64Array((this.k + 1) ** 2));
  }

  /**
   * For real s, and roots in the disc with the diameter [low, high]. The substitution of `signWeights` takes that
   * disc to the left half plane, so no coefficient is negative. `weights` is row j for this diameter.
   */
  sign(s: number, low: number, high: number, j: number, weights: Float64Array): Cut {
    const { k, linear } = this;
    for (let b = 0, power = 1; b <= k; b++, power *= s) {
      for (let a = 0; a + b <= k; a++) linear[a * (k + 1) + b] = weights[a * (k + 1) + b] * power;
    }
    this.boundTerms(binomial(k, j), Math.max(Math.abs(low), Math.abs(high)), s);
    return this.finish({ kind: 'sign', s, low, high, j }, s, false);
  }

  /**
   * Laguerre's theorem: if the roots lie in the disc and ζ does not, then |B| ≤ |A| for A = radius·p′(ζ) and
   * B = (ζ − centre)p′(ζ) − kp(ζ). So Re(u(B − wA)) ≤ |A − w̄B| for |u|, |w| ≤ 1.
   * Null where ζ, u or w is not surely in its range.
   */
  laguerre(inequality: Laguerre): Cut | null {
    const { s, disc, zeta, u, w } = inequality;
    const { centre, radius } = disc;
    const { k, linear, re, im } = this;
    const { re: x, im: y } = zeta;
    const [armRe, armIm] = [x - centre.re, y - centre.im];
    const largest = Math.max(u.re * u.re + u.im * u.im, w.re * w.re + w.im * w.im);
    if (!(armRe * armRe + armIm * armIm > SURELY * radius * radius && SURELY * largest < 1)) return null;
    // The term T = (ζ − 1)ᵃ(ζs)ᵇ and its derivative S, by the product rule; (pRe, pIm, qRe, qIm) are those for b = 0.
    const productRe = x * s.re - y * s.im;
    const productIm = x * s.im + y * s.re;
    for (let a = 0, pRe = 1, pIm = 0, qRe = 0, qIm = 0; a <= k; a++) {
      for (let at = a * (k + 1), b = 0, tRe = pRe, tIm = pIm, sRe = qRe, sIm = qIm; a + b <= k; b++, at++) {
        const aRe = radius * sRe;
        const aIm = radius * sIm;
        const bRe = armRe * sRe - armIm * sIm - k * tRe;
        const bIm = armRe * sIm + armIm * sRe - k * tIm;
        re[at] = aRe - w.re * bRe - w.im * bIm;
        im[at] = aIm - w.re * bIm + w.im * bRe;
        linear[at] = u.im * (bIm - w.re * aIm - w.im * aRe) - u.re * (bRe - w.re * aRe + w.im * aIm);
        let next = sRe * productRe - sIm * productIm + (tRe * s.re - tIm * s.im);
        sIm = sRe * productIm + sIm * productRe + (tRe * s.im + tIm * s.re);
        sRe = next;
        next = tRe * productRe - tIm * productIm;
        tIm = tRe * productIm + tIm * productRe;
        tRe = next;
      }
      let next = qRe * (x - 1) - qIm * y + pRe;
      qIm = qRe * y + qIm * (x - 1) + pIm;
      qRe = next;
      next = pRe * (x - 1) - pIm * y;
      pIm = pRe * y + pIm * (x - 1);
      pRe = next;
    }
    // In the norm |re| + |im|, A and B are at most k and 2k times the bound on T, and u and w at most 1.5.
    const size = Math.abs(s.re) + Math.abs(s.im);
    this.boundTerms(10 * k, Math.abs(x) + Math.abs(y) + Math.abs(centre.re) + Math.abs(centre.im), size);
    return this.finish(inequality, size, true);
  }

  /**
   * Real roots give (k − 1)p′(x)² ≥ kp(x)p″(x) at every real x. With F = σ²kp and G = (k − 1)p″, that is
   * |F − G + 2σ(k − 1)p′·i| ≥ ±(F + G).
   */
  real(s: number, x: number, sigma: number, sign: number): Cut {
    const { k, linear, re, im } = this;
    const times = ([p, slope, curve]: number[], value: number, rise: number): number[] => [
      p * value,
      slope * value + p * rise,
      curve * value + 2 * slope * rise,
    ];
    for (let a = 0, first = [1, 0, 0]; a <= k; a++, first = times(first, x - 1, 1)) {
      for (let at = a * (k + 1), b = 0, term = first; a + b <= k; b++, at++, term = times(term, x * s, s)) {
        const [F, G] = [sigma * sigma * k * term[0], (k - 1) * term[2]];
        [linear[at], re[at], im[at]] = [-sign * (F + G), F - G, 2 * sigma * (k - 1) * term[1]];
      }
    }
    // With |x| + 1/σ in place of |x|, the derivatives of a term are at most kσ and k²σ² times the bound on it.
    this.boundTerms(6 * k ** 3 * sigma * sigma, Math.abs(x) + 1 / sigma, s);
    return this.finish({ kind: 'real', s, x, sigma, sign }, s, true);
  }

  /** If Z(∞) is nilpotent, p is μᵏ det D at s = 0. So its coefficient of (μ − 1)ᵃ is binomial(k, a) times the last. */
  nilpotent(a: number, sign: number): Cut {
    const { k, linear } = this;
    linear.fill(0);
    linear[a * (k + 1)] = sign;
    linear[k * (k + 1)] = -sign * binomial(k, a);
    this.magnitude.set(linear.map(Math.abs));
    const cut = this.finish({ kind: 'nilpotent', a, sign }, 0, false);
    // A factor dᵢ of the whole cut would make it 0 on a face of the cube, so 1 + dᵢ takes its place.
    for (let bit = 1; bit < 1 << k; bit *= 2) {
      if (cut.error.some((error, U) => error > 0 && !(U & bit))) continue;
      [cut.linear, cut.error] = [cut.linear, cut.error].map((part) => part.map((_, U) => part[U | bit]));
    }
    return cut;
  }

  /** Sets the magnitudes to factor · (1 + μ)ᵃ(μs)ᵇ. */
  private boundTerms(factor: number, mu: number, s: number): void {
    const { k, magnitude } = this;
    for (let a = 0, first = factor; a <= k; a++, first *= 1 + mu) {
      for (let b = 0, term = first; a + b <= k; b++, term *= mu * s) magnitude[a * (k + 1) + b] = term;
    }
  }

  private finish(inequality: Inequality, size: number, hasModulus: boolean): Cut {
    const { coefficients, slack } = this.expansion;
    return {
      inequality,
      size,
      linear: this.expand(this.linear, coefficients),
      re: hasModulus ? this.expand(this.re, coefficients) : null,
      im: hasModulus ? this.expand(this.im, coefficients) : null,
      error: this.expand(this.magnitude, slack),
    };
  }

  private expand(weights: Float64Array, coefficients: Float64Array): number[] {
    const { k, sizes } = this.expansion;
    const out = new Array<number>(sizes.length).fill(Number.NaN);
    for (let U = 0; U < sizes.length; U++) {
      const a = sizes[U];
      let sum = 0;
      for (let b = 0; b <= k - a; b++) sum += weights[a * (k + 1) + b] * coefficients[U * (k + 1) + b];
      out[U] = sum;
    }
    return out;
  }
}
