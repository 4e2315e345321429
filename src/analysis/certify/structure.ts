import { parseRational, type Rational, toDouble } from '../../exact/rational.js';
import { collocation } from '../../methods/collocation.js';
import { MAX_CORRECTOR_STAGES } from '../../methods/corrector.js';
import { coefficientTexts, type ErrorOf } from '../../methods/precision.js';
import { parseVector, type RungeKuttaTableau } from '../../methods/tableau.js';
import { type Damping, dampingOf } from './damping.js';
import { mayEqual } from './doubt.js';
import { COARSEST } from './named-rules.js';

/** Equalities among the coefficients. Intervals cannot show one, so a rounded method is taken to have those that its digits allow. */
export interface Structure {
  /** b is the last row of A. */
  stifflyAccurate: boolean;
  /** The step backwards undoes the step, so |R| = 1 on the imaginary axis, or det M = 1. */
  symmetric?: boolean;
  /** Of the equation as a first-order system, or of y'' = f itself. */
  collocation?: 'indirect' | 'direct';
  damping?: Damping;
}

/** How much more the coefficients of a collocation method may move than they do when its nodes move in turn up and down. */
const SENSITIVITY_MARGIN = 4;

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
  const clauses = [stifflyAccurate && 'with b as the last row of A', damping?.clause].filter(Boolean);
  const aside = clauses.length > 0 ? `, ${clauses.join(' and ')},` : '';
  return `${symmetric ? 'symmetric ' : ''}${kind}method of order ${order}${aside}`;
}
