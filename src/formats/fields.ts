import { InputError } from '../base/errors.js';
import { unknownName } from '../base/suggest.js';

/** A name without what people vary in it: letter case, spaces, hyphens and underscores. */
export const folded = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');

/** The known spelling of a name, if it has one. */
export const knownSpelling = <Name extends string>(given: string, known: readonly Name[]): Name | undefined =>
  known.find((name) => folded(name) === folded(given));

/** The object with its keys in their known spelling. An unknown or a repeated key is refused. */
export function canonicalKeys(
  object: Record<string, unknown>,
  known: readonly string[],
  where: string,
): Record<string, unknown> {
  const spelled = new Map<string, string>();
  for (const given of Object.keys(object)) {
    const key = knownSpelling(given, known);
    if (!key) throw new InputError(`${where}: ${unknownName('field', given.slice(0, 48), known)}`);
    if (spelled.has(key)) {
      throw new InputError(`${where}: "${spelled.get(key)}" and "${given}" are the same field. Keep one.`);
    }
    spelled.set(key, given);
  }
  return Object.fromEntries([...spelled].map(([key, given]) => [key, object[given]]));
}
