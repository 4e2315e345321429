import { InputError } from '../../base/errors.js';
import { Filling, type Index } from './indexing.js';
import { type Item, isScalar, isZeros, numeric, type Value } from './values.js';

export interface Binding {
  item: Value | InputError;
  where: string;
  /** It was assigned entry by entry, and may lack its last zeros. */
  grows?: boolean;
}

interface Variable extends Binding {
  /** How many loops, branches and functions had begun when it got its value. */
  branch: number;
  filling?: Filling;
  /** It has two values, and no later one can settle which is meant. */
  isDisputed?: boolean;
}

/** The names of a paste with their values. Since nothing is run, a name may get only one. */
export class Scope {
  readonly variables = new Map<string, Variable>();
  /** The names whose values have been used. */
  readonly used = new Set<string>();
  private usedHere = new Set<string>();
  private branch = 0;

  has(name: string): boolean {
    return this.variables.has(name);
  }

  beginStatement(): void {
    this.usedHere = new Set();
  }

  beginBranch(): void {
    this.branch++;
  }

  /** Fortran takes any letter case. */
  read(given: string, inAnyCase = false): Item | undefined {
    const spellings = inAnyCase ? [given, given.toLowerCase(), given.toUpperCase()] : [given];
    const name = spellings.find((spelling) => this.has(spelling));
    if (name === undefined) return undefined;
    this.used.add(name);
    this.usedHere.add(name);
    return this.variables.get(name)?.item;
  }

  constant(name: string): string | undefined {
    const item = this.variables.get(name)?.item;
    return item === undefined || Array.isArray(item) ? undefined : (numeric(this.read(name)) as string);
  }

  /** Marks a value as not known. */
  spoil(name: string, item: InputError, where: string, isDisputed = false): void {
    const old = this.variables.get(name);
    const hadValue = old !== undefined && !(old.item instanceof InputError) && !isZeros(old.item);
    if (!old?.isDisputed)
      this.variables.set(name, { item, where, branch: this.branch, isDisputed: isDisputed || hadValue });
  }

  /** Whether the name may get a value here. Where it may not, it is spoilt. */
  private mayChange(name: string, isRepeat: boolean, where: string): boolean {
    const old = this.variables.get(name);
    if (!old || old.item instanceof InputError || isZeros(old.item)) return !old?.isDisputed;
    // A constant that has served may get another value.
    const isTwice = isRepeat && !(isScalar(old.item) ? this.used : this.usedHere).has(name);
    if (!isTwice && old.branch === this.branch) return true;
    const cause = isTwice ? 'is given twice. Keep one method' : 'is changed in a loop or a branch, and code is not run';
    this.spoil(name, new InputError(`${where}: ${name} ${cause}.`), where, true);
    return false;
  }

  assign(name: string, item: Item, where: string): void {
    if (item instanceof Map) {
      for (const [key, value] of item) this.assign(name ? `${name}.${key}` : key, value, where);
    } else if (item instanceof InputError) this.spoil(name, item, where);
    else if (
      JSON.stringify(item) !== JSON.stringify(this.variables.get(name)?.item) &&
      this.mayChange(name, true, where)
    ) {
      this.variables.set(name, { item, where, branch: this.branch });
      if (isScalar(item)) this.used.delete(name);
    }
  }

  assignEntries(name: string, indices: Index[], value: Value, where: string): void {
    const old = this.variables.get(name);
    if (old?.item instanceof InputError || !this.mayChange(name, false, where)) return;
    const isBlank = old === undefined || isScalar(old.item) || isZeros(old.item);
    const filling =
      (!isBlank && old.filling) || new Filling(old?.grows && isBlank ? [] : (old?.item ?? []), indices.length);
    const isRepeat = filling.assign(indices, value);
    if (!this.mayChange(name, isRepeat, where)) return;
    this.variables.set(name, {
      item: filling.value,
      where: old?.where ?? where,
      branch: this.branch,
      filling,
      grows: filling.grows,
    });
  }
}
