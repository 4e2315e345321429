import type { Budget } from './budget.js';
import {
  degree,
  derivative,
  leading,
  longest,
  type Polynomial,
  shiftedByOne,
  signAt,
  withoutRootsAtZero,
} from './polynomial.js';
import { squareFreePart } from './polynomial-gcd.js';
import { bitLength, ONE, type Rational, rational, ZERO } from './rational.js';

/** Either lower = upper is a root, or exactly one root lies strictly between them. */
interface RootInterval {
  lower: Rational;
  upper: Rational;
}

/** A stretch of the positive axis. Without an upper end it runs to infinity. */
export interface Stretch {
  lower: Rational;
  upper?: Rational;
}

function signChanges(p: Polynomial): number {
  const signs = p.filter((x) => x !== 0n).map((x) => x > 0n);
  return signs.filter((sign, j) => j > 0 && sign !== signs[j - 1]).length;
}

/** An e with every positive root below 2^e, by Kioustelidis's bound. p has a change of sign. */
function rootExponent(p: Polynomial): number {
  const top = bitLength(leading(p)) - 4;
  const opposed = (x: bigint): boolean => x !== 0n && x > 0n !== leading(p) > 0n;
  return 1 + Math.max(...p.map((x, j) => (opposed(x) ? Math.ceil((bitLength(x) - top) / (degree(p) - j)) : -Infinity)));
}

const powerOfTwo = (e: number): Rational => (e >= 0 ? rational(1n << BigInt(e)) : rational(1n, 1n << BigInt(-e)));

/** The continued-fraction method of Vincent, Akritas and Strzeboński. p is square-free, and p(0) ≠ 0. */
function isolate(p: Polynomial, budget: Budget): RootInterval[] {
  const roots: RootInterval[] = [];
  // The positive roots u of q stand for the roots (au + b)/(cu + d) of p.
  const pending = [{ q: p, a: 1n, b: 0n, c: 0n, d: 1n }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { q, a, b, c, d } = next;
    const changes = signChanges(q);
    if (changes === 0) continue;
    if (changes === 1) {
      const ends = [rational(b, d), c === 0n ? powerOfTwo(rootExponent(p)) : rational(a, c)];
      const [lower, upper] = ends.sort((x, y) => x.compare(y));
      roots.push({ lower, upper });
      continue;
    }
    const skip = -rootExponent(q.toReversed());
    budget.sums(q.length ** 2, longest(q) + q.length * Math.max(skip, 1));
    if (skip >= 1) {
      const e = BigInt(skip);
      const moved = shiftedByOne(q.map((x, j) => x << (e * BigInt(j))));
      pending.push({ q: moved, a: a << e, b: (a << e) + b, c: c << e, d: (c << e) + d });
      continue;
    }
    const [above, below] = [shiftedByOne(q), shiftedByOne(q.toReversed())];
    if (above[0] === 0n) roots.push({ lower: rational(a + b, c + d), upper: rational(a + b, c + d) });
    pending.push({ q: withoutRootsAtZero(above), a, b: a + b, c, d: c + d });
    pending.push({ q: withoutRootsAtZero(below), a: b, b: a + b, c: d, d: c + d });
  }
  return roots.sort((x, y) => x.lower.compare(y.lower) || x.upper.compare(y.upper));
}

const exponentOf = (x: Rational): number => bitLength(x.n) - bitLength(x.d);

/** Bisects, in the exponent while the ends are far apart, until the width is at most 2^−bits of the lower end. */
function narrow(p: Polynomial, root: RootInterval, bits: number, budget: Budget): RootInterval {
  let { lower, upper } = root;
  if (lower.equals(upper)) return root;
  if (lower.n === 0n) lower = powerOfTwo(-rootExponent(p.toReversed()));
  const signBelow = signAt(p, lower) || signAt(derivative(p), lower);
  const size = longest(p);
  while (upper.sub(lower).mul(powerOfTwo(bits)).compare(lower) > 0) {
    const [low, high] = [exponentOf(lower), exponentOf(upper)];
    const middle = high - low > 16 ? powerOfTwo(Math.round((low + high) / 2)) : lower.add(upper).div(2);
    budget.products(2 * p.length, size, p.length * longest([middle.n, middle.d]));
    const sign = signAt(p, middle);
    if (sign === 0) return { lower: middle, upper: middle };
    if (sign === signBelow) lower = middle;
    else upper = middle;
  }
  return { lower, upper };
}

/** The distinct positive roots in increasing order, to a relative width of 2^−bits, in intervals that do not touch. */
export function positiveRoots(p: Polynomial, budget: Budget, bits = 4): RootInterval[] {
  if (signChanges(p) === 0) return [];
  const simple = squareFreePart(withoutRootsAtZero(p), budget);
  const roots = isolate(simple, budget).map((root) => narrow(simple, root, bits, budget));
  for (let i = 1; i < roots.length; i++) {
    for (let finer = 2 * bits; roots[i - 1].upper.compare(roots[i].lower) >= 0; finer *= 2) {
      for (const j of [i - 1, i]) roots[j] = narrow(simple, roots[j], finer, budget);
    }
  }
  return roots;
}

/** A point well inside a stretch. */
export const middleOf = ({ lower, upper }: Stretch): Rational =>
  upper ? lower.add(upper).div(2) : lower.n === 0n ? ONE : lower.mul(4);

/** One stretch inside each interval of x > 0 on which p has no root, in increasing order. */
export function stretchesBetweenRoots(p: Polynomial, budget: Budget, bits = 4): Stretch[] {
  const roots = positiveRoots(p, budget, bits);
  return [ZERO, ...roots.map(({ upper }) => upper)].map((lower, i) => ({ lower, upper: roots[i]?.lower }));
}

/** Those on which p < 0. None means p ≥ 0 for all x ≥ 0. */
export const negativeStretches = (p: Polynomial, budget: Budget, bits = 4): Stretch[] =>
  stretchesBetweenRoots(p, budget, bits).filter((gap) => signAt(p, middleOf(gap)) < 0);
