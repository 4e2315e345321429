import { InputError } from '../../base/errors.js';
import { LIMITS } from '../limits.js';
import { Filling } from './indexing.js';
import { roleOf } from './roles.js';
import type { Binding } from './scope.js';

const NUMBERED = /^(.*?)([^\d_.][^\d.]*?)_?(\d+)(?:_(\d+))?$/;

/** The row and the column in a21, a2_1, a101 and a1010. Three digits are read as an entry below the diagonal. */
function placeOf(first: string, second: string | undefined, isMatrix: boolean): number[] | undefined {
  if (second !== undefined || !isMatrix)
    return (second !== undefined) === isMatrix ? [first, second ?? []].flat().map(Number) : undefined;
  const cut = first.length === 2 ? 1 : 2;
  return first.length > 1 && first.length < 5 ? [first.slice(0, cut), first.slice(cut)].map(Number) : undefined;
}

/** The names with an array for each family such as a21, a31, …, unless the paste has that array itself. */
export function withNumbered(variables: ReadonlyMap<string, Binding>): Map<string, Binding> {
  const families = new Map<string, (Binding & { name: string; place: number[] })[]>();
  const hasArray = (owner: string, role: string): boolean =>
    arrays.some(
      (name) => name.startsWith(owner) && roleOf(name.slice(owner.length))?.toLowerCase() === role.toLowerCase(),
    );
  const arrays = [...variables]
    .filter(([, { item }]) => Array.isArray(item))
    .map(([name]) => name)
    .slice(0, 1000);
  for (const [name, binding] of variables) {
    const [, owner = '', stem = '', first, second] = (name.length < 80 && NUMBERED.exec(name)) || [];
    const role = /^(?:[abcde]|er|a_?bar|[bd].{2,})$/i.test(stem) || (stem === 'T' && second) ? roleOf(stem) : undefined;
    const place = role && !Array.isArray(binding.item) && placeOf(first, second, role === 'a' || role === 't');
    if (!place || hasArray(owner, role)) continue;
    const members = families.get(owner + stem) ?? [];
    members.push({ ...binding, name, place });
    families.set(owner + stem, members);
  }
  const base = [...families.values()].flat().some(({ place }) => place.includes(0)) ? 0 : 1;
  const result = new Map(variables);
  for (const [stem, members] of families) {
    const filling = new Filling([], members[0].place.length);
    const isFull = members.some(({ place: [i, j] }) => j > i);
    let failure: InputError | undefined;
    for (const { name, item, place, where } of members) {
      result.delete(name);
      if (item instanceof InputError) failure ??= item;
      else if (Math.max(...place) > LIMITS.stages || (isFull && /\D\d{3}$/.test(name))) {
        failure ??= new InputError(
          `${where}: the place of ${name} is not clear. Write its row and column as in a10_1.`,
        );
      } else if (
        filling.assign(
          place.map((index) => index - base),
          item,
        )
      ) {
        failure ??= new InputError(`${where}: ${name} is given twice. Keep one method.`);
      }
    }
    result.set(stem, { item: failure ?? filling.value, where: members[0].where, grows: true });
  }
  return result;
}
