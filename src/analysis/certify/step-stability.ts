import { Algebra } from '../../exact/algebra.js';
import { Imprecise, IntervalArithmetic, rationalArithmetic } from '../../exact/arithmetic.js';
import { type Budget, WorkLimit } from '../../exact/budget.js';
import { overCommonDenominator } from '../../exact/matrix.js';
import { type Polynomial, scaled, trim } from '../../exact/polynomial.js';
import { fromDouble, gcd, parseRational } from '../../exact/rational.js';
import { explicitStages, implicitBlock } from '../../methods/implicit-block.js';
import { uncertaintyAmong } from '../../methods/precision.js';
import { isOneStep, ruleOf } from '../../methods/predictors.js';
import { matricesOf } from '../../methods/sweeps.js';
import { equationOrderOf, type IteratedTableau, predictorOf } from '../../methods/tableau.js';
import { determinant } from '../../numeric/matrix.js';
import { butcherOf } from '../order/butcher.js';
import { agreementOrder } from '../order/iterated.js';
import { hasStabilityAnalysis } from '../stability/rk-stability.js';
import { stabilityPolynomials } from '../stability/stability-polynomials.js';
import { vanishesAtInfinity } from './block-stability.js';
import { capReached, type Region, refuted, regionOf, undecided } from './claim.js';
import { decideEnclosed, growthReason, type StabilityClaims, UNDAMPED } from './enclosed-stability.js';
import { rulePolynomials } from './gaussian-rules.js';
import { decideRadius } from './radius.js';
import { characteristicOf, stepPolynomials } from './step-polynomials.js';
import { asWritten, isRational, type Subject } from './subject.js';

const BASE_BITS = 320;
/** Decimals in T that are at least this fine are taken for the rounding of a T that some equation fixes. */
const FINE_ROUNDING = 1e-12;
/** Such equations hold at z = 0 or z = ∞, so their rounding shows only beyond this |z| or its reciprocal. */
const REMOTE = 1e3;

const open = (reason: string): StabilityClaims => ({ aStable: undecided(reason), lStable: undecided(reason) });

function attempt(decide: () => StabilityClaims): StabilityClaims {
  try {
    return decide();
  } catch (error) {
    if (error instanceof Imprecise) return open(`the enclosure of the coefficients is too wide: ${error.message}`);
    if (error instanceof WorkLimit) return { aStable: capReached(error), lStable: capReached(error) };
    throw error;
  }
}

/** From the characteristic polynomial, highest power of ζ first and without its alternating signs. */
function decideExactly(characteristic: Polynomial[], region: Region, budget: Budget): StabilityClaims {
  const P = characteristic.map((p, j) => scaled(trim(p), j % 2 ? -1n : 1n)).toReversed();
  const aStable = decideRadius(P, region, growthReason(region), budget).claim;
  return { aStable, lStable: aStable.verdict === 'refuted' || vanishesAtInfinity(P) ? aStable : refuted(UNDAMPED) };
}

/** Enough bits to resolve the highest coefficient, which is about det T to the power of twice the solves. */
function bitsFor(matrices: number[][][], solves: number): number {
  const lost = matrices.map((X) => (X.length > 0 ? -Math.log2(Math.abs(determinant(X))) : 0)).filter(Number.isFinite);
  return BASE_BITS + 16 * matrices[0].length + Math.ceil(2 * solves * Math.max(0, ...lost));
}

/** A- and L-stability of an RK or RKN method whose stage equations are solved exactly. */
export function decideCorrector(subject: Subject, budget: Budget): StabilityClaims {
  const { method, rule, order } = subject;
  const region = regionOf(method);
  if (!hasStabilityAnalysis(method)) return open('stability is decided up to 20 stages, or 48 with a triangular A');
  return attempt(() => {
    if (rule) return decideExactly(rulePolynomials(rule, equationOrderOf(method)), region, budget);
    if (isRational(subject)) {
      const parts = stabilityPolynomials(butcherOf(method, () => 0));
      const common = parts.reduce((multiple, { bottom }) => (bottom / gcd(multiple, bottom)) * multiple, 1n);
      const characteristic = parts.map(({ top, bottom }) => scaled(top, common / bottom));
      return decideExactly(characteristic, region, budget);
    }
    const numbers = new IntervalArithmetic(bitsFor([implicitBlock(method).M], 1), budget);
    const algebra = new Algebra(numbers);
    const step = stepPolynomials(subject, algebra, subject.enclose(numbers));
    return decideEnclosed(algebra, step, { region, order }, budget);
  });
}

