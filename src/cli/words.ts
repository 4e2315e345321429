import { InputError } from '../base/errors.js';
import { flagName } from './arguments.js';
import type { Arguments, Command } from './command.js';

const TRUTHS: Record<string, boolean> = {
  true: true,
  yes: true,
  on: true,
  1: true,
  false: false,
  no: false,
  off: false,
  0: false,
};

/**
 * The words of a command line as yargs must be given them. Left alone, it takes a value such as `-.5,0` for an
 * option, and every value of a flag but `true` for false.
 */
export function prepareWords(words: string[], { options }: Command): string[] {
  const prepared: string[] = [];
  for (let at = 0; at < words.length; at++) {
    if (words[at] === '--') return [...prepared, ...words.slice(at)];
    const [, name = '', value] = /^(--[\w-]+)(?:=(.*))?$/s.exec(words[at]) ?? [];
    const key = Object.keys(options).find((known) => name === flagName(known) || name === `--${known}`);
    if (key !== undefined && options[key].flag && value !== undefined) {
      if (!Object.hasOwn(TRUTHS, value.toLowerCase())) {
        throw new InputError(`${name} takes no value, or else yes or no, not "${value}".`);
      }
      prepared.push(`${name}=${TRUTHS[value.toLowerCase()]}`);
    } else if (key !== undefined && !options[key].flag && value === undefined && /^-[\d.]/.test(words[at + 1] ?? '')) {
      prepared.push(`${name}=${words[++at]}`);
    } else prepared.push(words[at]);
  }
  return prepared;
}

/** Refuses what yargs lets through: an option given twice, and `--no-` before one that takes a value. */
export function checkArguments(args: Arguments, { options, positionals = {} }: Command): void {
  for (const key of [...Object.keys(options), ...Object.keys(positionals)]) {
    const option = options[key];
    if (!option?.flag && [args[key]].flat().includes(false)) {
      const name = flagName(key);
      throw new InputError(`There is no --no-${name.slice(2)}, since ${name} takes a value. Leave it out instead.`);
    }
    if (option && !option.repeatable && Array.isArray(args[key])) {
      throw new InputError(`${flagName(key)} is given more than once.`);
    }
  }
}
