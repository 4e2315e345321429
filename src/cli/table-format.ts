import { InputError } from '../base/errors.js';
import { unknownName } from '../base/suggest.js';
import { TABLE_FORMATS, type TableFormat } from '../report/table-formats.js';
import { textArgument } from './arguments.js';
import type { Arguments, Option } from './command.js';

const NAMES = Object.keys(TABLE_FORMATS) as TableFormat[];

export const FORMAT_OPTION: Option = { describe: `Print the tables alone, as ${NAMES.join(', ')}`, suggestions: NAMES };

/** A format is known by its name or by its extension. */
export function formatArgument(args: Arguments): TableFormat | undefined {
  const given = textArgument(args, 'format')?.toLowerCase();
  if (given === undefined) return undefined;
  if (args.json) throw new InputError('Give --format or --json, not both.');
  const format = NAMES.find((name) => given === name || given === TABLE_FORMATS[name].extension);
  if (!format) throw new InputError(unknownName('format', given, NAMES));
  return format;
}
