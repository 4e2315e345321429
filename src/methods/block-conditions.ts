import { diagonal, dot, solve, transpose } from '../exact/matrix.js';
import { ONE, type Rational, rational, ZERO } from '../exact/rational.js';
import { type BlockCoefficients, type BlockTableau, parseMatrix, parseVector } from './tableau.js';

export type RationalBlock = BlockCoefficients<Rational>;

export const rationalBlock = ({ exact }: BlockTableau): RationalBlock => ({
  c: parseVector(exact.c),
  A: parseMatrix(exact.A),
  B: parseMatrix(exact.B),
  D: parseMatrix(exact.D),
});

const power = (x: Rational, j: number): Rational => rational((x.s * x.n) ** BigInt(j), x.d ** BigInt(j));
const slope = (x: Rational, j: number): Rational => (j === 0 ? ZERO : power(x, j - 1).mul(rational(j)));

/** What a row of [A B] multiplies when y = tʲ: the values and then the slopes at the points c − e. */
export function monomialData(c: readonly Rational[], j: number): Rational[] {
  const previous = c.map((x) => x.sub(ONE));
  return [...previous.map((x) => power(x, j)), ...previous.map((x) => slope(x, j))];
}

/** What each row of [A B] must give when y = tʲ: cʲ − j D cʲ⁻¹. */
export function monomialTargets(c: readonly Rational[], D: readonly Rational[][], j: number): Rational[] {
  const slopes = c.map((x) => slope(x, j));
  return c.map((x, i) => power(x, j).sub(dot(D[i], slopes)));
}

/** Cⱼ = A(c − e)ʲ + j[B(c − e)ʲ⁻¹ + D cʲ⁻¹] − cʲ. The block paper's (2.4) misprints the sign of the D term. */
export function defect({ c, A, B, D }: RationalBlock, j: number): Rational[] {
  const data = monomialData(c, j);
  return monomialTargets(c, D, j).map((target, i) => dot([...A[i], ...B[i]], data).sub(target));
}

/** The one method of stage order 2k − 1 with these block points and this diagonal; null if points repeat. */
export function hermiteBlock(c: Rational[], d: Rational[]): RationalBlock | null {
  const D = diagonal(d);
  const powers = Array.from({ length: 2 * c.length }, (_, j) => j);
  const solution = solve(
    powers.map((j) => monomialData(c, j)),
    powers.map((j) => monomialTargets(c, D, j)),
  );
  if (!solution) return null;
  const rows = transpose(solution);
  return { c, A: rows.map((row) => row.slice(0, c.length)), B: rows.map((row) => row.slice(c.length)), D };
}
