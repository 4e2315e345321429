import { resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { FORCE_OPTION, listArgument, textArgument, workersArgument } from '../arguments.js';
import type { Command } from '../command.js';
import { outFile } from '../out-file.js';
import { warn } from '../output.js';

export const command: Command = {
  usage: 'merge <shards..>',
  describe: 'Join the shards of a search into its result',
  positionals: { shards: 'The files that "odesmith search --shard I/N" wrote, all N of them' },
  options: {
    out: { describe: 'Write the tableau to this file, and a summary to stdout. Default: the tableau goes to stdout' },
    force: FORCE_OPTION,
    json: { describe: 'Print the tableau even with --out', flag: true },
    workers: { describe: 'Worker processes for the verification (default: one a core)' },
  },
  examples: [
    ['odesmith merge shard-*.json --out best.json', 'The tableau that one unbroken search would have written'],
  ],
  async run(args) {
    const [paths, target] = [listArgument(args, 'shards'), textArgument(args, 'out')];
    if (target !== undefined && paths.some((path) => resolve(path) === resolve(target))) {
      throw new InputError(`${target} is both a shard to read and the file to write. Choose another --out.`);
    }
    const out = outFile(args);
    const { mergeShards } = await import('../../search/runner/merge.js');
    const result = await mergeShards(paths, { workers: workersArgument(args), onWarning: warn });
    return (await import('../search-output.js')).deliver(result, out, args.json === true);
  },
};