/**
 * The factors of Gauss and Lobatto IIIA tend to (−1)ᵏ. The iterated method keeps one such limit for each of yₙ and
 * y'ₙ whose share in the stages tends to 0 in the predictor and in the corrector alike.
 */
function keptLimits(method: IteratedTableau): number[] {
  const { usesSlope, solvesWith, explicitTerm } = ruleOf(predictorOf(method));
  const ofValue = !explicitStages(method) && solvesWith !== 'none' && !explicitTerm;
  const ofSlope = method.kind === 'rkn' && (solvesWith !== 'none' || !usesSlope);
  const kept = method.iteration.stepValue === 'quadrature' ? [] : [ofValue, ofSlope].filter(Boolean);
  return kept.map(() => (-1) ** method.iteration.T.length);
}

/**
 * A- and L-stability after m iterations. Intervals decide most cases at a cost that does not grow with the length of
 * the entries; fractions take over where the amplification touches 1. With `literal`, no allowance is made for T.
 */
export function decideIterated(
  subject: Subject,
  method: IteratedTableau,
  iterations: number,
  literal: boolean,
  budget: Budget,
): StabilityClaims {
  const { T, sequence = [], preconditioner } = method.iteration;
  if (preconditioner) return open('a preconditioned iteration is not covered');
  if (!isOneStep(predictorOf(method))) return open(`the predictor ${predictorOf(method)} uses the step before`);
  // A double that is 1 may stand for a longer decimal that is not.
  const relaxation = method.exact.iteration.relaxation?.map((text) => Number(parseRational(text).equals(1)));
  const agreement = agreementOrder(
    { ...method, iteration: { ...method.iteration, relaxation } },
    iterations,
    () => subject.stageOrder,
  );
  const isSymmetric = subject.rule && subject.rule.left === subject.rule.right;
  const order = isSymmetric ? agreement : Math.min(agreement, subject.order);
  const bits = bitsFor([T, ...sequence.slice(0, iterations)], iterations + 1);
  const enclosed = (precision: number, uncertainty: (text: string) => number): StabilityClaims =>
    attempt(() => {
      const numbers = new IntervalArithmetic(precision, budget);
      const algebra = new Algebra(numbers);
      const entry = (text: string) => numbers.around(parseRational(text), fromDouble(uncertainty(text)));
      const step = stepPolynomials(subject, algebra, subject.enclose(numbers), { method, iterations, entry });
      const isRegular = step.factors.every((q) => q.length > T.length && numbers.sign(q[T.length]) !== 0);
      const limits = isSymmetric && isRegular ? keptLimits(method) : [];
      return decideEnclosed(algebra, step, { region: regionOf(method), order, limits }, budget);
    });
  const exactly = (): StabilityClaims =>
    attempt(() => {
      const algebra = new Algebra(rationalArithmetic(budget));
      const step = stepPolynomials(subject, algebra, asWritten(method, algebra.numbers), { method, iterations });
      return decideExactly(overCommonDenominator(characteristicOf(algebra, step)).rows, regionOf(method), budget);
    });

  let claims = enclosed(bits, () => 0);
  if (claims.aStable.verdict === 'undecided') claims = isRational(subject) ? exactly() : enclosed(2 * bits, () => 0);
  else if (claims.lStable.verdict === 'undecided' && isRational(subject)) claims.lStable = exactly().lStable;
  if (literal) return claims;

  const texts = matricesOf(method.exact.iteration).flat(2);
  const uncertainty = uncertaintyAmong(texts);
  const largest = Math.max(...texts.map(uncertainty));
  if (claims.lStable.verdict !== 'refuted' || !(largest > 0 && largest <= FINE_ROUNDING)) return claims;
  const widened = enclosed(bits, uncertainty);
  const firm = (key: keyof StabilityClaims) => {
    const { verdict, witness } = claims[key];
    const size = witness ? Math.hypot(witness.re, witness.im) : Infinity;
    if (verdict !== 'refuted' || (size > 1 / REMOTE && size < REMOTE)) return claims[key];
    if (widened[key].verdict === 'refuted') return widened[key];
    const place = witness ? ` at |z| = ${size.toPrecision(3)}` : '';
    return undecided(`it fails${place} for T as written, but the rounding of T may be the cause`);
  };
  return { aStable: firm('aStable'), lStable: firm('lStable') };
}
