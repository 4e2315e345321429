import { ONE, parseRational, type Rational, toDouble, ZERO } from '../../exact/rational.js';
import { sumOfTexts } from '../../exact/surd.js';
import { collocation } from '../../methods/collocation.js';
import { MAX_CORRECTOR_STAGES } from '../../methods/corrector.js';
import { explicitStages } from '../../methods/implicit-block.js';
import { coefficientTexts, type ErrorOf } from '../../methods/precision.js';
import { numberOf, parseVector, type RungeKuttaTableau } from '../../methods/tableau.js';
import { isLowerTriangular } from '../../numeric/matrix.js';
import { COARSEST } from './named-rules.js';

/** Equalities among the coefficients. Intervals cannot show one, so a rounded method is taken to have those that its digits allow. */
export interface Structure {
  /** b is the last row of A. */
  stifflyAccurate: boolean;
  /** The step backwards undoes the step, so |R| = 1 on the imaginary axis, or det M = 1. */
  symmetric?: boolean;
  /** Of the equation as a first-order system, or of y'' = f itself. */
  collocation?: 'indirect' | 'direct';
  /** What makes R(∞) = 0 for a regular implicit block, beyond stiff accuracy without an explicit stage. */
  damping?: string;
}

/** The symbolic sum behind R(∞) has up to 2ˢ terms. */
const MAX_SYMBOLIC_STAGES = 12;
/** How much more the coefficients of a collocation method may move than they do when its nodes move in turn up and down. */
const SENSITIVITY_MARGIN = 4;

/** Whether the first sum may equal the second. */
function mayEqual(errorOf: ErrorOf, left: string[], right: string[]): boolean {
  const difference = sumOfTexts(left, right);
  const error = [...left, ...right].reduce((sum, text) => sum + errorOf(text), 0);
  return difference === '0' || (error > 0 && Math.abs(numberOf(difference)) <= error);
}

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

function dampingOf(method: RungeKuttaTableau, stifflyAccurate: boolean, errorOf: ErrorOf): string | undefined {
  const { A, b } = method.exact;
  if (method.kind !== 'rk') return undefined;
  if (!explicitStages(method)) {
    const isConstant = !stifflyAccurate && A.every((row) => mayEqual(errorOf, [row[0]], [b[0]]));
    return isConstant ? 'with b₁ throughout the first column of A' : undefined;
  }
  const isExpanded = stifflyAccurate && A.length <= MAX_SYMBOLIC_STAGES && isLowerTriangular(method.A);
  return isExpanded && cancelsIdentically(method, errorOf)
    ? 'with equal entries where the digits are equal'
    : undefined;
}

/** The kind of collocation on its own nodes that the method may be. */
function collocationOf(method: RungeKuttaTableau, errorOf: ErrorOf): Structure['collocation'] {
  const nodes = parseVector(method.exact.c);
  const texts = coefficientTexts(method);
  const shifts = method.exact.c.map((text) => parseRational(errorOf(text).toExponential(2)));
  const moved = nodes.map((x, i) => x.add(shifts[i].mul((-1) ** nodes.filter((y) => y.lt(x)).length)));
  if ([nodes, moved].some((all) => all.some((x, i) => all.slice(0, i).some((y) => y.equals(x))))) return undefined;
  return (['indirect', 'direct'] as const).slice(0, method.d ? 2 : 1).find((kind) => {
    const construction = { equationOrder: method.d ? 2 : 1, direct: kind === 'direct' } as const;
    const [wanted, nearby] = [nodes, moved].map((values) =>
      parseVector(coefficientTexts(collocation(method.name, { values, exact: false }, construction))),
    );
    const distances = (others: Rational[]): number[] => wanted.map((x, at) => Math.abs(toDouble(x.sub(others[at]))));
    const allowance = SENSITIVITY_MARGIN * Math.max(...distances(nearby));
    const misses = distances(parseVector(texts));
    return misses.every((miss, at) => miss <= Math.min(errorOf(texts[at]) + allowance, COARSEST));
  });
}

/** Whether b is the last row of A, as far as the digits tell. For an RKN method the last node must be 1 too. */
export function isStifflyAccurate({ exact: { A, b, c, d } }: RungeKuttaTableau, errorOf: ErrorOf): boolean {
  const last = c.length - 1;
  return (!d || mayEqual(errorOf, [c[last]], ['1'])) && b.every((x, j) => mayEqual(errorOf, [x], [A[last][j]]));
}

/** The structure that the digits of a rounded method of this order show. */
export function structureOf(method: RungeKuttaTableau, order: number, errorOf: ErrorOf): Structure {
  const { A, b, c } = method.exact;
  const stifflyAccurate = isStifflyAccurate(method, errorOf);
  const mayCollocate = order >= c.length && c.length <= MAX_CORRECTOR_STAGES;
  const kind = mayCollocate ? collocationOf(method, errorOf) : undefined;
  const sorted = [...c.keys()].sort((i, j) => method.c[i] - method.c[j]);
  const mirror = c.map((_, i) => sorted[c.length - 1 - sorted.indexOf(i)]);
  const symmetric = kind
    ? c.every((x, i) => mayEqual(errorOf, [x, c[mirror[i]]], ['1']))
    : !method.d && A.every((row, i) => row.every((x, j) => mayEqual(errorOf, [x, A[mirror[i]][mirror[j]]], [b[j]])));
  const damping = kind ? undefined : dampingOf(method, stifflyAccurate, errorOf);
  return { stifflyAccurate, symmetric, collocation: kind, damping };
}

/** Completes "every …", up to "whose coefficients". */
export function describeStructure(
  { stifflyAccurate, symmetric, collocation, damping }: Structure,
  order: number,
): string {
  const kind = collocation ? `${collocation === 'direct' ? 'direct ' : ''}collocation ` : '';
  const clauses = [stifflyAccurate && 'with b as the last row of A', damping].filter(Boolean);
  const aside = clauses.length > 0 ? `, ${clauses.join(' and ')},` : '';
  return `${symmetric ? 'symmetric ' : ''}${kind}method of order ${order}${aside}`;
}
