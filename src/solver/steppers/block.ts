import { InputError } from '../../base/errors.js';
import { blockCorrector } from '../../methods/implicit-block.js';
import type { BlockTableau } from '../../methods/tableau.js';
import { isDiagonal } from '../../numeric/matrix.js';
import { addCombination, assign, assignAll, mix, type Vectors, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import { StageEquations, Stages } from '../nonlinear/stage-equations.js';
import { fixedIterations, refuseOptions, type SolveOptions } from '../options.js';
import { Equation, fieldOf } from '../problem/equation.js';
import type { ProblemOf } from '../problem/problem.js';
import { type BlockRun, outputOf, radauStarter } from './block-start.js';
import { CorrectorStages } from './corrector-stages.js';
import { IntegroDifferentialField } from './integral.js';
import { ReducibleQuadrature } from './volterra.js';

const ITERATING = ['scheme', 'relaxation', 'stepValue', 'stageSolve', 'preconditioner'] as const;

/** The block with its slopes, which `solve` overwrites with the next ones. */
interface Block {
  Y: Vectors;
  F: Vectors;
  solve(t: number, h: number, times: number[]): void;
}

/** The columns of B that are not zero: only those slopes are needed. */
const usedSlopes = ({ B, c }: BlockTableau): number[] => [...c.keys()].filter((j) => B.some((row) => row[j] !== 0));

/** Solved by Newton's method. Each component starts from its own value of a step ago, and X is what it gains. */
function solvedBlock(method: BlockTableau, equation: Equation, iterations?: number): Block {
  const { A, B, D, c } = method;
  const used = usedSlopes(method);
  const equations = new StageEquations(equation, D, iterations, (j) => used.includes(j));
  const stages = new Stages(c.length, equation.size);
  const R = vectors(c.length, equation.size);
  const { base, X, Y, F } = stages;
  const solve: Block['solve'] = (_t, h, times) => {
    assignAll(base, Y);
    mix(R, A, Y);
    for (let i = 0; i < c.length; i++) {
      stages.times[i] = times[i];
      for (let j = 0; j < equation.size; j++) R[i][j] -= base[i][j];
      addCombination(R[i], h, B[i], F);
      X[i].fill(0);
    }
    equation.space.work.iterations += equations.solve(h, stages, R);
  };
  return { Y, F, solve };
}

/** Iterated with a T in place of D, from the same start: section 2 of the block paper. */
function iteratedBlock(method: BlockTableau, equation: Equation, options: SolveOptions): Block {
  const { A, B, c } = method;
  const [known, old] = [vectors(c.length, equation.size), vectors(c.length, equation.size)];
  const corrector = new CorrectorStages(
    blockCorrector(method),
    equation,
    { ...options, predictor: 'last-value' },
    {
      open: ({ first, stages }) => assignAll(stages.base, known.slice(first)),
      guess: (out, i) => assign(out, old[i]),
    },
  );
  const { Y, F } = corrector;
  const solve: Block['solve'] = (t, h) => {
    assignAll(old, Y);
    mix(known, A, Y);
    for (const [i, row] of B.entries()) addCombination(known[i], h, row, F);
    corrector.solve(t, h, old[0]);
  };
  return { Y, F, solve };
}

/** Yₙ₊₁ = A Yₙ + h B f(Yₙ) + h D f(Yₙ₊₁), with steps of equal length. */
export function blockRun(
  method: BlockTableau,
  problem: ProblemOf<'first-order' | 'volterra'>,
  space: Workspace,
  options: SolveOptions,
): BlockRun {
  refuseOptions(options, ['predictor', 'eta', 'extraFirstIterations', 'waveform'], 'a block method');
  const iterations = fixedIterations(options, 'a block method');
  const output = outputOf(method);
  const isIterated = method.iteration !== undefined || ITERATING.some((key) => options[key] !== undefined);
  if (problem.kind === 'volterra' && (isIterated || !isDiagonal(method.D))) {
    throw new InputError(
      `On a Volterra equation a block method needs a diagonal D and no iteration. Use another than ${method.name}, or an RK method.`,
    );
  }
  const field = problem.kind === 'volterra' ? new IntegroDifferentialField(problem) : fieldOf(problem);
  const memory = field instanceof IntegroDifferentialField ? new ReducibleQuadrature(method, field) : undefined;
  const equation = new Equation(space, problem.y0.length, field);
  const { Y, F, solve } = isIterated
    ? iteratedBlock(method, equation, options)
    : solvedBlock(method, equation, iterations);
  return {
    y: Y[output],
    starter: () => radauStarter(method, equation, problem.y0, memory?.followStart),
    begin(start, times) {
      assignAll(Y, start.block);
      memory?.begin(start, times, Y);
      equation.evaluate(F, times, Y, usedSlopes(method));
    },
    step(t, h) {
      const times = method.c.map((x) => t + x * h);
      memory?.approach(times, h);
      equation.moveTo(t, Y[output], output);
      solve(t, h, times);
      memory?.record(times, Y);
    },
  };
}
