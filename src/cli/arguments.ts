import { InputError } from '../base/errors.js';
import { numberOfText } from '../base/number-text.js';
import { MAX_EQUATION_ORDER } from '../methods/corrector.js';
import type { Arguments, Option } from './command.js';

export const flagName = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export const JSON_OPTION: Option = { describe: 'Print one JSON object', flag: true };
export const FORCE_OPTION: Option = { describe: 'Replace the output file if it exists', flag: true };
export const WORKERS_OPTION: Option = { describe: 'Worker processes (default: one a core)' };
export const EQUATION_ORDER_OPTION: Option = {
  describe: `1 for y' = f, 2 for y'' = f, which takes the Nyström form of an RK method, and so on up to ${MAX_EQUATION_ORDER}`,
  suggestions: ['1', '2'],
};

export const textArgument = (args: Arguments, key: string): string | undefined => args[key] as string | undefined;
export const listArgument = (args: Arguments, key: string): string[] => [args[key] ?? []].flat() as string[];

/** A decimal or a fraction `p/q`. */
export function parseNumber(text: string, what: string): number {
  const value = numberOfText(text);
  if (value === undefined) throw new InputError(`${what}: "${text}" is not a number.`);
  return value;
}

export const parseNumbers = (text: string, what: string): number[] =>
  text.split(',').map((part) => parseNumber(part, what));

export function numberArgument(args: Arguments, key: string): number | undefined {
  const text = textArgument(args, key);
  return text === undefined ? undefined : parseNumber(text, flagName(key));
}

export function numbersArgument(args: Arguments, key: string): number[] | undefined {
  const text = textArgument(args, key);
  return text === undefined ? undefined : parseNumbers(text, flagName(key));
}

export function integerArgument(args: Arguments, key: string, least: number, most = 1e9): number | undefined {
  const value = numberArgument(args, key);
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return value;
  throw new InputError(`${flagName(key)} must be a whole number from ${least} to ${most}, not ${args[key]}.`);
}

export const equationOrderArgument = (args: Arguments): number | undefined =>
  integerArgument(args, 'equationOrder', 1, MAX_EQUATION_ORDER);

export const workersArgument = (args: Arguments): number | undefined => integerArgument(args, 'workers', 1, 1024);

/** Refuses the first of these options that is given. `reason` continues a sentence about it. */
export function refuseArguments(args: Arguments, keys: string[], reason: string): void {
  const given = keys.find((key) => args[key] !== undefined);
  if (given) throw new InputError(`${flagName(given)} ${reason}.`);
}
