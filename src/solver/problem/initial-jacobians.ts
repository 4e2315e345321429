import { InputError } from '../../base/errors.js';
import { type Matrix, unflatten } from '../../numeric/matrix.js';
import { StageThreads } from '../linear/threads.js';
import { noWork } from '../solution.js';
import { Splitting } from '../steppers/splitting.js';
import { EQUATIONS, type Problem } from './problem.js';

/** K and J of the linearization Ky' = Jy at the initial point of a problem with at most `most` unknowns. */
export function initialJacobians(problem: Problem, most: number): { J: Matrix; K?: Matrix; blocks?: number[] } {
  if (problem.kind !== 'first-order' && problem.kind !== 'implicit') {
    throw new InputError(`Waveform relaxation does not apply to ${EQUATIONS[problem.kind]}.`);
  }
  const size = problem.y0.length;
  if (size > most) throw new InputError(`The problem has ${size} unknowns; the limit is ${most}.`);
  const whole = new Splitting({ work: noWork(), threads: new StageThreads(1) }, problem, undefined);
  const linearization = whole.newLinearization();
  const slope = problem.kind === 'implicit' && problem.dy0 ? Float64Array.from(problem.dy0) : new Float64Array(size);
  whole.linearize(linearization, problem.t0, slope, Float64Array.from(problem.y0));
  const { J, K } = linearization;
  return { J: unflatten(J, size), K: K ? unflatten(K, size) : undefined, blocks: problem.blocks };
}
