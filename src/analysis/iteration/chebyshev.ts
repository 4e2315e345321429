/** An interval [a, b] that holds the spectrum of H(z) = I − Z(z). */
export interface SpectralInterval {
  lower: number;
  upper: number;
}

/** Rate of m Chebyshev iterations on a spectrum in [a, b]: τₘ^(−1/m). The RKN paper's (2.14) misprints the root. */
export function chebyshevRate({ lower, upper }: SpectralInterval, iterations: number): number {
  const q = (Math.sqrt(upper) - Math.sqrt(lower)) / (Math.sqrt(upper) + Math.sqrt(lower));
  return q * (2 / (1 + q ** (2 * iterations))) ** (1 / iterations);
}

/** ω₁ … ωₘ: the reciprocals of the zeros of the Chebyshev polynomial (2.13) on [a, b]. */
export const chebyshevRelaxation = ({ lower, upper }: SpectralInterval, iterations: number): number[] =>
  Array.from(
    { length: iterations },
    (_, j) => 2 / (upper + lower - (upper - lower) * Math.cos(((2 * j + 1) * Math.PI) / (2 * iterations))),
  );
