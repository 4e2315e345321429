import { type Form, formOf } from '../../methods/factorizations.js';
import { matrixAt } from '../../methods/sweeps.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import * as dense from '../../numeric/matrix.js';
import { ShiftedSystems } from '../linear/shifted-systems.js';
import { addCombination, addScaled, assign, clear, type Vectors, vectors } from '../linear/vectors.js';
import { SIGN_PATTERNS } from '../nonlinear/residual-check.js';
import { preparedDecoupling, remembered } from '../prepared.js';
import type { StepSetting } from './runge-kutta-step.js';
import type { Point } from './stepper.js';

/** The error of a step, in tolerances, from the slopes F of its stages. */
export type Estimate = (from: Point, h: number, to: Point, F: Vectors) => number;

/** Overwrites x with (K − H·shift·J)⁻¹K x, which damps its stiff components as the method damps their errors. */
type Filter = (H: number, x: Float64Array) => void;

/** The relative rounding error of a component after a step, and the most that it is allowed to grow to. */
const [ROUNDING, MOST_NOISE] = [16 * Number.EPSILON, 1e-9];

/** The geometric mean of the eigenvalues. */
const meanOf = (M: dense.Matrix): number => Math.abs(dense.determinant(M)) ** (1 / M.length);

/**
 * The shift is the one nearest to the corrector's mean among those that the first iteration factorizes anyway. Of a
 * complex solution the real part is taken, which has the same limits at 0 and at ∞.
 */
const filterShift = remembered((M: dense.Matrix, form: Form): ComplexValue => {
  const mean = meanOf(M);
  const misfit = ({ re, im }: ComplexValue): number =>
    Math.abs(Math.log((mean * re) / (re * re + im * im))) + (im ? 0.5 : 0);
  const shifts = (preparedDecoupling(form)?.shifts ?? []).filter((shift) => shift.re > 0 && misfit(shift) < 2);
  return shifts.sort((p, q) => misfit(p) - misfit(q))[0] ?? { re: mean, im: 0 };
});

function filterOf({ scheme, dynamics, source, plan }: StepSetting): { filter: Filter; shift: number } {
  const { M } = scheme.groups.findLast(({ isExplicit }) => !isExplicit) ?? { M: [[1]] };
  const shift = filterShift(M, plan ? formOf(plan, matrixAt(plan, 0)) : { T: M });
  const size = (shift.re ** 2 + shift.im ** 2) / shift.re;
  if (!source) return { filter: () => {}, shift: size };
  const system = new ShiftedSystems(dynamics.space, [shift], [source]);
  const { re, im } = system.slots[0];
  const filter: Filter = (H, x) => {
    source.applyMass(re, x);
    if (im) clear(im);
    system.solve(H);
    assign(x, re);
  };
  return { filter, shift: size };
}

/**
 * An algebraic component may multiply the rounding errors of the others, as the output of an amplifier does, and no
 * shorter step helps against that. This measures it with each new Jacobian, as the tolerance's `noise`.
 */
export function noiseGauge(setting: StepSetting): (from: Point, h: number) => void {
  const { source, tolerance } = setting;
  const { filter } = filterOf(setting);
  const { noise } = tolerance;
  const response = new Float64Array(noise.length);
  let revision = -1;
  return ({ y }, h) => {
    if (!source || source.revision === revision) return;
    const most = MOST_NOISE * dense.maxAbs(y);
    clear(noise);
    for (const sign of SIGN_PATTERNS) {
      for (let j = 0; j < y.length; j++) response[j] = ROUNDING * sign(j) * y[j];
      filter(h, response);
      for (let j = 0; j < y.length; j++) noise[j] = Math.min(most, Math.max(noise[j], Math.abs(response[j]) || 0));
    }
    revision = source.revision;
  };
}

/** The difference from the embedded method. It is filtered where the method is stiffly accurate. */
export function embeddedEstimate(setting: StepSetting, embedded: NonNullable<RungeKuttaTableau['embedded']>): Estimate {
  const { method, scheme, dynamics, tolerance } = setting;
  const { size } = dynamics;
  const inY = method.b.map((x, j) => x - embedded.b[j]);
  const inSlope = method.d?.map((x, j) => x - (embedded.d?.[j] ?? x));
  const error = new Float64Array(tolerance.rtol.length);
  const [ofY, ofSlope] = [error.subarray(0, size), error.subarray(size)];
  const isFiltered = setting.source && !inSlope && (scheme.endsAtLastStage || dynamics.isImplicit);
  const filter = isFiltered ? filterOf(setting).filter : undefined;
  return (from, h, to, F) => {
    clear(error);
    addCombination(ofY, inSlope ? h * h : h, inY, F);
    if (inSlope) addCombination(ofSlope, h, inSlope, F);
    filter?.(h, ofY);
    return tolerance.measure(error, from.state, to.state);
  };
}

/** How the slopes of the stages extrapolate to the start and, unless a stage lies there, to the end of the step. */
const defectWeights = remembered((A: dense.Matrix, c: number[], isNystrom: boolean) => {
  const inverse = dense.inverse(c.map((_, q) => c.map((x) => x ** q))) as dense.Matrix;
  const value = (theta: number): number[] =>
    dense.apply(
      inverse,
      c.map((_, q) => theta ** q),
    );
  const integral = (theta: number): number[] =>
    dense.apply(
      inverse,
      c.map((_, q) => theta ** (q + 1) / (q + 1)),
    );
  const ends = c.some((x) => Math.abs(x - 1) < 1e-10) ? [0] : [0, 1];
  const mean = meanOf(A);
  return {
    gamma: isNystrom ? Math.sqrt(mean) : mean,
    checks: ends.map((theta) => {
      const [through] = dense.multiply([value(theta)], c.map(integral));
      return { theta, ofSlope: value(theta), ofValue: integral(theta).map((x, j) => x - through[j]) };
    }),
  };
});

/**
 * For a collocation method of s stages: γh times what its polynomial lacks of solving the equation at the ends of the
 * step, filtered. That is O(hˢ⁺¹), and on a stiff component it tends to the distance from the smooth solution. For
 * Radau IIA it is Hairer and Wanner's estimate. y'' = f is taken as a first-order system, with y' eliminated.
 */
export function collocationEstimate(setting: StepSetting): Estimate {
  const { method, dynamics, tolerance } = setting;
  const { size } = dynamics;
  const { gamma, checks } = defectWeights(method.A, method.c, method.d !== undefined);
  const { filter, shift } = filterOf(setting);
  const error = new Float64Array(tolerance.rtol.length);
  const [ofY, ofSlope] = [error.subarray(0, size), error.subarray(size)];
  const [lack] = vectors(1, method.d ? size : 0);
  return (from, h, to, F) => {
    let largest = 0;
    for (let at = 0; at < checks.length; at++) {
      const check = checks[at];
      const point = check.theta === 0 ? from : to;
      if (!point.hasSlope) dynamics.complete(point, h);
      assign(ofY, point.slope, gamma * h);
      addCombination(ofY, -gamma * h, check.ofSlope, F);
      if (!method.d) filter(h, ofY);
      else {
        const reach = Math.sqrt(shift) * h;
        clear(lack);
        addCombination(lack, gamma * h * h, check.ofValue, F);
        assign(ofY, ofY, reach);
        addScaled(ofY, 1, lack);
        filter(h * h, ofY);
        assign(ofSlope, ofY, 1 / reach);
        addScaled(ofSlope, -1 / reach, lack);
      }
      largest = Math.max(largest, tolerance.measure(error, from.state, to.state));
    }
    return largest;
  };
}
