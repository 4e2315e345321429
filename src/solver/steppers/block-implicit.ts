import { InputError } from '../../base/errors.js';
import { blockCorrector, inverseOfBlock } from '../../methods/implicit-block.js';
import type { BlockTableau, RungeKuttaTableau } from '../../methods/tableau.js';
import { assignAll } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { SolveOptions } from '../options.js';
import type { ProblemOf } from '../problem/problem.js';
import { type BlockRun, outputOf, startingCorrector } from './block-start.js';
import { hasInvertibleBlock } from './iteration-plan.js';
import { implicitPlan, relaxation, useOf, waveformStepper } from './waveform.js';

/** The corrector of these rows and columns of D alone. */
function restricted(method: BlockTableau, rows: number[]): RungeKuttaTableau {
  const part = <Entry>({ c, D }: { c: Entry[]; D: Entry[][] }) => ({
    c: rows.map((i) => c[i]),
    D: rows.map((i) => rows.map((j) => D[i][j])),
  });
  return blockCorrector({ ...method, ...part(method), exact: { ...method.exact, ...part(method.exact) } });
}

/**
 * A block method with B = 0 on an implicit equation, or under waveform relaxation: h Y'ₙ₊₁ = D⁻¹(Yₙ₊₁ − A Yₙ). A
 * component that D does not touch, as the copies of a BDF, needs no slope and is taken from A Yₙ.
 */
export function implicitBlockRun(
  method: BlockTableau,
  problem: ProblemOf<'first-order' | 'implicit'>,
  space: Workspace,
  options: SolveOptions,
): BlockRun {
  const { name, A, B, D, c } = method;
  const refuse = (fault: string): InputError =>
    new InputError(
      `${name} has ${fault}, but ${useOf(options)} takes y' from D⁻¹(Yₙ₊₁ − A Yₙ). Use a method such as block-k3-order3-zero-b or BDF2.`,
    );
  if (B.flat().some((x) => x !== 0)) throw refuse('a B that is not zero');
  const rows = [...c.keys()].filter((i) => D[i].some((x, j) => x !== 0 || D[j][i] !== 0));
  const inner = rows.length > 0 && restricted(method, rows);
  if (!inner || !hasInvertibleBlock(inner) || (method.iteration && rows.length < c.length))
    throw refuse('a singular D');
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
