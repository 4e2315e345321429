import { InputError } from '../base/errors.js';
import type { Job } from '../search/job.js';
import { SPEC_FIELDS, specFieldHelp } from '../search/spec/spec-fields.js';
import { textArgument } from './arguments.js';
import type { Arguments, Option } from './command.js';
import { warn } from './output.js';

export const SPEC_HELP =
  'A spec file, or a bundled spec (see "odesmith list specs"). Flags add to it or replace its fields';

const FIELDS = SPEC_FIELDS.filter((key) => key !== '$schema' && key !== 'formatVersion');

/** Every field of a spec as a flag. */
export const SPEC_OPTIONS: Record<string, Option> = Object.fromEntries(FIELDS.map((key) => [key, specFieldHelp(key)]));

export const hasSpec = (args: Arguments): boolean => ['spec', ...FIELDS].some((key) => args[key] !== undefined);

/** The job of the positional `spec` and the flags. */
export async function jobArgument(args: Arguments, defaults: object = {}): Promise<Job> {
  if (!hasSpec(args)) {
    throw new InputError(
      'Give a spec file, or flags as in: --family diagonal --corrector radau-iia:4 --equation-order 2',
    );
  }
  const { loadJob } = await import('../search/job.js');
  const overrides = Object.fromEntries(FIELDS.map((key) => [key, args[key]]));
  return loadJob(textArgument(args, 'spec') ?? defaults, { overrides, onWarning: warn });
}
