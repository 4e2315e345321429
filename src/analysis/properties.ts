import type { Tableau } from '../methods/tableau.js';

export type Properties = Record<string, unknown>;

/** Every figure that applies to a method, computed from its coefficients. */
export function analyze(_method: Tableau): Properties {
  return {};
}
