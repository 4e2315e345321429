import type { Restriction } from '../analysis/domain.js';
import { analyze, type Properties } from '../analysis/properties.js';
import { tableauToJson } from '../formats/write.js';
import { isIterated, type Tableau } from '../methods/tableau.js';

/** The restriction of z under which a method was searched, if any. */
export function searchedRestriction(method: Tableau): Restriction {
  const { maxZ, sector } = (isIterated(method) ? (method.provenance?.spec ?? {}) : {}) as Restriction;
  return { ...(typeof maxZ === 'number' && { maxZ }), ...(typeof sector === 'number' && { sector }) };
}

/** The figures of a method, on the domain that it was searched for, and the text of its tableau file. */
export function recordOf(method: Tableau): { properties: Properties; text: string } {
  const properties = analyze(method, searchedRestriction(method));
  return { properties, text: tableauToJson(method, properties) };
}
