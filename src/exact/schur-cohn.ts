import type { Budget } from './budget.js';
import { degree, integerNodes, interpolate, longest, type Polynomial, plus, times, valueAt } from './polynomial.js';

/** re + i·im. */
export type Gaussian = [re: bigint, im: bigint];

/** Where the roots lie: all inside the unit circle; none outside, and those on it simple, or not; some outside. */
type RootPlace = 'inside' | 'simple' | 'multiple' | 'outside';

/**
 * The Schur–Cohn recursion with Miller's rule for roots on the circle, free of fractions.
 * The coefficients come lowest power first, and the last is not zero.
 */
export function locateRoots(coefficients: readonly Gaussian[], budget: Budget): RootPlace {
  let f = coefficients;
  let pivots = [1n, 1n];
  let derivatives = 0;
  while (f.length > 1) {
    const n = f.length - 1;
    budget.products(14 * n, longest(f.flat()));
    const [[topRe, topIm], [lowRe, lowIm], divisor] = [f[n], f[0], pivots[0]];
    const next = f.slice(1).map(([re, im], j): Gaussian => {
      const [mirrorRe, mirrorIm] = f[n - 1 - j];
      return [
        (topRe * re + topIm * im - lowRe * mirrorRe - lowIm * mirrorIm) / divisor,
        (topRe * im - topIm * re - lowIm * mirrorRe + lowRe * mirrorIm) / divisor,
      ];
    });
    if (next.every(([re, im]) => re === 0n && im === 0n)) {
      f = f.slice(1).map(([re, im], j) => [re * BigInt(j + 1), im * BigInt(j + 1)]);
      pivots = [1n, 1n];
      derivatives++;
    } else if (next[n - 1][0] > 0n) {
      f = next;
      pivots = [pivots[1], next[n - 1][0]];
    } else return 'outside';
  }
  return derivatives === 0 ? 'inside' : derivatives === 1 ? 'simple' : 'multiple';
}

export const locateRealRoots = (p: Polynomial, budget: Budget): RootPlace =>
  locateRoots(
    p.map((x) => [x, 0n]),
    budget,
  );

/** Whether every root has a positive real part. z = (1 + ζ)/(1 − ζ) takes the disc to that half plane. */
export function rootsInRightHalfPlane(p: Polynomial, budget: Budget): boolean {
  let [image, power]: Polynomial[] = [[], [1n]];
  for (const x of p.toReversed()) {
    image = plus(times(image, [1n, 1n]), times(power, [x]));
    power = times(power, [1n, -1n]);
  }
  return image.length === p.length && p.length > 0 && locateRealRoots(image, budget) === 'inside';
}

/** A polynomial in ζ, lowest power first, whose coefficients are polynomials in z. */
export type Bivariate = Polynomial[];

export const derivativeInZeta = (f: Bivariate): Bivariate => f.slice(1).map((p, j) => times(p, [BigInt(j + 1)]));

/** The recursion of `locateRoots`, run once for every z on an axis. */
export interface SchurCohnChain {
  /** Polynomials in z, real on the axis. No root is outside the circle anywhere on it iff none is ever negative. */
  minors: Polynomial[];
  /** The factor that holds the roots which stay on the circle, or are mirrored in it, all along the axis. */
  mirrored?: Bivariate;
  /** A minor vanishes identically without such a factor, so some root is outside at almost every z. */
  brokenOff: boolean;
}

/** One step, found from its values at integers, which takes far fewer long products than polynomial arithmetic. */
function reduce(f: Bivariate, axis: 'real' | 'imaginary', divisor: Polynomial, budget: Budget): Bivariate {
  const n = f.length - 1;
  const count = Math.max(1, 2 * Math.max(...f.map(degree)) - degree(divisor) + 1);
  const bits = longest(f.flat()) + 4 * count;
  // The steps to come have n − 1, …, 1 terms, whose degrees and lengths only grow.
  budget.payWithReserve((n - 1) / 2, () => {
    budget.products(5 * n * count, bits);
    budget.sums(4 * n * count ** 2, bits);
  });
  const nodes = integerNodes(count, divisor);
  const known = new Map<bigint, bigint[]>();
  const at = (z: bigint): bigint[] => {
    const row = known.get(z) ?? f.map((p) => valueAt(p, z));
    known.set(z, row);
    return row;
  };
  const minors = new Map<bigint, bigint>();
  const values = nodes.map((z) => {
    const mirror = axis === 'real' ? z : -z;
    const [own, conjugate, bottom] = [at(z), at(mirror), valueAt(divisor, z)];
    const term = (j: number): bigint => (conjugate[n] * own[j + 1] - own[0] * conjugate[n - 1 - j]) / bottom;
    // The highest term is real on the axis, so it has the same value at the mirrored point.
    const minor = minors.get(mirror) ?? term(n - 1);
    minors.set(z, minor);
    return [...f.slice(2).map((_, j) => term(j)), minor];
  });
  return values[0].map((_, j) =>
    interpolate(
      nodes,
      values.map((row) => row[j]),
    ),
  );
}

export function schurCohnChain(P: Bivariate, axis: 'real' | 'imaginary', budget: Budget): SchurCohnChain {
  const chain: SchurCohnChain = { minors: [], brokenOff: false };
  let f = P;
  let pivots: Polynomial[] = [[1n], [1n]];
  while (f.length > 1) {
    const next = reduce(f, axis, pivots[0], budget);
    const minor = next[next.length - 1];
    if (next.every((p) => p.length === 0)) {
      chain.mirrored ??= f;
      [f, pivots] = [derivativeInZeta(f), [[1n], [1n]]];
    } else if (minor.length > 0) {
      chain.minors.push(minor);
      [f, pivots] = [next, [pivots[1], minor]];
    } else return { ...chain, brokenOff: true };
  }
  return chain;
}
