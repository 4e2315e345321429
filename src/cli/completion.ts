import { FAMILIES } from '../methods/corrector-families.js';
import { bundledFiles } from '../platform/bundled.js';
import { flagName } from './arguments.js';
import type { Command } from './command.js';
import { commandNames, loadCommand } from './registry.js';

export interface Completion {
  words: string[];
  /** The shell should offer file names too. */
  files: boolean;
}

const CORRECTORS = Object.keys(FAMILIES).flatMap((family) => [2, 3, 4, 5].map((stages) => `${family}:${stages}`));

const bundledNames = (collection: 'tableaux' | 'searches'): string[] =>
  bundledFiles(collection).map(({ name }) => name);

/** What an option or a positional of this name may be, where the command suggests nothing itself. */
function valuesOf(name: string): Completion {
  if (/^(?:methods?|start)$/.test(name)) return { words: [...bundledNames('tableaux'), ...CORRECTORS], files: true };
  if (name === 'corrector') return { words: CORRECTORS, files: true };
  if (name === 'spec') return { words: bundledNames('searches'), files: true };
  return { words: [], files: /out|file|shards|checkpoint/i.test(name) };
}

async function candidates(command: Command, before: string[], current: string): Promise<Completion> {
  const options = Object.entries(command.options);
  const valued = (word = ''): (typeof options)[number] | undefined =>
    options.find(([key, { flag }]) => !flag && flagName(key) === word);
  const [, flag] = /^(--[\w-]+)=/.exec(current) ?? [];
  const option = valued(flag ?? before.at(-1));
  if (option) {
    const [key, { suggestions }] = option;
    const { words, files } = suggestions ? { words: suggestions, files: key === 'problem' } : valuesOf(key);
    return { words: words.map((word) => (flag ? `${flag}=${word}` : word)), files };
  }
  const flags = { words: [...options.map(([key]) => flagName(key)), '--help'], files: false };
  const [positional] = Object.keys(command.positionals ?? {});
  const isGiven = before.some((word, i) => !word.startsWith('-') && !valued(before[i - 1]));
  if (current.startsWith('-') || !positional || (isGiven && !command.usage.includes('..'))) return flags;
  return command.suggest ? { words: [...(await command.suggest())], files: false } : valuesOf(positional);
}

/** What may follow a command line that ends at the cursor. */
export async function complete(line: string): Promise<Completion> {
  const [, ...words] = line.trimStart().split(/\s+/);
  const [current = '', [name, ...before]] = [words.at(-1), words.slice(0, -1)];
  const names = commandNames();
  let found: Completion = { words: current.startsWith('-') ? ['--help', '--version'] : names, files: false };
  if (name !== undefined) {
    const known = names.find((candidate) => candidate === name.toLowerCase());
    found = known ? await candidates(await loadCommand(known), before, current) : { words: [], files: false };
  }
  const matching = found.words.filter((word) => word.toLowerCase().startsWith(current.toLowerCase()));
  // Shells take a colon for the start of a new file name.
  return { words: matching, files: found.files && !(current.includes(':') && matching.length > 0) };
}
