import { InputError } from '../../base/errors.js';
import { namedCorrector } from '../../methods/corrector.js';
import type { RungeKuttaTableau } from '../../methods/tableau.js';
import { inverse, type Matrix, maxAbs, scale } from '../../numeric/matrix.js';
import { addCombination, addScaled, assign, assignAll, mix, type Vectors, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { SolveOptions } from '../options.js';
import { Equation, type Field } from '../problem/equation.js';
import type { ProblemOf, VolterraIntegralProblem, VolterraProblem } from '../problem/problem.js';
import { guard } from '../problem/user-function.js';
import { isRetriable } from '../solution.js';
import { CorrectorStages, needsIteration, type StageGroup, startFrom } from './corrector-stages.js';
import { Integral, IntegroDifferentialField, type Sample } from './integral.js';
import { rungeKuttaStepper } from './runge-kutta.js';
import type { Stepper } from './stepper.js';

/** What differs between integral and integro-differential equations. `known` is the integral without the open stages. */
interface Form {
  integral: Integral;
  field: Field;
  open(group: StageGroup, known: Vectors, h: number): void;
  /** Prepares all stages at once, and returns Φ of their equations Y = y + hΦ(Y). */
  whole(times: number[], known: Vectors, h: number): (out: Vectors, Y: Vectors) => void;
  /** Sets y, once the stages have joined the history. */
  finish(corrector: CorrectorStages, history: Sample[], t: number, h: number): void;
}

/** (1.10) of the preconditioning paper: Y = y + hA f(Y, Z) with Z = lag + hA kernel(Y). */
function differentialForm(
  { A, b }: RungeKuttaTableau,
  problem: VolterraProblem,
  y: Float64Array,
  F: () => Vectors,
): Form {
  const field = new IntegroDifferentialField(problem);
  return {
    integral: field.integral,
    field,
    open(group, known, h) {
      startFrom(y, group);
      field.couple(known, group.stages.times, scale(group.M, h));
    },
    whole(times, known, h) {
      field.couple(known, times, scale(A, h));
      return (out, Y) => {
        field.prepare?.(Y);
        for (const [i, slope] of F().entries()) field.f(slope, times[i], Y[i], i);
        mix(out, A, F());
      };
    },
    finish: (corrector, _history, _t, h) => addCombination(y, h, b, corrector.F),
  };
}

const STRAY_VALUES =
  'the step values lie far from the stages, since the quadrature multiplies their errors by a stiff kernel. ' +
  'Take more steps, or use radau-iia:3 with the step value stages.';

/** Whether y is much further from the last of these values than they are from each other. */
function isFarFrom(y: Float64Array, values: ArrayLike<number>[]): boolean {
  const last = values[values.length - 1];
  const distance = (other: ArrayLike<number>): number => maxAbs(y.map((_, j) => other[j] - last[j]));
  return distance(y) > Math.max(0.01 * maxAbs(last), 10 * Math.max(...values.slice(0, -1).map(distance)));
}

/**
 * (1.6): Yᵢ = lagᵢ + hΣ aᵢⱼ kernel(tᵢ, tⱼ, Yⱼ). The sum is written as hΣ aᵢⱼFⱼ, with Fⱼ = kernel(tⱼ, tⱼ, Yⱼ) plus a
 * coupling term of order h. The equations then look like those of y' = f with J = ∂kernel/∂y.
 */
function integralForm(
  method: RungeKuttaTableau,
  problem: VolterraIntegralProblem,
  y: Float64Array,
  space: Workspace,
): Form {
  const { A, b, c, name } = method;
  const integral = new Integral(problem);
  const jacobian = problem.jacobian && guard('jacobian', problem, 3);
  const [coupling, sums] = [vectors(c.length, y.length), vectors(c.length, y.length)];
  const endsAtLastStage = c.at(-1) === 1 && b.every((x, j) => x === A[A.length - 1][j]);
  const sum = (out: Vectors, M: Matrix, times: number[], Y: Vectors): void => {
    for (const [i, t] of times.entries()) {
      out[i].fill(0);
      for (const [j, x] of times.entries()) integral.add(out[i], M[i][j], t, x, Y[j]);
    }
  };
  const field: Field = {
    f(out, t, Y, stage) {
      integral.kernel(out, t, t, Y);
      addScaled(out, 1, coupling[stage]);
    },
    jacobian: jacobian && ((out, t, Y) => jacobian(out, t, t, Y)),
  };
  return {
    integral,
    field,
    open({ M, stages: { times, base } }, known) {
      assignAll(base, known);
      field.prepare = undefined;
      for (const part of coupling) part.fill(0);
      if (M.length === 1) return;
      const inverseM = inverse(M);
      if (!inverseM)
        throw new InputError(`${name} couples stages by a singular matrix. Use a method such as radau-iia:3.`);
      field.prepare = (Y) => {
        sum(sums, M, times, Y);
        mix(coupling, inverseM, sums);
        for (const [i, t] of times.entries()) integral.add(coupling[i], -1, t, t, Y[i]);
      };
    },
    whole: (times, known, h) => (out, Y) => {
      sum(out, A, times, Y);
      for (const [i, part] of out.entries()) for (let j = 0; j < y.length; j++) part[j] += (known[i][j] - y[j]) / h;
    },
    finish({ Y, byQuadrature }, history, t, h) {
      assign(y, endsAtLastStage && !byQuadrature ? Y[Y.length - 1] : integral.over(t + h, history));
      const recent = [problem.y0, ...history.slice(-2 * c.length).map((sample) => sample.y)].slice(-2 * c.length);
      if (isFarFrom(y, recent)) space.warn?.(STRAY_VALUES);
    },
  };
}

/**
 * Newton's method on all stages as one system, with the whole Jacobian by differences. It serves where the kernel
 * itself is stiff, which the Jacobian of a single stage does not show. Y = y + hΦ(Y) is a backward Euler step.
 */
function wholeSystem(space: Workspace, Y: Vectors, y: Float64Array) {
  const size = y.length;
  const split = (long: Float64Array): Vectors => Y.map((_, i) => long.subarray(i * size, (i + 1) * size));
  const all = new Float64Array(Y.length * size);
  let Phi: ReturnType<Form['whole']>;
  const equation = new Equation(space, all.length, { f: (out, _t, x) => Phi(split(out), split(x)) });
  const euler = rungeKuttaStepper(namedCorrector('radau-iia:1'), equation, { y: all });
  return (given: typeof Phi, t: number, h: number): void => {
    Phi = given;
    for (const part of split(all)) assign(part, y);
    euler.step(t, h, 1);
    assignAll(Y, split(all));
    Phi(vectors(Y.length, size), Y);
  };
}

/**
 * A Runge–Kutta method of Pouzet's type for a Volterra equation. The lag term sums the kernel over the stages of all
 * earlier steps with the weights b, which keeps the method's order; so time grows with the square of the steps.
 */
export function pouzetStepper(
  method: RungeKuttaTableau,
  problem: ProblemOf<'volterra' | 'volterra-integral'>,
  space: Workspace,
  options: SolveOptions,
): Stepper {
  const { A, b, c } = method;
  const y = Float64Array.from(problem.y0);
  const isIntegral = problem.kind === 'volterra-integral';
  const form = isIntegral
    ? integralForm(method, problem, y, space)
    : differentialForm(method, problem, y, () => corrector.F);
  const { integral } = form;
  const history: Sample[] = [];
  let times: number[] = [];
  let lags: Vectors = [];
  const equation = new Equation(space, y.length, form.field);
  const corrector: CorrectorStages = new CorrectorStages(method, equation, options, {
    isSelfContained: isIntegral,
    open(group, h) {
      const known = group.M.map((_, at) => {
        const i = group.first + at;
        const total = lags[i].slice();
        for (let j = 0; j < group.first; j++) integral.add(total, h * A[i][j], times[i], times[j], corrector.Y[j]);
        return total;
      });
      form.open(group, known, h);
    },
  });
  const mayFallBack = !needsIteration(method, options) && options.iterations === undefined;
  let fallback: ReturnType<typeof wholeSystem> | undefined;

  function solveStages(t: number, h: number): void {
    try {
      equation.moveTo(t, y);
      if (!fallback) corrector.solve(t, h, y);
    } catch (error) {
      if (!mayFallBack || !isRetriable(error)) throw error;
      fallback = wholeSystem(space, corrector.Y, y);
    }
    fallback?.(form.whole(times, lags, h), t, h);
  }

  return {
    y,
    predictorCounts: corrector.predictorCounts,
    step(t, h) {
      if (isIntegral && history.length === 0) checkStart(integral.over(t, []), y);
      times = c.map((x) => t + x * h);
      lags = times.map((time) => integral.over(time, history));
      solveStages(t, h);
      for (const [i, x] of times.entries()) history.push({ x, weight: h * b[i], y: corrector.Y[i].slice() });
      form.finish(corrector, history, t, h);
    },
  };
}

function checkStart(g: Float64Array, y0: Float64Array): void {
  if (maxAbs(g.map((x, i) => x - y0[i])) <= 1e-8 * Math.max(1, maxAbs(g))) return;
  throw new InputError(`y0 of an integral equation is g(t0), which is ${g.join(', ').slice(0, 80)}. Leave y0 out.`);
}
