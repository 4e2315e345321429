import { formatJson } from '../base/json.js';
import type { Tableau } from '../methods/tableau.js';
import { FORMAT_VERSION } from './limits.js';

/** The text of a tableau file. `properties` are written for readers' convenience and never read back. */
export function tableauToJson(method: Tableau, properties?: object): string {
  const { name, kind, exact, provenance, ...coefficients } = method;
  return formatJson({ formatVersion: FORMAT_VERSION, name, kind, ...coefficients, exact, properties, provenance });
}
