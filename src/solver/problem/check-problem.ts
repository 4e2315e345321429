import * as is from '../../base/checks.js';
import { InputError } from '../../base/errors.js';
import { EQUATIONS, type Problem } from './problem.js';

const COMMON: Record<string, is.Check> = {
  kind: is.oneOf(Object.keys(EQUATIONS)),
  name: is.must('a string', (x) => typeof x === 'string'),
  t0: is.FINITE,
  tEnd: is.FINITE,
  y0: is.VECTOR,
  exact: is.FUNCTION,
  reference: is.VECTOR,
  steps: is.whole(1),
  jacobian: is.FUNCTION,
  band: is.must(
    '[lower, upper], both whole and ≥ 0',
    (x) => Array.isArray(x) && x.length === 2 && !x.some(is.whole(0)),
  ),
};

const FIELDS: Record<Problem['kind'], { checks: Record<string, is.Check>; required: string[] }> = {
  'first-order': { checks: { f: is.FUNCTION, linear: is.BOOLEAN, blocks: is.SIZES }, required: ['f'] },
  'second-order': { checks: { f: is.FUNCTION, dy0: is.VECTOR, linear: is.BOOLEAN }, required: ['f', 'dy0'] },
  implicit: { checks: { phi: is.FUNCTION, dy0: is.VECTOR, mass: is.FUNCTION, blocks: is.SIZES }, required: ['phi'] },
  volterra: {
    checks: { f: is.FUNCTION, kernel: is.FUNCTION, past: is.FUNCTION, integrals: is.whole(1) },
    required: ['f', 'kernel'],
  },
};

/** Refuses what is not a problem. `what` names it in the message. */
export function checkProblem(given: unknown, what = 'The problem'): asserts given is Problem {
  is.checkFields(what, is.isRecord(given) ? { kind: given.kind } : given, { kind: COMMON.kind }, ['kind']);
  const problem = given as Problem & { dy0?: ArrayLike<number> };
  const { checks, required } = FIELDS[problem.kind];
  is.checkFields(what, problem, { ...COMMON, ...checks }, ['t0', 'tEnd', 'y0', ...required]);
  if (problem.t0 === problem.tEnd) throw new InputError(`${what}: t0 and tEnd are both ${problem.t0}.`);
  for (const key of ['dy0', 'reference'] as const) {
    const length = problem[key]?.length ?? problem.y0.length;
    if (length !== problem.y0.length) {
      throw new InputError(`${what}: ${key} has ${length} entries, but y0 has ${problem.y0.length}.`);
    }
  }
}
