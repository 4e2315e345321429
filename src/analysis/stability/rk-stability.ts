import { InputError } from '../../base/errors.js';
import { type Balls, convolved, differenceOf, entryOf, pick, sumOf, vanishesAt } from '../../exact/ball.js';
import { Budget } from '../../exact/budget.js';
import { leading, onImaginaryAxis, type Polynomial, reflected, trim } from '../../exact/polynomial.js';
import { withoutCommonFactor } from '../../exact/polynomial-gcd.js';
import { negativeStretches } from '../../exact/positivity.js';
import { formatFraction, fromDouble, quotientToDouble, rational, toDouble } from '../../exact/rational.js';
import { rootsInRightHalfPlane } from '../../exact/schur-cohn.js';
import { largestUncertainty, uncertaintyOf } from '../../methods/precision.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { type ComplexValue, modulus } from '../../numeric/complex-matrix.js';
import { spectrumOf } from '../../numeric/eigenvalues.js';
import { diagonalOf, isLowerTriangular } from '../../numeric/matrix.js';
import type { StabilityAngles } from '../angles.js';
import { butcherOf } from '../order/butcher.js';
import { rationalAngles } from './rk-angles.js';
import { stabilityPolynomials } from './stability-polynomials.js';

export interface RungeKuttaStability extends StabilityAngles {
  /** R = numerator/denominator, lowest power first. `exact` is there for rational coefficients. */
  stabilityFunction: {
    numerator: number[];
    denominator: number[];
    exact?: { numerator: string[]; denominator: string[] };
  };
  /** R(∞) with its sign; Infinity where R is unbounded. */
  rInfinity: number;
  /** The largest x with |R| ≤ 1 on [−x, 0]. */
  stabilityBoundary: number;
  lStable: boolean;
}

export interface NystromStability {
  /** β_stab of the RKN paper's (1.4): the largest x with ρ(M(z)) ≤ 1 for z = h²λ in [−x, 0]. */
  stabilityBoundary: number;
  /** The limit of ρ(M(z)) as z → −∞. */
  rInfinity: number;
  aStable: boolean;
}

const NO_CAP = Infinity;
const BOUNDARY_BITS = 60;

/** Whether the stability polynomials are within reach: their cost grows with the fourth power of the stages. */
export const hasStabilityAnalysis = ({ A }: RungeKuttaTableau): boolean => A.length <= (isLowerTriangular(A) ? 48 : 20);

function polynomialsOf(method: RungeKuttaTableau): Balls[] {
  if (!hasStabilityAnalysis(method)) {
    throw new InputError(`${method.name}: stability is analysed up to 20 stages, or 48 with a lower triangular A.`);
  }
  const polynomials = stabilityPolynomials(butcherOf(method, uncertaintyOf(method)));
  if (
    !polynomials.every(({ errors, rough }) =>
      errors.every((error, j) => error === 0 || error + Math.abs(rough[j]) < 1e140),
    )
  ) {
    throw new InputError(
      `${method.name}: its decimals are too large for their rounding to be followed. Give fractions.`,
    );
  }
  return polynomials;
}

/** The polynomials over one denominator, without the coefficients that are only rounding. */
const withoutNoise = (polynomials: Balls[]): Polynomial[] =>
  polynomials.map((p, i) => {
    const factor = polynomials.reduce((product, q, j) => (i === j ? product : product * q.bottom), 1n);
    return trim(p.top.map((x, power) => (vanishesAt(p, power) ? 0n : x * factor)));
  });

/**
 * A polynomial within the errors of p: each coefficient is moved by its error to the side that `sign` gives. The lowest
 * ones are set to 0 as long as they may be 0, as the order conditions would make them.
 */
function shiftedWithin(p: Balls, sign: (power: number) => bigint): Polynomial {
  const first = p.top.findIndex((_, power) => !vanishesAt(p, power));
  const moved = p.top.map((x, power) => {
    const error = fromDouble(p.errors[power]);
    return first < 0 || power < first ? 0n : x + sign(power) * ((error.n * p.bottom + error.d - 1n) / error.d);
  });
  return trim(moved);
}

/** The largest x such that none of these polynomials is negative on [−x, 0], as far as their digits tell. */
function realBoundary(conditions: Balls[]): number {
  const starts = (p: Polynomial): number[] =>
    p.length > 0
      ? negativeStretches(reflected(p), new Budget(NO_CAP), BOUNDARY_BITS).map(({ lower }) => toDouble(lower))
      : [];
  const firsts = conditions.map((p) => {
    // The first dip that rounding cannot explain begins where the polynomial as given has it begin.
    const [certain = Infinity] = starts(shiftedWithin(p, (power) => (power % 2 ? -1n : 1n)));
    if (certain === Infinity || p.errors.every((error) => error === 0)) return certain;
    return starts(shiftedWithin(p, () => 0n)).findLast((start) => start <= certain) ?? certain;
  });
  return Math.min(...firsts);
}

const ratio = (top: bigint, bottom: bigint): number =>
  bottom < 0n ? quotientToDouble(-top, -bottom) : quotientToDouble(top, bottom);

const limitOf = (P: Polynomial, Q: Polynomial): number =>
  P.length > Q.length ? Infinity : P.length < Q.length ? 0 : ratio(leading(P), leading(Q));

const atMinusZ = (p: Balls): Balls => ({
  ...p,
  top: reflected(p.top),
  rough: p.rough.map((x, power) => (power % 2 ? -x : x)),
});

