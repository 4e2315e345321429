import { fixedToDouble } from '../../exact/fixed.js';
import { type BlockCharacteristic, type FixedBivariate, isSignificant } from './characteristic.js';

/** The amplification factor that is 1 at z = 0, as exp(z + g zᵖ⁺¹ + …). */
export interface PrincipalRoot {
  /** p, the order on linear problems. */
  order: number;
  /** g. */
  errorConstant: number;
  /** What stands in the place of g at a lower order: 0, or for decimals a value too small for their digits to tell. */
  constantAt(order: number): number;
  /** log |root at iy| = K yᵐ + …, where m is the first even power above p. K > 0 rules out A-stability. */
  growth: { K: number; m: number };
}

/** The coefficient of zⁿ in P(eᶻ, z) or, with `weighted`, in eᶻ ∂P/∂ζ(eᶻ, z). */
function seriesTerm(P: FixedBivariate, n: number, weighted = false): bigint {
  let total = 0n;
  P.forEach((row, a) => {
    let [power, factorial] = [weighted ? BigInt(a) : 1n, 1n];
    for (let j = 0; j <= n; j++) {
      total += ((row[n - j] ?? 0n) * power) / factorial;
      [power, factorial] = [power * BigInt(a), factorial * BigInt(j + 1)];
    }
  });
  return total;
}

/** Null unless 1 is a simple amplification factor at z = 0, and that factor follows eᶻ to first order. */
export function principalRoot(polynomials: BlockCharacteristic): PrincipalRoot | null {
  const term = (P: FixedBivariate, n: number, weighted = false): number => fixedToDouble(seriesTerm(P, n, weighted));
  if (!isSignificant(polynomials, (P) => term(P, 0, true))) return null;
  // No polynomial of this shape can agree with eᶻ in as many terms as it has coefficients.
  const terms = polynomials.P.flat().length;
  let order = -1;
  while (order < terms - 2 && !isSignificant(polynomials, (P) => term(P, order + 1))) order++;
  if (order < 1) return null;

  const m = order % 2 === 1 ? order + 1 : order + 2;
  const numerator = (P: FixedBivariate): number => {
    if (order % 2 === 1) return term(P, m);
    const slope = seriesTerm(P, 0, true);
    return slope === 0n ? 0 : fixedToDouble(seriesTerm(P, m) - (seriesTerm(P, m - 1) * seriesTerm(P, 1, true)) / slope);
  };
  const { P } = polynomials;
  const K = isSignificant(polynomials, numerator) ? (-((-1) ** (m / 2)) * numerator(P)) / term(P, 0, true) : 0;
  const constantAt = (p: number): number =>
    p < order && polynomials.neighbours.length === 0 ? 0 : -term(P, p + 1) / term(P, 0, true);
  return { order, errorConstant: constantAt(order), constantAt, growth: { K, m } };
}

/**
 * P without the terms of P(eᶻ, z) up to the order, which only rounded coefficients put there.
 * Near z = 0 they would drown the growth K yᵐ.
 */
export function withExactOrder(P: FixedBivariate, order: number): FixedBivariate {
  const length = Math.max(P[0].length, order + 1);
  const first = Array.from({ length }, (_, n) => (P[0][n] ?? 0n) - (n <= order ? seriesTerm(P, n) : 0n));
  return [first, ...P.slice(1)];
}
