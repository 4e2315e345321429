import { inverseOfBlock, slopeCorrector } from '../../methods/implicit-block.js';
import type { BlockTableau } from '../../methods/tableau.js';
import { assignAll } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { SolveOptions } from '../options.js';
import type { ProblemOf } from '../problem/problem.js';
import { type BlockRun, outputOf, startingCorrector } from './block-start.js';
import { implicitPlan, relaxation, useOf, waveformStepper } from './waveform.js';

/** A block method with B = 0 on an implicit equation, or under waveform relaxation. */
export function implicitBlockRun(
  method: BlockTableau,
  problem: ProblemOf<'first-order' | 'implicit'>,
  space: Workspace,
  options: SolveOptions,
): BlockRun {
  const { A, c } = method;
  const { rows, corrector: inner } = slopeCorrector(method, useOf(options));
  const corrector = {
    A: inner.A,
    inverse: inverseOfBlock(inner),
    c: inner.c,
    E: rows.map((i) => A[i]),
    W: A,
    V: c.map((_, i) => rows.map((row) => Number(row === i))),
    output: outputOf(method),
    origins: rows,
  };
  const { y, U, step } = relaxation(corrector, implicitPlan(inner, options), problem, space, options);
  return {
    y,
    step,
    starter: () => waveformStepper(startingCorrector(method), problem, space, {}),
    begin: ({ block }) => assignAll(U, block),
  };
}
