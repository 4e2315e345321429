import * as is from '../../base/checks.js';
import { InputError } from '../../base/errors.js';
import { implicitBlock, slopeCorrector } from '../../methods/implicit-block.js';
import { equationOrderOf, type IteratedTableau, isIterated, type Tableau } from '../../methods/tableau.js';
import { type ComplexMatrix, type ComplexValue, combine, complexSolve, modulus } from '../../numeric/complex-matrix.js';
import { eigenvalues, spectralRadius } from '../../numeric/eigenvalues.js';
import { infinityNorm, inverse, isLowerTriangular, type Matrix, multiply, subtract } from '../../numeric/matrix.js';
import { euclideanNorm, logarithmicNorm } from '../../numeric/norms.js';
import { errorEigenvalues } from '../iteration/error-matrix.js';
import { supremumOfRadius } from '../iteration/radius.js';
import { stiffLimit } from '../iteration/stiff-limit.js';
import { asCorrector, correctorEigenvalues } from '../preconditioning/design.js';
import { type Pairs, pairsOf, type SplitJacobians } from './splitting.js';

/** One of the sufficient conditions (3.6), as left < right for the eigenvalue of A at which it is tightest. */
export interface WaveformCondition {
  name: '3.6a' | '3.6b' | '3.6c';
  holds: boolean;
  left?: number;
  right?: number;
  /** Where it holds: the step up to which it goes on holding. */
  largestStep?: number;
  /** The premise that is not met, if one is not. */
  unmet?: string;
}

export interface WaveformConvergence {
  name: string;
  step: number;
  /** ρ(M₂): the sweeps converge exactly where it is below 1. */
  rate: number;
  conditions: WaveformCondition[];
  /** Whether the finite eigenvalues of {K*, J*} have Re λ ≤ 0. */
  stablePair: boolean;
  /** For an iterated method: ρ(M₁) of the inner iteration (2.8), sup ρ of T, and whether T lies in B(A). */
  inner?: { rate: number; supRho: number; inB: boolean };
}

/** Whether T lies in the waveform paper's B(A): it is lower triangular, and sup ρ < 1 on the left half plane. */
export const liesInB = (method: IteratedTableau, supRho?: number): boolean =>
  equationOrderOf(method) === 1 &&
  isLowerTriangular(method.iteration.T) &&
  (supRho ?? supremumOfRadius(method).value) < 1;

const BISECTIONS = 24;
const scaledBy = ({ re, im }: ComplexValue, factor: number): ComplexValue => ({ re: re * factor, im: im * factor });
const real = (A: Matrix): ComplexMatrix => combine([1, A]);

function regularInverse(A: Matrix): Matrix | null {
  const result = inverse(A);
  const unscaled = result?.map((row) => row.map((x, j) => x * infinityNorm([A[j]])));
  return unscaled && infinityNorm(unscaled) < 1e13 ? result : null;
}

type Sides = (alpha: ComplexValue, h: number) => [left: number, right: number];

/** The left side is convex in h and the right concave, so the steps for which a condition holds form an interval. */
function decide(name: WaveformCondition['name'], sides: Sides, alphas: ComplexValue[], h: number): WaveformCondition {
  const [left, right] = alphas.map((alpha) => sides(alpha, h)).reduce((p, q) => (q[0] - q[1] > p[0] - p[1] ? q : p));
  // A semidefinite matrix, as an algebraic equation gives, must not pass by its rounding errors.
  const passes = ([lower, upper]: number[]): boolean => lower < upper * (1 - 1e-12) && upper > 1e-13;
  const holdsAt = (step: number): boolean => alphas.every((alpha) => passes(sides(alpha, step)));
  if (!passes([left, right])) return { name, holds: false, left, right };
  let [low, high] = [h, 1e12 * h];
  if (holdsAt(high)) return { name, holds: true, left, right, largestStep: Infinity };
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = Math.sqrt(low * high);
    [low, high] = holdsAt(middle) ? [middle, high] : [low, middle];
  }
  return { name, holds: true, left, right, largestStep: low };
}

const unmet = (name: WaveformCondition['name'], unmet: string): WaveformCondition => ({ name, holds: false, unmet });

