import { analyze, type Properties } from '../../analysis/analyze.js';
import { tableauToJson } from '../../formats/write.js';
import type { Tableau } from '../../methods/tableau.js';

/** The figures of a method, and the text of its tableau file. */
export function recordOf(method: Tableau): { properties: Properties; text: string } {
  const properties = analyze(method);
  return { properties, text: tableauToJson(method, properties) };
}
