import { InputError } from '../io/errors.js';
import type { Arguments, Option } from './command.js';

export const flagName = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export const JSON_OPTION: Option = { describe: 'Print one JSON object', flag: true };
export const FORCE_OPTION: Option = { describe: 'Replace the output file if it exists', flag: true };
export const EQUATION_ORDER_OPTION: Option = {
  describe: "1 for y' = f, or 2 for y'' = f, which takes the Nyström form of an RK method",
  suggestions: ['1', '2'],
};

export const textArgument = (args: Arguments, key: string): string | undefined => args[key] as string | undefined;
export const listArgument = (args: Arguments, key: string): string[] => [args[key] ?? []].flat() as string[];

/** A decimal or a fraction `p/q`. */
export function parseNumber(text: string, what: string): number {
  const parts = text.replace('−', '-').split('/');
  const [top, bottom = 1] = parts.map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  if (parts.length > 2 || !Number.isFinite(top / bottom)) throw new InputError(`${what}: "${text}" is not a number.`);
  return top / bottom;
}

export function numberArgument(args: Arguments, key: string): number | undefined {
  const text = textArgument(args, key);
  return text === undefined ? undefined : parseNumber(text, flagName(key));
}

export function integerArgument(args: Arguments, key: string, least: number, most = 1e9): number | undefined {
  const value = numberArgument(args, key);
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return value;
  throw new InputError(`${flagName(key)} must be a whole number from ${least} to ${most}, not ${args[key]}.`);
}

export const equationOrderArgument = (args: Arguments): 1 | 2 | undefined =>
  integerArgument(args, 'equationOrder', 1, 2) as 1 | 2 | undefined;
