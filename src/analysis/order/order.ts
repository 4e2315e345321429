import {
  applied,
  type Balls,
  constant,
  differenceOf,
  entryOf,
  productOf,
  shortened,
  vanishes,
} from '../../exact/ball.js';
import { WorkLimit } from '../../exact/budget.js';
import { uncertaintyOf } from '../../methods/precision.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { type Butcher, butcherOf, type Quadrature } from './butcher.js';
import { Assumptions, type SimplifyingAssumptions } from './simplifying.js';
import { Forest, integrationFactor, powerText, treeText } from './trees.js';

export interface FailedCondition {
  order: number;
  /** As in `bᵀ(c ∘ Ac) = 1/8`, where e is the vector of ones, and ∘ and powers act on entries. */
  condition: string;
  /** The left side minus the right. */
  residual: number;
  /** What the rounding of the coefficients could have explained; 0 where they are exact. */
  tolerance: number;
}

export interface OrderProperties {
  order: number;
  stageOrder: number;
  simplifyingAssumptions: SimplifyingAssumptions;
  /** Null where the order is only a lower bound, because the digits or the cap on trees run out first. */
  failedCondition: FailedCondition | null;
}

export interface OrderOptions {
  /** The error of every coefficient that is no integer, in place of what its digits suggest. */
  uncertainty?: number;
}

function failure({ name, integrations }: Quadrature, vector: string, degree: number, density: bigint, defect: Balls) {
  return {
    order: degree + integrations,
    condition: `${name}ᵀ${vector} = ${density === 1n ? '1' : `1/${density}`}`,
    residual: entryOf(defect, 0),
    tolerance: defect.errors[0],
  };
}

type OrderVerdict = Pick<OrderProperties, 'order' | 'failedCondition'>;

/** Checks the trees of the orders above `known`, up to `most`. Null where all of them pass. */
function checkTrees(butcher: Butcher, stageDegree: number, known: number, most: number): OrderVerdict | null {
  const forest = new Forest<Balls>({
    equationOrder: butcher.equationOrder,
    one: constant(butcher.stages, 1n),
    leaves: [butcher.c],
    stageDegree,
    times: productOf,
    graft: ({ value }) => shortened(applied(butcher.A, value)),
  });
  let order = known + 1;
  try {
    for (; order <= most; order++) {
      let isTelling = true;
      for (const quadrature of butcher.quadratures.filter(({ integrations }) => integrations <= order)) {
        for (const tree of forest.trees(order - quadrature.integrations)) {
          const density = tree.density * integrationFactor(tree.degree, quadrature.integrations);
          const defect = differenceOf(applied([quadrature.weights], tree.value), constant(1, 1n, density));
          if (!vanishes(defect)) {
            const failedCondition = failure(quadrature, treeText(tree), tree.degree, density, defect);
            return { order: order - 1, failedCondition };
          }
          isTelling &&= defect.errors[0] * Number(density) < 1;
        }
      }
      if (!isTelling) return { order: order - 1, failedCondition: null };
    }
  } catch (error) {
    if (error instanceof WorkLimit) return { order: order - 1, failedCondition: null };
    throw error;
  }
  return null;
}

/**
 * The order of an RK or RKN method; of the corrector, where it is iterated. It covers problems that depend on t, so
 * c need not be the row sums of A. The quadrature order bounds it from above and Butcher's theorem on B, C and D from
 * below, and trees decide what lies between.
 */
export function orderProperties(method: RungeKuttaTableau, { uncertainty }: OrderOptions = {}): OrderProperties {
  const given = (text: string): number => (/^[+-]?\d+$/.test(text) ? 0 : (uncertainty ?? 0));
  const butcher = butcherOf(method, uncertainty === undefined ? uncertaintyOf(method) : given);
  const assumptions = new Assumptions(butcher);
  const [first] = butcher.quadratures
    .map((quadrature) => {
      const degree = assumptions.failingDegree(quadrature);
      const [density, defect] = [
        integrationFactor(degree, quadrature.integrations),
        assumptions.quadratureDefect(quadrature, degree),
      ];
      return failure(quadrature, powerText('c', degree), degree, density, defect);
    })
    .sort((p, q) => p.order - q.order);
  const B = first.order - 1;
  const [C, D] = [assumptions.stageDegree(B), assumptions.adjointDegree(B)];
  const known = butcher.equationOrder === 1 ? Math.min(2 * C + 2, C + D + 1) : D && Math.min(2 * C + 2, C + D);
  const { order, failedCondition } = checkTrees(butcher, C, known, B) ?? { order: B, failedCondition: first };
  return { order, stageOrder: Math.min(C, order), simplifyingAssumptions: { B, C, D }, failedCondition };
}
