import { existsSync, readFileSync } from 'node:fs';
import { findBundled } from '../io/bundled.js';
import { InputError } from '../io/errors.js';
import { indirectNystrom } from '../methods/collocation.js';
import { looksLikeCorrector, namedCorrector } from '../methods/corrector.js';
import type { EquationOrder, Tableau } from '../methods/tableau.js';

export interface LoadOptions {
  /** With 2, an RK method is turned into its indirect Nyström method. Default: what the method is, 1 for a corrector. */
  equationOrder?: EquationOrder;
  /** Told of whatever is accepted but looks like a typing mistake. */
  onWarning?: (message: string) => void;
}

/** A tableau file, a bundled name such as `ELC2`, or a corrector such as `radau-iia:3`. */
export function loadMethod(source: string, { equationOrder }: LoadOptions = {}): Tableau {
  const path = existsSync(source) ? source : findBundled('tableaux', source)?.path;
  if (!path && looksLikeCorrector(source)) return namedCorrector(source, equationOrder);
  if (!path) throw new InputError(`${source} is not a file, a bundled method or a corrector.`);
  const { formatVersion: _version, properties: _properties, ...method } = JSON.parse(readFileSync(path, 'utf8'));
  return equationOrder === 2 && method.kind === 'rk' ? indirectNystrom(method) : method;
}
