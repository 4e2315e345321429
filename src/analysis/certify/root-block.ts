import { Algebra } from '../../exact/algebra.js';
import { surdArithmetic } from '../../exact/arithmetic.js';
import { Budget } from '../../exact/budget.js';
import { parseSurd, type Surd } from '../../exact/surd.js';
import { divided, isClearlyPositive, negativeStretchesOf } from '../../exact/surd-polynomial.js';
import type { BlockCoefficients, BlockTableau } from '../../methods/tableau.js';
import type { BlockCertificate } from './block.js';
import { NOT_DAMPED, OUTSIDE, SINGULAR } from './block-stability.js';
import { budgetFor, type CertifyLimits, type Claim, ORIGIN, PROVED, refuted, undecided, withinCap } from './claim.js';
import { edgePoints } from './conditions.js';

/** The determinant is expanded by minors, of which there are 2ᵏ. */
export const MAX_ROOT_BLOCK_SIZE = 8;

type Block = BlockCoefficients<Surd>;

/** Whether v is a combination of these vectors. Elimination without division leaves nothing of it then. */
function isInSpan(algebra: Algebra<Surd>, [first, ...rest]: Surd[][], v: Surd[]): boolean {
  if (!first) return v.every((x) => algebra.numbers.isZero(x));
  const pivot = first.findIndex((x) => !algebra.numbers.isZero(x));
  const cleared = (u: Surd[]): Surd[] =>
    pivot < 0 ? u : algebra.product([[first[pivot], algebra.negative(u[pivot])]], [u, first])[0];
  return isInSpan(algebra, rest.map(cleared), cleared(v));
}

/** As `exactBlockOrder`, from the defects Cⱼ on the powers of t. */
function orderOf(algebra: Algebra<Surd>, { c, A, B, D }: Block): { order: number; stageOrder: number } {
  const { numbers, zero, one } = algebra;
  const before = c.map((x) => numbers.subtract(x, one));
  const rows = A.map((row, i) => [...row, ...B[i], ...D[i]]);
  // Values and slopes at 2k points determine a polynomial of degree 4k − 1, so a defect comes by then.
  for (let j = 0; ; j++) {
    const value = (x: Surd): Surd => algebra.valueAt([...new Array(j).fill(zero), one], x);
    const slope = (x: Surd): Surd => algebra.valueAt([...new Array(j).fill(zero), algebra.integer(j)].slice(1), x);
    const steps = algebra.applied(rows, [...before.map(value), ...before.map(slope), ...c.map(slope)]);
    const defect = steps.map((x, i) => numbers.subtract(x, value(c[i])));
    if (defect.every((x) => numbers.isZero(x))) continue;
    if (j === 0) return { order: 0, stageOrder: 0 };
    const columns = A.map((_, l) => A.map((row, i) => numbers.subtract(i === l ? one : zero, row[l])));
    return { order: isInSpan(algebra, columns, defect) ? j : j - 1, stageOrder: j - 1 };
  }
}

/** det(ζ(I − zD) − A − zB), by powers of ζ. It is expanded as a polynomial in z alone, with ζ = zᵏ⁺¹. */
function determinantOf(algebra: Algebra<Surd>, { A, B, D }: Block): Surd[][] {
  const { zero, one } = algebra;
  const k = A.length;
  const negatedEntry = (i: number, j: number): Surd[] => [
    A[i][j],
    B[i][j],
    ...new Array(k - 1).fill(zero),
    i === j ? algebra.negative(one) : zero,
    D[i][j],
  ];
  // The minor of the first rows and a set of columns, at the index whose bits are that set.
  const minors = [[one]];
  for (let set = 1; set < 2 ** k; set++) {
    const columns = [...A.keys()].filter((j) => set & (1 << j)).toReversed();
    const terms = columns.map((j, place): [Surd[], Surd[]] => {
      const entry = negatedEntry(columns.length - 1, j);
      return [place % 2 ? entry : algebra.negated(entry), minors[set ^ (1 << j)]];
    });
    minors.push(algebra.combination(...terms));
  }
  return [...A, []].map((_, power) =>
    algebra.trimmed(minors[2 ** k - 1].slice(power * (k + 1), (power + 1) * (k + 1))),
  );
}

/**
 * The Schur–Cohn recursion of `schurCohnChain` along the imaginary axis. While the minors before the last stay
 * positive, no two roots meet on the unit circle. Where they might, the claim stays open.
 */
function decideOnAxis(algebra: Algebra<Surd>, P: Surd[][], budget: Budget): Claim {
  let [f, pivots, derivatives, isSimple] = [P, [[algebra.one], [algebra.one]], 0, true];
  while (f.length > 1) {
    const [n, mirrored, low, divisor] = [
      f.length - 1,
      f.map((p) => algebra.reflected(p)),
      algebra.negated(f[0]),
      pivots[0],
    ];
    const next = f
      .slice(1)
      .map(
        (p, j) => divided(algebra, algebra.combination([mirrored[n], p], [low, mirrored[n - 1 - j]]), divisor).quotient,
      );
    if (next.every((p) => p.length === 0)) {
      [f, pivots] = [
        f.slice(1).map((p, j) => algebra.times([algebra.integer(j + 1)], p)),
        [[algebra.one], [algebra.one]],
      ];
      isSimple &&= derivatives++ === 0;
      continue;
    }
    const minor = algebra.reflected(next[n - 1].filter((_, power) => power % 2 === 0));
    const [z] = edgePoints('left-half-plane', negativeStretchesOf(algebra, minor, budget));
    if (z || minor.length === 0) return refuted(OUTSIDE, z);
    isSimple &&= (n === 1 && derivatives === 0) || isClearlyPositive(algebra, minor, budget);
    [f, pivots] = [next, [pivots[1], next[n - 1]]];
  }
  return isSimple
    ? PROVED
    : undecided('two amplification factors may meet on the unit circle, which is decided for fractions only');
}

/** As `certifyBlock`, for a method with square roots. */
export function certifyRootBlock({ exact }: BlockTableau, limits: CertifyLimits): BlockCertificate {
  const budget = budgetFor('stability', limits);
  const algebra = new Algebra(surdArithmetic(budget));
  const [A, B, D] = [exact.A, exact.B, exact.D].map((X) => X.map((row) => row.map(parseSurd)));
  const block = { c: exact.c.map(parseSurd), A, B, D };
  let known: Surd[][] | undefined;
  const P = (): Surd[][] => (known ??= determinantOf(algebra, block));
  const zeroStable = withinCap(() => {
    const claim = decideOnAxis(
      algebra,
      P().map((p) => p.slice(0, 1)),
      budget,
    );
    return claim.verdict === 'refuted' ? refuted(OUTSIDE, ORIGIN) : claim;
  });
  const aStable = withinCap(() => {
    const claim = zeroStable.verdict === 'refuted' ? zeroStable : decideOnAxis(algebra, P(), budget);
    return claim.verdict === 'refuted' || algebra.hasRootsOnRight(P()[A.length]) ? claim : refuted(SINGULAR);
  });
  const isDamped = (): boolean =>
    P()
      .slice(0, -1)
      .every((p) => p.length < P()[A.length].length);
  const lStable = withinCap(() => (aStable.verdict === 'refuted' || isDamped() ? aStable : refuted(NOT_DAMPED)));
  return { ...orderOf(new Algebra(surdArithmetic(new Budget(Infinity))), block), zeroStable, aStable, lStable };
}