function conditionsOf({ J, K, JStar, KStar }: Pairs, alphas: ComplexValue[], h: number): WaveformCondition[] {
  const [lagK, lagJ] = [subtract(K, KStar), subtract(J, JStar)];
  const lagNorm = (X: Matrix, Y: Matrix): ((alpha: ComplexValue, step: number) => number) => {
    const alone = infinityNorm(X) === 0 ? euclideanNorm(real(Y)) : undefined;
    return (alpha, step) =>
      alone === undefined ? euclideanNorm(combine([1, X], [scaledBy(alpha, -step), Y])) : modulus(alpha) * step * alone;
  };
  const absolute = lagNorm(lagK, lagJ);
  const first: Sides = (alpha, step) => [
    absolute(alpha, step),
    -logarithmicNorm(combine([-1, KStar], [scaledBy(alpha, step), JStar])),
  ];
  const a = decide('3.6a', first, alphas, h);
  const inverseK = regularInverse(KStar);
  if (!inverseK) return [a, unmet('3.6b', 'K* is singular'), unmet('3.6c', 'K* is singular')];

  const reduced = multiply(inverseK, JStar);
  const computed = logarithmicNorm(real(reduced));
  const growth = Math.abs(computed) <= 1e-14 * infinityNorm(reduced) ? 0 : computed;
  const relative = lagNorm(multiply(inverseK, lagK), multiply(inverseK, lagJ));
  const cosine = (alpha: ComplexValue): number => alpha.re / modulus(alpha);
  const second: Sides = (alpha, step) => [relative(alpha, step), cosine(alpha) - step * modulus(alpha) * growth];
  const b = decide('3.6b', second, alphas, h);
  const inverseJ = regularInverse(JStar);
  if (infinityNorm(lagK) > 0) return [a, b, unmet('3.6c', 'K* differs from K')];
  if (!inverseJ) return [a, b, unmet('3.6c', 'J* is singular')];
  if (growth > 0) return [a, b, unmet('3.6c', `μ[K⁻¹J*] = ${growth.toPrecision(4)} is positive`)];
  const distance = euclideanNorm(real(multiply(inverseJ, lagJ)));
  return [a, b, decide('3.6c', (alpha) => [distance, cosine(alpha)], alphas, h)];
}

/** The eigenvalues z = hλ of the pair {K*, J*}, some of them infinite; null where its pencil is singular at z = 1. */
function pairSpectrum({ JStar, KStar }: Pairs, h: number): ComplexValue[] | null {
  const inverseK = regularInverse(KStar);
  if (inverseK) return eigenvalues(multiply(inverseK, JStar)).map((lambda) => scaledBy(lambda, h));
  const shifted = complexSolve(combine([1, KStar], [-h, JStar]), real(KStar));
  if (!shifted) return null;
  // Its eigenvalues are 1/(1 − z). Rounding splits a double one, as z = 0 and z = ∞ often are, by its square root.
  return eigenvalues(shifted).map(({ re, im }) => {
    if (Math.hypot(re - 1, im) < 1e-6) return { re: 0, im: 0 };
    const size = re * re + im * im;
    return size < 1e-12 ? { re: -Infinity, im: 0 } : { re: 1 - re / size, im: im / size };
  });
}

function innerIteration(method: IteratedTableau, spectrum: ComplexValue[] | null): WaveformConvergence['inner'] {
  const radius = (z: ComplexValue): number => {
    if (z.re === -Infinity) return stiffLimit(method).rhoInfinity;
    const values = errorEigenvalues(implicitBlock(method).M, method.iteration.T, z);
    return values.length > 0 ? Math.max(...values.map(modulus)) : Infinity;
  };
  const supRho = supremumOfRadius(method).value;
  return { rate: spectrum ? Math.max(...spectrum.map(radius)) : Infinity, supRho, inB: liesInB(method, supRho) };
}

/** Theorems 3.1 and 3.2 of the waveform paper for a linear problem, beside the rates that they bound. */
export function waveformConvergence(method: Tableau, jacobians: SplitJacobians, step: number): WaveformConvergence {
  const corrector = asCorrector(
    method.kind === 'block' ? slopeCorrector(method, 'waveform relaxation').corrector : method,
  );
  if (equationOrderOf(corrector) > 1) {
    throw new InputError(`${method.name} is for equations of a higher order. Waveform relaxation needs an RK method.`);
  }
  is.checkFields('Waveform relaxation', { step }, { step: is.between(1e-30, 1e30) }, ['step']);
  const pairs = pairsOf(jacobians);
  const { J, K, JStar, KStar } = pairs;
  const alphas = correctorEigenvalues(corrector).filter(({ im }) => im >= 0);
  const rates = alphas.map((alpha) => {
    const factor = scaledBy(alpha, -step);
    const lag = combine([1, subtract(KStar, K)], [factor, subtract(JStar, J)]);
    const M2 = complexSolve(combine([1, KStar], [factor, JStar]), lag);
    return M2 ? spectralRadius(M2) : Infinity;
  });
  const conditions = alphas.every(({ re }) => re > 0)
    ? conditionsOf(pairs, alphas, step)
    : (['3.6a', '3.6b', '3.6c'] as const).map((name) =>
        unmet(name, 'A has an eigenvalue outside the right half plane'),
      );
  const spectrum = pairSpectrum(pairs, step);
  const noise = 1e-12 * Math.max(0, ...(spectrum ?? []).map(modulus).filter(Number.isFinite));
  return {
    name: method.name,
    step,
    rate: Math.max(...rates),
    conditions,
    stablePair: spectrum?.every(({ re }) => re <= noise + 1e-15) ?? false,
    ...(isIterated(corrector) && { inner: innerIteration(corrector, spectrum) }),
  };
}
