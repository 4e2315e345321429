import { Algebra } from '../../exact/algebra.js';
import { Imprecise, type Interval, type IntervalArithmetic } from '../../exact/arithmetic.js';
import {
  derivative,
  type Polynomial,
  plus,
  refinedRoot,
  reflected,
  signAt,
  times,
  trim,
  valueAt,
} from '../../exact/polynomial.js';
import { fromDouble, isZero, parseRational, rational, sum, toDouble } from '../../exact/rational.js';
import { MAX_CORRECTOR_STAGES, namedCorrector } from '../../methods/corrector.js';
import { innerNodePolynomial } from '../../methods/nodes.js';
import { coefficientTexts, largestUncertainty, uncertaintyOf } from '../../methods/precision.js';
import {
  type EquationOrder,
  equationOrderOf,
  type RungeKuttaCoefficients,
  type RungeKuttaTableau,
} from '../../methods/tableau.js';

/** A Gauss, Radau IIA or Lobatto IIIA method. Its nodes are irrational, but they are the roots of an integer polynomial. */
export interface GaussianRule {
  /** The same method to 40 digits. */
  corrector: RungeKuttaTableau;
  left: boolean;
  right: boolean;
}

const FAMILIES = [
  { family: 'gauss', left: false, right: false },
  { family: 'radau-iia', left: false, right: true },
  { family: 'lobatto-iiia', left: true, right: true },
];
/** Fewer digits than this do not identify a method. */
const COARSEST = 1e-4;
const STORED_ERROR = 1e-39;
/** Bits of a node that are given up to the rounding in Newton's method. */
const GUARD_BITS = 48n;

/** The rule that these decimals are a rounding of, if there is one. */
export function recognizeRule(method: RungeKuttaTableau): GaussianRule | undefined {
  const stages = method.c.length;
  const [uncertainty, largest] = [uncertaintyOf(method), largestUncertainty(method)];
  if (stages > MAX_CORRECTOR_STAGES || !(largest <= COARSEST)) return undefined;
  for (const { family, left, right } of FAMILIES.filter(({ left }) => !left || stages > 1)) {
    const corrector = namedCorrector(`${family}:${stages}`, equationOrderOf(method));
    const wanted = coefficientTexts(corrector);
    // The first entries are c, which may have been summed from the rows of A.
    const agrees = (text: string, at: number): boolean =>
      Math.abs(toDouble(parseRational(text).sub(parseRational(wanted[at])))) <=
      (at < stages ? stages * largest : uncertainty(text)) + STORED_ERROR;
    if (coefficientTexts(method).every(agrees)) return { corrector, left, right };
  }
  return undefined;
}

function nodePolynomial({ corrector, left, right }: GaussianRule): Polynomial {
  const ends = times(left ? [0n, 1n] : [1n], right ? [-1n, 1n] : [1n]);
  return times(innerNodePolynomial(corrector.c.length, left, right), ends);
}

/** Collocation has order s + r, where the node polynomial is orthogonal to the first r powers. */
export function ruleOrder(rule: GaussianRule): number {
  const N = nodePolynomial(rule);
  let r = 0;
  while (isZero(sum(N.map((a, j) => rational(a, j + r + 1))))) r++;
  return N.length - 1 + r;
}

/** The exact stability polynomials, from Nørsett's R(z) = Σ N⁽ˢ⁻ʲ⁾(1)zʲ / Σ N⁽ˢ⁻ʲ⁾(0)zʲ for the node polynomial N. */
export function rulePolynomials(rule: GaussianRule, equationOrder: EquationOrder): Polynomial[] {
  const derivatives = [nodePolynomial(rule)];
  while (derivatives[0].length > 1) derivatives.unshift(derivative(derivatives[0]));
  const [Q, P] = [0n, 1n].map((x) => trim(derivatives.map((p) => valueAt(p, x))));
  if (equationOrder === 1) return [Q, P];
  // For y'' = λy the factors are R(w) and R(−w), where w² = z.
  const paired = (p: Polynomial, q: Polynomial): Polynomial =>
    trim(times(p, reflected(q)).filter((_, j) => j % 2 === 0));
  return [paired(Q, Q), plus(paired(P, Q), paired(Q, P)), paired(P, P)];
}

/** Each node is proved to lie in its interval by a change of sign. */
function encloseNodes(rule: GaussianRule, numbers: IntervalArithmetic): Interval[] {
  const N = nodePolynomial(rule);
  const unit = 1n << BigInt(numbers.bits);
  return rule.corrector.c.map((node) => {
    if (signAt(N, fromDouble(node)) === 0) return numbers.of(fromDouble(node));
    const [middle, radius] = [refinedRoot(N, fromDouble(node), numbers.bits), 1n << GUARD_BITS];
    const [below, above] = [middle - radius, middle + radius].map((x) => signAt(N, rational(x, unit)));
    if (below * above >= 0) throw new Imprecise('a node could not be enclosed');
    return { middle, radius };
  });
}

/** Intervals that hold the true coefficients, as narrow as the arithmetic allows. */
export function encloseRule(rule: GaussianRule, numbers: IntervalArithmetic): RungeKuttaCoefficients<Interval> {
  const algebra = new Algebra(numbers);
  const { zero, one } = algebra;
  const c = encloseNodes(rule, numbers);
  const integrals = c.map((node, j) => {
    const others = c.filter((_, l) => l !== j);
    const basis = others.reduce((p, other) => algebra.times(p, [algebra.negative(other), one]), [one]);
    const scale = algebra.valueAt(basis, node);
    return [zero, ...basis.map((x, power) => numbers.divide(numbers.divide(x, scale), algebra.integer(power + 1)))];
  });
  const row = (limit: Interval): Interval[] => integrals.map((p) => algebra.valueAt(p, limit));
  const [A, b] = [c.map(row), row(one)];
  if (rule.corrector.kind === 'rk') return { c, A, b };
  return { c, A: algebra.product(A, A), b: algebra.product([b], A)[0], d: b };
}