/** The z at which I − zA is singular, largest eigenvalues of A first, as many as Q has roots. */
function polesOf({ A }: RungeKuttaTableau, count: number): ComplexValue[] {
  return spectrumOf(A)
    .sort((p, q) => modulus(q) - modulus(p))
    .slice(0, count)
    .map(({ re, im }) => ({ re: re / (re * re + im * im), im: -im / (re * re + im * im) }));
}

/** The stability of an RK method, or of the corrector of an iterated one. Decimals get the benefit of their rounding. */
export function rungeKuttaStability(method: RungeKuttaTableau): RungeKuttaStability {
  if (method.kind !== 'rk') throw new InputError(`${method.name} is for y'' = f; its stability is nystromStability's.`);
  const budget = new Budget(NO_CAP);
  const [bottom, top] = polynomialsOf(method);
  const whole = withoutNoise([bottom, top]);
  const [Q, P] = withoutCommonFactor(whole, budget);
  const squares = differenceOf(convolved(bottom, atMinusZ(bottom)), convolved(top, atMinusZ(top)));
  const margin = trim(onImaginaryAxis(shiftedWithin(squares, (power) => (power % 4 ? -1n : 1n))));
  const hasNoLeftPole =
    (isLowerTriangular(method.A) && diagonalOf(method.A).every((x) => x >= 0)) || rootsInRightHalfPlane(Q, budget);
  const aStable = hasNoLeftPole && (margin.length === 0 || negativeStretches(margin, budget).length === 0);
  const rInfinity = aStable ? Math.max(-1, Math.min(limitOf(P, Q), 1)) : limitOf(P, Q);
  const angles = (): Omit<StabilityAngles, 'aStable'> => {
    if (aStable) return { alpha: 90, beta: 0, gamma: 0 };
    if (rInfinity === Infinity) return { alpha: 0, beta: Infinity, gamma: Infinity };
    const errors = bottom.errors.map((error, power) => error + top.errors[power]);
    const poles = polesOf(method, whole[0].length - 1).filter(({ re }) => re > 0 || !hasNoLeftPole);
    return rationalAngles({ Q: whole[0], P: whole[1], errors, margin, poles });
  };
  const { alpha, beta, gamma } = angles();
  const [numerator, denominator] = [P, Q].map((p) => p.map((x) => ratio(x, Q[0])));
  const texts = (p: Polynomial): string[] => p.map((x) => formatFraction(rational(x, Q[0])));
  const exact = largestUncertainty(method) === 0 ? { numerator: texts(P), denominator: texts(Q) } : undefined;
  return {
    stabilityFunction: { numerator, denominator, ...(exact && { exact }) },
    rInfinity,
    stabilityBoundary: aStable ? Infinity : realBoundary([convolved(differenceOf(bottom, top), sumOf(bottom, top))]),
    alpha,
    beta,
    gamma,
    aStable,
    lStable: aStable && rInfinity === 0,
  };
}

/** The largest root in modulus of ζ² − trace ζ + determinant, in the limit z → ∞. */
function radiusAtInfinity(polynomials: Balls[]): number {
  const [Q, ...others] = withoutNoise(polynomials);
  const [trace, determinant] = others.map((p) => limitOf(p, Q));
  if (trace === Infinity || determinant === Infinity) return Infinity;
  const [q, s, p] = polynomials.map((x) => pick(x, [Q.length - 1]));
  // A double root would turn a rounding error ε into √ε.
  const discriminant = sumOf(convolved(s, s), convolved(q, p), -4);
  if (vanishesAt(discriminant, 0) || discriminant.top[0] < 0n) return Math.sqrt(Math.abs(determinant));
  return (Math.abs(trace) + Math.sqrt(entryOf(discriminant, 0)) / Math.abs(entryOf(q, 0))) / 2;
}

/** The stability of an RKN method on the negative axis, from Jury's conditions on its 2 × 2 matrix M(z). */
export function nystromStability(method: RungeKuttaTableau): NystromStability {
  if (method.kind !== 'rkn')
    throw new InputError(`${method.name} is for y' = f; its stability is rungeKuttaStability's.`);
  const polynomials = polynomialsOf(method);
  const [Q, S, P] = polynomials;
  const conditions = [differenceOf(Q, P), differenceOf(sumOf(Q, P), S), sumOf(sumOf(Q, P), S)];
  // Q is 1 at z = 0, and the method ends at its first pole.
  const stabilityBoundary = realBoundary([Q, ...conditions]);
  const aStable = stabilityBoundary === Infinity;
  return { stabilityBoundary, rInfinity: Math.min(radiusAtInfinity(polynomials), aStable ? 1 : Infinity), aStable };
}

/** Replacing f by (1 + ε(−J)^σ)⁻¹f, as in (1.5) of the RKN paper, lets a finite stability boundary serve stiff problems. */
export interface EpsilonBound {
  sigma: number;
  /** The step h is stable on the whole negative axis for ε ≥ `coefficient` · h^(2σ), which is (1.7). */
  coefficient: number;
}

export function epsilonBound(order: number, stabilityBoundary: number): EpsilonBound {
  const sigma = Math.max(1, Math.floor((order + 1) / 2));
  return { sigma, coefficient: (sigma - 1) ** (sigma - 1) / (sigma * stabilityBoundary) ** sigma };
}
