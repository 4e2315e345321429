import type { Tableau } from '../methods/tableau.js';
import { equationOrderArgument, numberArgument } from './arguments.js';
import type { Arguments } from './command.js';
import { warn } from './output.js';

export const METHOD_HELP = 'A tableau file, a bundled name (see "odesmith list") or a corrector such as radau-iia:3';

/** Loads a METHOD under the command's `--equation-order` and `--uncertainty`, with warnings on stderr. */
export async function methodArgument(source: string, args: Arguments): Promise<Tableau> {
  const { loadMethod } = await import('../formats/load.js');
  return loadMethod(source, {
    equationOrder: equationOrderArgument(args),
    uncertainty: numberArgument(args, 'uncertainty'),
    onWarning: warn,
  });
}
