import { bitLength, gcd, numeratorOf, type Rational } from './rational.js';

/** Integer coefficients, lowest power first, without leading zeros. The zero polynomial is empty. */
export type Polynomial = bigint[];

export const absolute = (x: bigint): bigint => (x < 0n ? -x : x);
export const signOfInteger = (x: bigint): number => (x > 0n ? 1 : x < 0n ? -1 : 0);

export function trim(coefficients: readonly bigint[]): Polynomial {
  return coefficients.slice(0, coefficients.findLastIndex((x) => x !== 0n) + 1);
}

export const degree = (p: Polynomial): number => p.length - 1;
export const leading = (p: Polynomial): bigint => p.at(-1) ?? 0n;

/** Bits in the longest of these integers. */
export const longest = (values: readonly bigint[]): number =>
  bitLength(values.reduce((largest, x) => largest | absolute(x), 0n));

export const plus = (p: Polynomial, q: Polynomial): Polynomial =>
  trim(Array.from({ length: Math.max(p.length, q.length) }, (_, j) => (p[j] ?? 0n) + (q[j] ?? 0n)));
export const scaled = (p: Polynomial, factor: bigint): Polynomial => (factor === 0n ? [] : p.map((x) => x * factor));
export const minus = (p: Polynomial, q: Polynomial): Polynomial => plus(p, scaled(q, -1n));
export const derivative = (p: Polynomial): Polynomial => p.slice(1).map((x, j) => x * BigInt(j + 1));

/** p(−x). */
export const reflected = (p: Polynomial): Polynomial => p.map((x, j) => (j % 2 ? -x : x));

/** An even p at iy, as a polynomial in t = y². */
export const onImaginaryAxis = (p: Polynomial): Polynomial => reflected(p.filter((_, j) => j % 2 === 0));

/** p divided by the highest power of x that divides it. */
export const withoutRootsAtZero = (p: Polynomial): Polynomial => p.slice(p.findIndex((x) => x !== 0n));

export function times(p: Polynomial, q: Polynomial): Polynomial {
  if (p.length === 0 || q.length === 0) return [];
  const product: bigint[] = new Array(p.length + q.length - 1).fill(0n);
  for (const [i, x] of p.entries()) {
    if (x !== 0n) for (let j = 0; j < q.length; j++) product[i + j] += x * q[j];
  }
  return product;
}

export const valueAt = (p: Polynomial, x: bigint): bigint => p.reduceRight((value, a) => value * x + a, 0n);

export function signAt(p: Polynomial, x: Rational): number {
  const top = numeratorOf(x);
  let [value, power] = [0n, 1n];
  for (let j = degree(p); j >= 0; j--, power *= x.d) value = value * top + p[j] * power;
  return signOfInteger(value);
}

/** p divided by the greatest common divisor of its coefficients. */
export function primitivePart(p: Polynomial): Polynomial {
  const content = p.reduce((divisor, x) => (divisor === 1n ? 1n : gcd(x, divisor)), 0n);
  return p.map((x) => x / content);
}

/** p/q, or null where that is not an integer polynomial. */
export function exactQuotient(p: Polynomial, q: Polynomial): Polynomial | null {
  const rest = [...p];
  const quotient: bigint[] = [];
  for (let power = p.length - q.length; power >= 0; power--) {
    const term = rest[power + degree(q)] / leading(q);
    for (const [j, x] of q.entries()) rest[power + j] -= term * x;
    if (rest[power + degree(q)] !== 0n) return null;
    quotient.unshift(term);
  }
  return rest.every((x) => x === 0n) ? quotient : null;
}

/** p(x + 1). */
export function shiftedByOne(p: Polynomial): Polynomial {
  const result = [...p];
  for (let i = 0; i < degree(p); i++) for (let j = degree(p) - 1; j >= i; j--) result[j] += result[j + 1];
  return result;
}

/** The first `count` of 0, 1, −1, 2, −2, … at which `avoid` does not vanish. */
export function integerNodes(count: number, avoid: Polynomial = [1n]): bigint[] {
  const nodes: bigint[] = [];
  for (let x = 0n; nodes.length < count; x = x > 0n ? -x : 1n - x) if (valueAt(avoid, x) !== 0n) nodes.push(x);
  return nodes;
}

/** The integer polynomial that has these values. Its divided differences at integers are integers. */
export function interpolate(nodes: readonly bigint[], values: readonly bigint[]): Polynomial {
  const terms = [...values];
  const last = nodes.length - 1;
  for (let i = 1; i <= last; i++) {
    for (let j = last; j >= i; j--) terms[j] = (terms[j] - terms[j - 1]) / (nodes[j] - nodes[j - i]);
  }
  for (let i = last - 1; i >= 0; i--) for (let j = i; j < last; j++) terms[j] -= nodes[i] * terms[j + 1];
  return trim(terms);
}

/** The simple root that `start` gives to six digits or more, in units of 2^−bits. Newton's method doubles them a step. */
export function refinedRoot(p: Polynomial, start: Rational, bits: number): bigint {
  const shift = BigInt(bits);
  const at = (q: Polynomial, x: bigint): bigint =>
    q.reduceRight((value, a) => ((value * x) >> shift) + (a << shift), 0n);
  const slope = derivative(p);
  let x = (numeratorOf(start) << shift) / start.d;
  for (let known = 8; known < bits; known *= 2) x -= (at(p, x) << shift) / at(slope, x);
  return x;
}
