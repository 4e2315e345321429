import { InputError } from '../../base/errors.js';
import { equationOrderOf, type RungeKuttaTableau, type Tableau } from '../../methods/tableau.js';

/** The method, if it is an RK method for y' = f. `instead` is the format that takes every kind in that language. */
export function firstOrderOnly(method: Tableau, target: string, instead: string): RungeKuttaTableau {
  if (method.kind === 'rk' && !(method.equationOrder && method.iteration)) return method;
  const what = {
    rk: `iterated for equations of order ${equationOrderOf(method)}`,
    rkn: "an RKN method for y'' = f",
    block: 'a block method',
  }[method.kind];
  throw new InputError(
    `${target} runs RK methods for y' = f, and ${method.name} is ${what}. Use --format ${instead} for its coefficients.`,
  );
}
