import { eliminate } from './elimination.js';
import { membersOf } from './minors.js';

/** k equations in k unknowns, where equation j is Σ coefficients[j][S] Π_{i∈S} yᵢ over subsets S of at most j + 1. */
export type MultilinearSystem = number[][];

const MAX_PATH_STEPS = 4000;
const MAX_NEWTON_STEPS = 60;
/** A path that leaves this ball is taken to end at infinity. */
const FAR = 1e7;

/** Evaluates a weighted sum of two systems at a complex point, as the rows [Jacobian | sum | difference]. */
class Evaluator {
  readonly re: Float64Array;
  readonly im: Float64Array;
  private readonly k: number;
  private readonly terms: { row: number; subset: number; first: number; second: number }[];
  private readonly productRe: Float64Array;
  private readonly productIm: Float64Array;

  constructor(first: MultilinearSystem, second: MultilinearSystem) {
    const k = first.length;
    this.k = k;
    this.terms = first
      .flatMap((row, j) => row.map((x, subset) => ({ row: j * (k + 2), subset, first: x, second: second[j][subset] })))
      .filter((term) => term.first !== 0 || term.second !== 0);
    this.re = new Float64Array(k * (k + 2));
    this.im = this.re.slice();
    this.productRe = new Float64Array(1 << k).fill(1, 0, 1);
    this.productIm = new Float64Array(1 << k);
  }

  /** The sum is (1 − t) · first + t e^(i·angle) · second. y holds real parts, then imaginary ones. */
  evaluate(y: Float64Array, t: number, angle: number): void {
    const { k, re, im, productRe, productIm } = this;
    for (let i = 0, bit = 1; i < k; i++, bit *= 2) {
      for (let S = 0; S < bit; S++) {
        productRe[bit + S] = productRe[S] * y[i] - productIm[S] * y[k + i];
        productIm[bit + S] = productRe[S] * y[k + i] + productIm[S] * y[i];
      }
    }
    re.fill(0);
    im.fill(0);
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    for (const { row, subset, first, second } of this.terms) {
      const x = (1 - t) * first + t * cosine * second;
      const v = t * sine * second;
      re[row + k] += x * productRe[subset] - v * productIm[subset];
      im[row + k] += x * productIm[subset] + v * productRe[subset];
      re[row + k + 1] += (cosine * second - first) * productRe[subset] - sine * second * productIm[subset];
      im[row + k + 1] += (cosine * second - first) * productIm[subset] + sine * second * productRe[subset];
      for (let rest = subset; rest > 0; rest &= rest - 1) {
        const bit = rest & -rest;
        const at = row + 31 - Math.clz32(bit);
        re[at] += x * productRe[subset ^ bit] - v * productIm[subset ^ bit];
        im[at] += x * productIm[subset ^ bit] + v * productRe[subset ^ bit];
      }
    }
  }

  /** One Newton step in place. Returns its length relative to y. */
  newton(y: Float64Array, t: number, angle: number): number {
    const { k, re, im } = this;
    this.evaluate(y, t, angle);
    if (!eliminate(re, im, k, k + 2)) return Infinity;
    let length = 0;
    for (let i = 0, at = k; i < k; i++, at += k + 2) {
      y[i] -= re[at];
      y[k + i] -= im[at];
      length = Math.max(length, (Math.abs(re[at]) + Math.abs(im[at])) / (0.01 + Math.abs(y[i]) + Math.abs(y[k + i])));
    }
    return length;
  }
}

const permutations = (items: number[]): number[][] =>
  items.length < 2 ? [items] : items.flatMap((x, i) => permutations(items.toSpliced(i, 1)).map((p) => [x, ...p]));

/** Follows one solution from t = 1 to t = 0 by Euler steps and Newton's method. Null where it runs off. */
function followPath(evaluator: Evaluator, start: number[], angle: number): Float64Array | null {
  const k = start.length;
  let y = Float64Array.from([...start, ...start.map(() => 0)]);
  let [t, share] = [1, 0.02];
  for (let step = 0; step < MAX_PATH_STEPS && t > 1e-13 && share > 1e-9; step++) {
    const next = y.slice();
    evaluator.newton(next, t, angle);
    for (let i = 0, at = k + 1; i < k; i++, at += k + 2) {
      next[i] += share * t * evaluator.re[at];
      next[k + i] += share * t * evaluator.im[at];
    }
    const first = evaluator.newton(next, t * (1 - share), angle);
    if (first < 0.02 && evaluator.newton(next, t * (1 - share), angle) <= 0.05 * first + 1e-9) {
      [y, t, share] = [next, t * (1 - share), Math.min(0.7, 1.4 * share)];
      if (y.some((part) => Math.abs(part) > FAR)) return null;
    } else share /= 2;
  }
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) if (evaluator.newton(y, 0, 0) < 1e-8) return y;
  return null;
}

/**
 * The isolated real solutions, by homotopy continuation. Such a system has at most k! solutions, and eⱼ(y) = eⱼ(r) has
 * just that many: the permutations of r. Each is followed to the system, along two different complex detours.
 */
export function realSolutions(system: MultilinearSystem): number[][] {
  const k = system.length;
  const roots = system.map((_, i) => 1.7 ** (i - (k - 1) / 2));
  const start = system.map((row, j) => {
    const terms = row.map((_, S): number => (membersOf(S, k).length === j + 1 ? 1 : 0));
    terms[0] = -terms.reduce((sum, x, S) => sum + x * membersOf(S, k).reduce((p, i) => p * roots[i], 1), 0);
    return terms;
  });
  const evaluator = new Evaluator(system, start);
  const solutions: number[][] = [];
  for (const angle of [0.9, 2.1]) {
    for (const order of permutations(roots)) {
      const y = followPath(evaluator, order, angle);
      if (!y || !roots.every((_, i) => Math.abs(y[k + i]) <= 1e-7 * (0.01 + Math.abs(y[i])))) continue;
      const real = Array.from(y.subarray(0, k));
      if (!solutions.some((known) => isSamePoint(known, real))) solutions.push(real);
    }
  }
  return solutions;
}

export const isSamePoint = (p: number[], q: number[]): boolean =>
  p.every((x, i) => Math.abs(x - q[i]) <= 1e-5 * Math.abs(x));

/** A function that seeks a positive solution from a positive guess, by damped Newton steps in the logarithms. */
export function positiveSolver(system: MultilinearSystem): (guess: number[]) => number[] | null {
  const k = system.length;
  const evaluator = new Evaluator(system, system);
  const { re, im } = evaluator;
  return (guess) => {
    const y = Float64Array.from([...guess, ...guess.map(() => 0)]);
    for (let step = 0, last = Infinity; step < MAX_NEWTON_STEPS; step++) {
      evaluator.evaluate(y, 0, 0);
      if (!eliminate(re, im, k, k + 2)) return null;
      let length = 0;
      for (let i = 0; i < k; i++) length = Math.max(length, Math.abs(re[i * (k + 2) + k] / y[i]));
      for (let i = 0; i < k; i++) y[i] *= Math.exp((-re[i * (k + 2) + k] / y[i]) * Math.min(1, 0.5 / length));
      if (length < 1e-12 || (length < 1e-6 && length > 0.9 * last)) return Array.from(y.subarray(0, k));
      last = length;
    }
    return null;
  };
}
