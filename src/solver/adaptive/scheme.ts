import { explicitStages } from '../../methods/implicit-block.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { spectralRadius } from '../../numeric/eigenvalues.js';
import * as dense from '../../numeric/matrix.js';
import { stageGroups } from '../steppers/runge-kutta.js';

/** Stages that are found together. */
export interface Group {
  start: number;
  c: number[];
  /** Each stage's row of A as far as the earlier groups go, and within the group. */
  rows: dense.Matrix;
  M: dense.Matrix;
  isExplicit: boolean;
  /** M⁻¹, where it is well conditioned. */
  inverse: dense.Matrix | null;
}

/** What stepping under a tolerance needs to know of a tableau. */
export interface Scheme {
  groups: Group[];
  /** The last stage is the end of the step: the method is stiffly accurate, or first-same-as-last. */
  endsAtLastStage: boolean;
  /** The largest factors by which an error in the stages enters y and h y' of the step. */
  amplification: [number, number];
  /** One group holds all implicit stages, and they are accurate enough for a polynomial through them to predict. */
  isPolynomial: boolean;
  /** A collocation method, or its Nyström method, with all its stages implicit. */
  isCollocation: boolean;
  /** Errors in very stiff components die out over the steps. */
  isDamping: boolean;
}

const isNear = (x: number, y: number): boolean => Math.abs(x - y) <= 1e-10;

/** Whether the rows integrate every power of t below `count` exactly, `times` times over, up to their `limits`. */
function integrates(rows: dense.Matrix, limits: number[], c: number[], count: number, times: number): boolean {
  return Array.from({ length: Math.max(0, count) }, (_, q) => q).every((q) => {
    const [powers, divisor] = [c.map((x) => x ** q), times === 2 ? (q + 1) * (q + 2) : q + 1];
    return rows.every((row, i) => isNear(dense.dot(row, powers), limits[i] ** (q + times) / divisor));
  });
}

/** The spectral radius of a step on y' = λy or y'' = λy, far out on the negative axis. */
function stiffRadius({ A, b, c, d }: RungeKuttaTableau): number {
  const z = -1e7;
  const stages = dense.solve(
    dense.subtract(dense.identity(c.length), dense.scale(A, z)),
    c.map((x) => (d ? [1, x] : [1])),
  );
  if (!stages) return Infinity;
  const step = dense.add(
    d
      ? [
          [1, 1],
          [0, 1],
        ]
      : [[1]],
    dense.scale(dense.multiply(d ? [b, d] : [b], stages), z),
  );
  return step.flat().every(Number.isFinite) ? spectralRadius(step) : Infinity;
}

function groupOf({ A, c }: RungeKuttaTableau, [start, end]: [number, number]): Group {
  const own = A.slice(start, end);
  const M = own.map((row) => row.slice(start, end));
  const isExplicit = dense.infinityNorm(M) === 0;
  const inverse = isExplicit ? null : dense.inverse(M);
  const isConditioned = inverse && dense.infinityNorm(inverse) * dense.infinityNorm(M) < 1e10;
  return {
    start,
    c: c.slice(start, end),
    rows: own.map((row) => row.slice(0, start)),
    M,
    isExplicit,
    inverse: isConditioned ? inverse : null,
  };
}

/** With `isIterated`, one matrix T covers all stages but an explicit first one. */
export function schemeOf(method: RungeKuttaTableau, isIterated: boolean): Scheme {
  const { A, b, c, d } = method;
  const [s, first, times] = [c.length, explicitStages(method), d ? 2 : 1];
  const whole: [number, number][] = [
    [0, first],
    [first, s],
  ];
  const groups = (isIterated ? whole.filter(([from, to]) => from < to) : stageGroups(A)).map((range) =>
    groupOf(method, range),
  );
  const implicit = groups.filter(({ isExplicit }) => !isExplicit);
  const gain = (weights: number[]): number =>
    Math.max(
      1,
      ...implicit.map(({ start, c: nodes, inverse }) =>
        inverse ? dense.infinityNorm(dense.multiply([weights.slice(start, start + nodes.length)], inverse)) : 1,
      ),
    );
  const areDistinct = c.every((x, i) => c.slice(0, i).every((other) => Math.abs(x - other) > 1e-6));
  const isSingle = implicit.length === 1 && areDistinct;
  const isInterpolatory = integrates([d ?? b], [1], c, s, 1) && integrates(A, c, c, s + 1 - times, times);
  return {
    groups,
    endsAtLastStage: isNear(c[s - 1], 1) && b.every((x, j) => x === A[s - 1][j]),
    amplification: [gain(b), gain(d ?? b)],
    isDamping: stiffRadius(method) < 0.9,
    isPolynomial: isSingle && integrates(A, c, c, s - 1 - times, times),
    isCollocation:
      isSingle && groups.length === 1 && implicit[0].inverse !== null && isInterpolatory && c.every((x) => x > 0),
  };
}
