import { InputError } from '../../base/errors.js';
import type { RungeKuttaTableau, Tableau } from '../../methods/tableau.js';

/** The method, if it is an RK method for y' = f. `instead` is the format that takes every kind in that language. */
export function firstOrderOnly(method: Tableau, target: string, instead: string): RungeKuttaTableau {
  if (method.kind === 'rk') return method;
  const what = method.kind === 'rkn' ? "an RKN method for y'' = f" : 'a block method';
  throw new InputError(
    `${target} runs RK methods for y' = f, and ${method.name} is ${what}. Use --format ${instead} for its coefficients.`,
  );
}
