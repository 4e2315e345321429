import { dot, solveVector } from '../../exact/matrix.js';
import { fromDouble, ONE, parseRational, type Rational, signOf, toDouble, ZERO } from '../../exact/rational.js';
import { hasRoots } from '../../exact/root-text.js';
import { explicitStages, splitArray } from '../../methods/implicit-block.js';
import type { ErrorOf } from '../../methods/precision.js';
import { shownError } from '../../methods/readings.js';
import { mapButcher, type RungeKuttaTableau } from '../../methods/tableau.js';
import { isLowerTriangular } from '../../numeric/matrix.js';
import { mayEqual } from './doubt.js';

/**
 * Why the amplification of a rounded method is 0 at ∞, given that its implicit block is regular. An RK method that is
 * stiffly accurate and has no explicit stage needs no such reason.
 */
export interface Damping {
  /** Narrows "every method …" to those of which it holds. */
  clause: string;
  /** What a proof of L-stability has to state, where no pattern of equal entries forces the 0. */
  proviso?: string;
}

/** The symbolic sum behind R(∞) has up to 2ˢ terms. */
const MAX_STAGES = 12;
/** Where the rounding moves the amplification at ∞ by more than this, it may be 0 within it by chance. */
const LARGEST_LIMIT = 1e-5;

/** A polynomial in the rounded entries. Each key lists the entries of one product. */
type Expansion = Map<string, Rational>;

function timesEntry(p: Expansion, text: string, errorOf: ErrorOf): Expansion {
  if (errorOf(text) === 0) return new Map([...p].map(([key, x]) => [key, x.mul(parseRational(text))]));
  const sign = text.startsWith('-') ? -1 : 1;
  return new Map([...p].map(([key, x]) => [[...key.split(' '), text.replace('-', '')].sort().join(' '), x.mul(sign)]));
}

/**
 * After an explicit first stage, R(∞) of a stiffly accurate method is the last entry of −M⁻¹a. For a triangular M this
 * tells whether that is 0 whatever the rounded entries are, given that those with the same digits are equal.
 */
function cancelsIdentically({ exact: { A } }: RungeKuttaTableau, errorOf: ErrorOf): boolean {
  // The limits of the stages so far, over the product of their diagonal entries.
  let limits: Expansion[] = [new Map([['', ONE]])];
  for (const row of A.slice(1)) {
    const next: Expansion = new Map();
    for (const [key, x] of limits.flatMap((p, j) => [...timesEntry(p, row[j], errorOf)])) {
      next.set(key, (next.get(key) ?? ZERO).sub(x));
    }
    limits = [...limits.map((p) => timesEntry(p, row[limits.length], errorOf)), next];
  }
  return [...limits[limits.length - 1].values()].every((x) => x.equals(ZERO));
}

/**
 * The one factor at ∞ that stiff accuracy leaves open: R(∞), the last entry of −M⁻¹a after an explicit first stage, or
 * 1 − dᵀA⁻¹c for an RKN method without one. `shifts` moves the entries, each together with those of the same digits.
 */
function openLimit(method: RungeKuttaTableau, shifts: Map<string, number>): Rational | undefined {
  const { A, b, c, d } = mapButcher(method.exact, (text) => parseRational(text).add(fromDouble(shifts.get(text) ?? 0)));
  const { M, a } = splitArray(A, c, b, b, explicitStages(method), ZERO);
  const stages = solveVector(M, d ? c : a);
  return stages ? (d ? ONE.sub(dot(d, stages)) : stages.at(-1)?.neg()) : undefined;
}

/**
 * How far the rounding moves that factor, if it has opposite signs at two corners of the rounding. It is then exactly 0
 * for a method between them, so a proof about such methods is not empty.
 */
function rangeAroundZero(method: RungeKuttaTableau, errorOf: ErrorOf): number | undefined {
  const { A, c, d } = method.exact;
  const texts = [...new Set([A, d ? [c.slice(0, -1), d] : []].flat(2))].filter(
    (text) => !hasRoots(text) && errorOf(text) > 0,
  );
  const given = openLimit(method, new Map());
  if (!given || !(Math.abs(toDouble(given)) <= LARGEST_LIMIT)) return undefined;
  const slopes = texts.map((text) => openLimit(method, new Map([[text, errorOf(text)]]))?.compare(given) ?? 0);
  const [low, high] = [-1, 1].map((side) =>
    openLimit(method, new Map(texts.map((text, at) => [text, side * slopes[at] * errorOf(text)]))),
  );
  if (!low || !high || signOf(low) > 0 || signOf(high) < 0) return undefined;
  return Math.max(-toDouble(low), toDouble(high));
}

export function dampingOf(method: RungeKuttaTableau, stifflyAccurate: boolean, errorOf: ErrorOf): Damping | undefined {
  const { A, b, d } = method.exact;
  const isExplicitFirst = explicitStages(method) === 1;
  if (!d && !isExplicitFirst) {
    const isConstant = !stifflyAccurate && A.every((row) => mayEqual(errorOf, [row[0]], [b[0]]));
    return isConstant ? { clause: 'with b₁ throughout the first column of A' } : undefined;
  }
  if (!stifflyAccurate || (d && isExplicitFirst) || A.length > MAX_STAGES) return undefined;
  if (!d && isLowerTriangular(method.A) && cancelsIdentically(method, errorOf)) {
    return { clause: 'with equal entries where the digits are equal' };
  }
  const range = rangeAroundZero(method, errorOf);
  if (range === undefined || range > LARGEST_LIMIT) return undefined;
  const equality = d ? 'ρ(M(−∞)) = 0' : 'R(∞) = 0';
  return {
    clause: `with ${equality}`,
    proviso: `given ${equality}, which the digits show only to ${shownError(range)}`,
  };
}
