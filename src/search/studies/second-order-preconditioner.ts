import { type Domain, domainOf, inversePoint } from '../../analysis/iteration/domain.js';
import { asCorrector } from '../../analysis/preconditioning/design.js';
import { secondOrderDefect, secondOrderRates } from '../../analysis/preconditioning/second-order.js';
import { InputError } from '../../base/errors.js';
import { implicitBlock } from '../../methods/implicit-block.js';
import {
  diagonalCoefficients,
  equationOrderOf,
  type IteratedTableau,
  type RungeKuttaTableau,
  type Tableau,
  withIteration,
  withoutIteration,
} from '../../methods/tableau.js';
import { complexZeros } from '../../numeric/complex-matrix.js';
import { spectralRadius } from '../../numeric/eigenvalues.js';
import * as numeric from '../../numeric/matrix.js';
import { findPeaks, logGrid, type Peak } from '../../numeric/supremum.js';
import { cmaEs } from '../../optimize/cma-es.js';
import { nelderMead } from '../../optimize/nelder-mead.js';
import type { Random } from '../../optimize/random.js';
import { Characteristic } from '../iteration/kernel/characteristic.js';
import type { SearchProblem } from '../problem.js';
import { runJob } from '../runner/run.js';
import { parseSpec } from '../spec/parse-spec.js';

export const SECOND_ORDER_OBJECTIVES = ['stiff', 'zarantonello'] as const;
export type SecondOrderObjective = (typeof SECOND_ORDER_OBJECTIVES)[number];

const MAX_STAGES = 8;
const NEWTON_STEPS = 60;
const EXCHANGE_ROUNDS = 5;

/** Diagonal T for the O(h^2ν) preconditioner. The parameters are the logarithms of its entries over det(M)^(1/k). */
class DiagonalFamily {
  private readonly M: numeric.Matrix;
  private readonly unit: number;
  private readonly domain: Domain;
  readonly grid: number[];

  constructor(corrector: RungeKuttaTableau) {
    this.M = implicitBlock(corrector).M;
    this.unit = Math.abs(numeric.determinant(this.M)) ** (1 / this.M.length);
    this.domain = domainOf(equationOrderOf(corrector));
    this.grid = [Infinity, ...logGrid(0.3 / this.unit, 30 / this.unit, 4)];
  }

  sample = (random: Random): Float64Array => Float64Array.from(this.M, () => 0.4 * this.domainScale * random.normal());

  entries = (x: ArrayLike<number>): number[] => Array.from(x, (value) => this.unit * Math.exp(value));

  /** t ↦ the radius on the boundary. With a diagonal T, the two solves only scale the rows. */
  private radius(x: Float64Array): (t: number) => number {
    const d = this.entries(x);
    const defect = secondOrderDefect(this.M, numeric.diagonal(d));
    const Z = complexZeros(d.length);
    return (t) => {
      const w = inversePoint(this.domain, t);
      for (let i = 0, at = 0; i < d.length; i++) {
        const re = w.re - d[i];
        const size = (re * re + w.im * w.im) ** 2;
        for (let j = 0; j < d.length; j++, at++) {
          Z.re[at] = (defect[i][j] * (re * re - w.im * w.im)) / size;
          Z.im[at] = (defect[i][j] * -2 * re * w.im) / size;
        }
      }
      return spectralRadius(Z);
    };
  }

  peaks(x: Float64Array): Peak[] {
    const d = this.entries(x);
    const grid = logGrid(0.1 / Math.max(this.unit, ...d), 100 / Math.min(this.unit, ...d), 8);
    return findPeaks(this.radius(x), grid, { most: d.length, tolerance: 1e-4 });
  }

  /** The largest radius on a grid. The point that passes the cutoff moves to the front, to be tried first next time. */
  onGrid(grid: number[], x: Float64Array, cutoff: number): number {
    if (!(numeric.maxAbs(x) < 20)) return Infinity;
    const radius = this.radius(x);
    let largest = 0;
    for (const [i, t] of grid.entries()) {
      largest = Math.max(largest, radius(t));
      if (largest <= cutoff) continue;
      grid.unshift(...grid.splice(i, 1));
      break;
    }
    return largest;
  }

