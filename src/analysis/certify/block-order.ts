import type { Budget } from '../../exact/budget.js';
import { overCommonDenominator } from '../../exact/matrix.js';
import { firstDependence, type IntegerPencil } from '../../exact/pencil.js';
import { longest } from '../../exact/polynomial.js';
import type { Rational } from '../../exact/rational.js';

/** Cⱼ = A(c − e)ʲ + j[B(c − e)ʲ⁻¹ + Dcʲ⁻¹] − cʲ, times E and the j-th power of the common denominator of c. */
function scaledDefect({ E, A, B, D }: IntegerPencil, c: Rational[], j: number, budget: Budget): bigint[] {
  const { rows, denominator } = overCommonDenominator([c]);
  const points = rows[0];
  budget.products(4 * c.length ** 2, j * longest([...points, denominator]), longest([E, A, B, D].flat(2)));
  const value = (x: bigint): bigint => x ** BigInt(j);
  const slope = (x: bigint): bigint => (j === 0 ? 0n : BigInt(j) * denominator * x ** BigInt(j - 1));
  const terms = points.map((x) => [value(x - denominator), slope(x - denominator), slope(x), -value(x)]);
  return A.map((_, i) =>
    terms.reduce((total, [a, b, d, e], l) => total + A[i][l] * a + B[i][l] * b + D[i][l] * d + E[i][l] * e, 0n),
  );
}

function isInSpan(vectors: bigint[][], vector: bigint[], budget: Budget): boolean {
  const basis: bigint[][] = [];
  for (const candidate of vectors) if (!firstDependence([...basis, candidate], budget)) basis.push(candidate);
  return firstDependence([...basis, vector], budget) !== null;
}

/**
 * The stage order q is the last j with C₀ = … = Cⱼ = 0. The order is q + 1 where the next defect lies in the range
 * of I − A, since it then does not add up from step to step. Both are 0 where C₀ ≠ 0.
 */
export function exactBlockOrder(
  pencil: IntegerPencil,
  c: Rational[],
  budget: Budget,
): { order: number; stageOrder: number } {
  const { E, A } = pencil;
  // Values and slopes at 2k points determine a polynomial of degree 4k − 1, so a later defect cannot vanish.
  for (let j = 0; j < 4 * c.length; j++) {
    const defect = scaledDefect(pencil, c, j, budget);
    if (defect.every((x) => x === 0n)) continue;
    if (j === 0) return { order: 0, stageOrder: 0 };
    const columns = A.map((_, l) => A.map((row, i) => E[i][l] - row[l]));
    return { order: isInSpan(columns, defect, budget) ? j : j - 1, stageOrder: j - 1 };
  }
  throw new RangeError('a block method cannot be exact for all polynomials');
}
