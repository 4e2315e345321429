import type { RungeKuttaTableau } from '../../methods/tableau.js';
import type { Matrix } from '../../numeric/matrix.js';
import { addCombination, addScaled, assign, clear, type Vectors, vectors } from '../linear/vectors.js';
import { StageEquations, Stages } from '../nonlinear/stage-equations.js';
import type { Equation } from '../problem/equation.js';
import type { State, Stepper } from './stepper.js';

/** The diagonal blocks of A in its finest block lower triangular form: one stage each for a diagonally implicit A. */
export function stageGroups(A: Matrix): [start: number, end: number][] {
  const groups: [number, number][] = [];
  for (let start = 0, end = 1; end <= A.length; end++) {
    if (A.slice(0, end).some((row) => row.slice(end).some((x) => x !== 0))) continue;
    groups.push([start, end]);
    start = end;
  }
  return groups;
}

interface Group {
  start: number;
  /** Each stage's row of A, as far as the earlier groups go. */
  rows: Matrix;
  stages: Stages;
  R: Vectors;
  equations: StageEquations;
}

/** An RK or RKN method as its Butcher array stands: explicit, diagonally implicit or fully implicit. */
export function rungeKuttaStepper(
  method: RungeKuttaTableau,
  equation: Equation,
  { y, dy }: State,
  iterations?: number,
): Stepper {
  const { A, b, c, d } = method;
  // Groups with one matrix share its factors, as the stages of an SDIRK method do.
  const solvers = new Map<string, StageEquations>();
  const groups = stageGroups(A).map(([start, end]): Group => {
    const own = A.slice(start, end);
    const M = own.map((row) => row.slice(start, end));
    const equations = solvers.get(String(M)) ?? new StageEquations(equation, M, iterations);
    solvers.set(String(M), equations);
    const rows = own.map((row) => row.slice(0, start));
    return { start, rows, equations, stages: new Stages(M.length, y.length), R: vectors(M.length, y.length) };
  });
  const F = groups.flatMap(({ stages }) => stages.F);
  const last = groups[groups.length - 1].stages.Y.at(-1) as Float64Array;
  const endsAtLastStage = (!dy || c.at(-1) === 1) && b.every((x, j) => x === A[A.length - 1][j]);

  return {
    y,
    dy,
    step(t, h) {
      const H = dy ? h * h : h;
      equation.moveTo(t, y);
      for (const { start, rows, stages, R, equations } of groups) {
        for (let i = 0; i < rows.length; i++) {
          stages.times[i] = t + c[start + i] * h;
          assign(stages.base[i], y);
          if (dy) addScaled(stages.base[i], c[start + i] * h, dy);
          clear(stages.X[i]);
          clear(R[i]);
          addCombination(R[i], H, rows[i], F);
        }
        equation.space.work.iterations += equations.solve(H, stages, R);
      }
      if (endsAtLastStage) assign(y, last);
      else {
        if (dy) addScaled(y, h, dy);
        addCombination(y, H, b, F);
      }
      if (dy && d) addCombination(dy, h, d, F);
    },
  };
}