  /** Newton's method for a nilpotent Z(∞); null where it does not get there. */
  nilpotent(start: Float64Array): Float64Array | null {
    let x = [...start];
    let residual = this.coefficients(x);
    for (let step = 0; step < NEWTON_STEPS && numeric.maxAbs(residual) > 1e-30; step++) {
      const slopes = x.map((_, j) => {
        const [below, above] = [-1e-6, 1e-6].map((move) => this.coefficients(x.with(j, x[j] + move)));
        return above.map((value, i) => (value - below[i]) / 2e-6);
      });
      const move = numeric.solveVector(numeric.transpose(slopes), residual);
      if (!move) break;
      const trials = [1, 0.5, 0.2, 0.03].map((part) => part / Math.max(1, numeric.maxAbs(move)));
      const next = trials
        .map((part) => x.map((value, j) => value - part * move[j]))
        .find((trial) => Math.hypot(...this.coefficients(trial)) < Math.hypot(...residual));
      if (!next) break;
      [x, residual] = [next, this.coefficients(next)];
    }
    return numeric.maxAbs(residual) <= 1e-11 ? Float64Array.from(x) : null;
  }

  /** The entries for y'' = f are like squares of those for y' = f. */
  private get domainScale(): number {
    return this.domain.sector === 0 ? 4 : 2;
  }

  /** Those of the characteristic polynomial of Z(∞), without the leading one. */
  private coefficients(x: number[]): number[] {
    const d = this.entries(x);
    const [k, defect] = [d.length, secondOrderDefect(this.M, numeric.diagonal(d))];
    const kernel = new Characteristic(k);
    kernel.matrix.set(defect.flatMap((row, i) => row.map((value) => value / d[i] ** 2)));
    kernel.compute();
    return [...kernel.polynomials.subarray(k * (k + 1), -1)].reverse();
  }
}

function secondOrderProblem(corrector: RungeKuttaTableau, objective: SecondOrderObjective): SearchProblem {
  const family = new DiagonalFamily(corrector);
  const stages = implicitBlock(corrector).M.length;
  const leastSupremum = (start: Float64Array, random: Random): Float64Array => {
    let grid = [...family.grid];
    const score = (x: Float64Array, cutoff: number): number => family.onGrid(grid, x, cutoff);
    let { x } = cmaEs(score, start, { step: 0.4, maxEvaluations: 250 * stages, tolerance: 1e-4, random });
    for (let round = 0; round < EXCHANGE_ROUNDS; round++) {
      grid = [...new Set([...family.peaks(x).map(({ at }) => at), Infinity, ...grid])].slice(0, 12 + stages);
      x = nelderMead(score, x, { step: 0.01, maxEvaluations: 60 * stages, tolerance: 1e-8, random }).x;
    }
    return x;
  };
  return {
    sample: family.sample,
    score: (x, cutoff) => family.onGrid([...family.grid], x, cutoff),
    explore({ random }) {
      const start = family.sample(random);
      const x = objective === 'stiff' ? family.nilpotent(start) : leastSupremum(start, random);
      return x
        ? [{ x: [...x], score: Math.max(family.peaks(x)[0].value, family.onGrid([Infinity], x, Infinity)) }]
        : [];
    },
    verify({ x }) {
      const T = diagonalCoefficients(family.entries(x));
      const method = withIteration(corrector, { type: 'diagonal', T, preconditioner: { type: 'second-order' } });
      const { supRho, rhoInfinity } = secondOrderRates(method);
      const unmet = objective === 'stiff' && rhoInfinity > 0 ? `ρ(∞) is ${rhoInfinity}, not 0` : undefined;
      return { method, value: supRho, unmet };
    },
    defaultStarts: objective === 'stiff' ? 25 * stages ** 2 : 4 + stages,
    whenEmpty: 'No positive diagonal T was found that makes Z(∞) nilpotent. Try the objective zarantonello.',
  };
}

/**
 * The best found diagonal T for the O(h^2ν) preconditioner (2.10). `stiff` is the paper's aim, ρ(∞) = 0, with the least
 * sup ρ among such T. `zarantonello` is the least sup ρ.
 */
export async function designSecondOrder(
  method: Tableau,
  {
    objective = 'zarantonello',
    seed,
    starts,
  }: { objective?: SecondOrderObjective; seed?: number; starts?: number } = {},
): Promise<IteratedTableau> {
  const corrector = withoutIteration(asCorrector(method));
  if (implicitBlock(corrector).M.length > MAX_STAGES) {
    throw new InputError(
      `${method.name}: the T of this preconditioner is searched for up to ${MAX_STAGES} implicit stages.`,
    );
  }
  if (!SECOND_ORDER_OBJECTIVES.includes(objective)) {
    throw new InputError(`The objective must be ${SECOND_ORDER_OBJECTIVES.join(' or ')}, not "${objective}".`);
  }
  const fields = { family: 'second-order', corrector: method.name, objective, seed, starts };
  const spec = parseSpec({ ...fields, equationOrder: equationOrderOf(corrector) }, 'The preconditioner', true);
  const result = await runJob({ spec, corrector, family: () => secondOrderProblem(corrector, objective) });
  return result.method as IteratedTableau;
}
