import type { Budget } from './budget.js';
import { degree, derivative, exactQuotient, leading, longest, type Polynomial, primitivePart } from './polynomial.js';
import { gcd } from './rational.js';

/** Products of two residues stay exact in a double. */
const PRIME_LIMIT = 2 ** 26;

function primeBelow(limit: number): number {
  for (let candidate = limit - 1 - (limit % 2); ; candidate -= 2) {
    let factor = 3;
    while (factor * factor <= candidate && candidate % factor !== 0) factor += 2;
    if (factor * factor > candidate) return candidate;
  }
}

const residue = (x: bigint, prime: number): number => (Number(x % BigInt(prime)) + prime) % prime;

function inverseModulo(x: number, prime: number): number {
  let [a, b, u, v] = [x, prime, 1, 0];
  while (b !== 0) [a, b, u, v] = [b, a % b, v, u - Math.floor(a / b) * v];
  return (u + prime) % prime;
}

/** The monic greatest common divisor modulo a prime that divides neither leading coefficient. */
function gcdModulo(p: Polynomial, q: Polynomial, prime: number): number[] {
  let [a, b] = [p, q].map((polynomial) => polynomial.map((x) => residue(x, prime)));
  while (b.length > 0) {
    const inverse = inverseModulo(b[b.length - 1], prime);
    b = b.map((x) => (x * inverse) % prime);
    for (let power = a.length - b.length; power >= 0; power--) {
      const term = prime - a[power + b.length - 1];
      for (let j = 0; j < b.length; j++) a[power + j] = (a[power + j] + term * b[j]) % prime;
    }
    [a, b] = [b, a.slice(0, a.findLastIndex((x) => x !== 0) + 1)];
  }
  return a;
}

/**
 * The primitive greatest common divisor, by Brown's modular algorithm. One prime settles the usual coprime case.
 * Any other result has the degree that a prime allows at most, and is checked by division.
 */
export function polynomialGcd(p: Polynomial, q: Polynomial, budget: Budget): Polynomial {
  if (p.length === 0 || q.length === 0) return primitivePart(p.length === 0 ? q : p);
  const bits = longest([...p, ...q]);
  let [known, modulus]: [bigint[], bigint] = [[], 1n];
  let scale: bigint | undefined;
  for (let prime = primeBelow(PRIME_LIMIT); ; prime = primeBelow(prime)) {
    budget.sums(8 * (p.length + q.length), bits);
    budget.sums(p.length * q.length + 1000, 0);
    if (residue(leading(p), prime) === 0 || residue(leading(q), prime) === 0) continue;
    const image = gcdModulo(p, q, prime);
    if (image.length === 1) return [1n];
    if (known.length > 0 && image.length > known.length) continue;
    if (image.length !== known.length) [known, modulus] = [image.map(() => 0n), 1n];
    if (scale === undefined) {
      budget.sums(4 * bits, bits);
      scale = gcd(leading(p), leading(q));
    }
    const [factor, inverse] = [residue(scale, prime), inverseModulo(residue(modulus, prime), prime)];
    const steps = known.map((x, j) => {
      const step = (((image[j] * factor + prime - residue(x, prime)) % prime) * inverse) % prime;
      return BigInt(2 * step > prime ? step - prime : step);
    });
    known = known.map((x, j) => x + modulus * steps[j]);
    modulus *= BigInt(prime);
    if (steps.some((step) => step !== 0n)) continue;
    budget.products(2 * p.length * q.length, bits);
    const candidate = primitivePart(known);
    if (exactQuotient(p, candidate) && exactQuotient(q, candidate)) return candidate;
  }
}

/** These polynomials, not all zero, divided by their greatest common divisor. */
export function withoutCommonFactor(polynomials: readonly Polynomial[], budget: Budget): Polynomial[] {
  const [first, ...others] = polynomials.filter((p) => p.length > 0);
  if (others.length === 0) return polynomials.map((p) => (p.length > 0 ? [1n] : []));
  const common = others.reduce((divisor, p) => polynomialGcd(divisor, p, budget), first);
  return polynomials.map((p) => (degree(common) > 0 ? (exactQuotient(p, common) as Polynomial) : p));
}

/** A polynomial with the same roots as p, each of them simple. */
export const squareFreePart = (p: Polynomial, budget: Budget): Polynomial =>
  withoutCommonFactor([p, derivative(p)], budget)[0];
