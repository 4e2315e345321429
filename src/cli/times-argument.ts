import { InputError } from '../base/errors.js';
import { parseNumber, textArgument } from './arguments.js';
import type { Arguments } from './command.js';

const MAX_TIMES = 1_000_000;

function range(text: string, flag: string): number[] {
  const numbers = text.split(':').map((part) => parseNumber(part, flag));
  if (numbers.length === 1) return numbers;
  const [first, step, last] = numbers;
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (numbers.length !== 3 || !(count >= 1 && count <= MAX_TIMES)) {
    throw new InputError(`${flag}: "${text}" must be FIRST:STEP:LAST, with 1 to ${MAX_TIMES} times, as in 0:0.1:1.`);
  }
  // Fifteen digits turn 3 × 0.1 back into 0.3.
  const time = (n: number): number =>
    Math.abs(first + n * step) < 1e-9 * Math.abs(step) ? 0 : Number((first + n * step).toPrecision(15));
  return Array.from({ length: count }, (_, n) => (n === 0 ? first : time(n)));
}

/** Times and ranges FIRST:STEP:LAST, separated by commas. */
export const timesArgument = (args: Arguments, key: string): number[] | undefined =>
  textArgument(args, key)
    ?.split(',')
    .flatMap((part) => range(part, `--${key}`));
