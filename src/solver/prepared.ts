import { orderProperties } from '../analysis/order/order.js';
import { indirectNystrom } from '../methods/collocation.js';
import { decouple } from '../methods/factorizations.js';
import { stepRows } from '../methods/implicit-block.js';
import type { RungeKuttaTableau } from '../methods/tableau.js';

const MAX_KEPT = 64;

/**
 * Keeps the results of a function of plain data, which callers must not change. Arguments are compared by content, so
 * a tableau that was edited is prepared again.
 */
export function remembered<Arguments extends unknown[], Result>(
  compute: (...given: Arguments) => Result,
): (...given: Arguments) => Result {
  const kept = new Map<string, Result>();
  return (...given) => {
    const key = JSON.stringify(given);
    if (!kept.has(key)) {
      if (kept.size >= MAX_KEPT) kept.delete(kept.keys().next().value as string);
      kept.set(key, compute(...structuredClone(given)));
    }
    return kept.get(key) as Result;
  };
}

export const preparedRows: typeof stepRows = remembered(stepRows);
export const preparedNystrom: typeof indirectNystrom = remembered(indirectNystrom);
export const preparedDecoupling: typeof decouple = remembered(decouple);
export const preparedOrder: (method: RungeKuttaTableau) => ReturnType<typeof orderProperties> = remembered((method) =>
  orderProperties(method),
);
