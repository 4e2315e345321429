import { MAX_ITERATION_SIZE } from '../../analysis/analyze.js';
import { MAX_CERTIFIED_ITERATIONS } from '../../analysis/certify/certify.js';
import { InputError } from '../../base/errors.js';
import { equationOrderOf, isIterated, type Tableau } from '../../methods/tableau.js';
import type { Style } from './chart.js';

const MAX_SHOWN_METHODS = 8;

/** A method on a plot that it shares with others. */
export interface Shown<Method extends Tableau = Tableau> extends Style {
  method: Method;
}

/** The methods in groups, by the order of their equation. */
export function byEquation(shown: Shown[]): [order: number, group: Shown[]][] {
  const orders = [...new Set(shown.map(({ method }) => equationOrderOf(method)))].sort();
  return orders.map((order) => [order, shown.filter(({ method }) => equationOrderOf(method) === order)]);
}

function checkShown(methods: Tableau[], iterations: number | undefined): void {
  if (!(methods.length >= 1 && methods.length <= MAX_SHOWN_METHODS)) {
    throw new InputError(`A page shows from 1 to ${MAX_SHOWN_METHODS} methods, not ${methods.length}.`);
  }
  const large = methods.find((method) => isIterated(method) && method.iteration.T.length > MAX_ITERATION_SIZE);
  if (large)
    throw new InputError(`${large.name}: an iteration is shown for up to ${MAX_ITERATION_SIZE} implicit stages.`);
  if (iterations === undefined) return;
  if (!methods.some(isIterated)) {
    throw new InputError('A count of iterations is given, but none of the methods has an iteration matrix.');
  }
  if (!(Number.isInteger(iterations) && iterations >= 1 && iterations <= MAX_CERTIFIED_ITERATIONS)) {
    throw new InputError(
      `The count of iterations must be a whole number from 1 to ${MAX_CERTIFIED_ITERATIONS}, not ${iterations}.`,
    );
  }
}

/** Each method with a colour and dashes of its own. Those that share a name are told apart by a number. */
export function shownOf(methods: Tableau[], iterations?: number): Shown[] {
  checkShown(methods, iterations);
  const isShared = ({ name }: Tableau): boolean => methods.filter((other) => other.name === name).length > 1;
  return methods.map((method, i) => ({
    method: isShared(method) ? { ...method, name: `${method.name} (${i + 1})` } : method,
    colour: i,
    dash: i,
  }));
}
