import type { BlockTableau } from '../../methods/tableau.js';
import { addCombination, assign, assignAll, mix, type Vectors, vectors } from '../linear/vectors.js';
import { StageEquations, Stages } from '../nonlinear/stage-equations.js';
import type { Equation } from '../problem/equation.js';
import type { BlockStart } from './block-start.js';
import type { Stepper } from './stepper.js';

/** What an integral term adds to a block method: it must be told of every block. */
export interface BlockMemory {
  /** Prepares f for the starting block. */
  begin(start: BlockStart, times: number[], Y: Vectors): void;
  /** Prepares f for the block that is to be computed at these times. */
  approach(times: number[], h: number): void;
  record(times: number[], Y: Vectors): void;
}

/** Yₙ₊₁ = A Yₙ + h B f(Yₙ) + h D f(Yₙ₊₁), with steps of equal length. `output` is the component with c = 1. */
export function blockStepper(
  { A, B, D, c }: BlockTableau,
  output: number,
  equation: Equation,
  y: Float64Array,
  findStart: (t0: number, h: number) => BlockStart,
  { iterations, memory }: { iterations?: number; memory?: BlockMemory },
): Stepper {
  const isUsed = (j: number): boolean => B.some((row) => row[j] !== 0);
  const equations = new StageEquations(equation, D, iterations, isUsed);
  const stages = new Stages(c.length, y.length);
  const R = vectors(c.length, y.length);
  const { times, base, X, Y, F } = stages;
  let start: BlockStart | undefined;
  let taken = 0;

  function begin(t0: number, h: number): BlockStart {
    const found = findStart(t0, h);
    for (const [i, x] of c.entries()) times[i] = t0 + (found.steps.length + x - 1) * h;
    assignAll(Y, found.block);
    memory?.begin(found, times, Y);
    equation.evaluate(F, times, Y, [...c.keys()].filter(isUsed));
    return found;
  }

  return {
    y,
    step(t, h) {
      start ??= begin(t, h);
      if (taken < start.steps.length) {
        assign(y, start.steps[taken++]);
        return;
      }
      for (const [i, x] of c.entries()) times[i] = t + x * h;
      // Each component starts from its own value of a step ago, and X is what it gains.
      assignAll(base, Y);
      mix(R, A, Y);
      for (let i = 0; i < c.length; i++) {
        for (let j = 0; j < y.length; j++) R[i][j] -= base[i][j];
        addCombination(R[i], h, B[i], F);
        X[i].fill(0);
      }
      memory?.approach(times, h);
      equation.moveTo(t, y, output);
      equation.space.work.iterations += equations.solve(h, stages, R);
      memory?.record(times, Y);
      assign(y, Y[output]);
    },
  };
}
