import { InputError } from '../../base/errors.js';

export interface SlurmPlan {
  shards: number;
  /** Worker processes of each shard. */
  cpus: number;
  /** The command line of odesmith, word by word. */
  program: string[];
  /** The spec and the result, as the scripts' folder sees them. */
  spec: string;
  out: string;
  /** More `#SBATCH` options, such as `--time=2:00:00`. */
  directives: string[];
}

/** A word as the shell must be given it. */
export const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** An option, its separator and its value, up to the next option that is outside quotes. */
const OPTION = /(--[\w-]+|-\w)(=|\s*)("[^"]*"|'[^']*'|.*?)(?=\s+--?[a-z]|\s*$)/gi;

/** sbatch splits a directive at spaces and ends it at a #, unless they are quoted. */
function directive(name: string, value: string): string {
  const isSafe = !/[\s#"'\\]/.test(value) || /^(?:"[^"]*"|'[^']*')$/.test(value);
  const word = isSafe ? value : `"${value.replace(/["\\]/g, '\\$&')}"`;
  return value === '' ? name : `${name}${name.startsWith('--') ? '=' : ' '}${word}`;
}

/** A user's `--array` may throttle the tasks or choose among them, and concerns the array alone. */
function sortDirectives(given: string[], shards: number): { array: string; shared: string[] } {
  const options = given.flatMap((text) => [...text.matchAll(OPTION)].map(([, name, , value]) => ({ name, value })));
  const isArray = ({ name }: { name: string }): boolean => name === '--array' || name === '-a';
  const array = (options.findLast(isArray)?.value ?? '').replace(/^(?=%|$)/, `1-${shards}`);
  const tasks = array
    .replace(/[%:]\d+/g, '')
    .split(/[,-]/)
    .map(Number);
  if (!tasks.every((task) => Number.isInteger(task) && task >= 1 && task <= shards)) {
    throw new InputError(`--array=${array} names tasks outside the shards, which are 1 to ${shards}.`);
  }
  return {
    array,
    shared: options.filter((option) => !isArray(option)).map(({ name, value }) => directive(name, value)),
  };
}

const submitScript = (out: string): string => `#!/bin/sh
# Submits the array, and the merge to follow it. Arguments are passed on to sbatch; --array goes to the array alone.
set -eu
cd "$(dirname "$0")"
mkdir -p logs shards
array=$(sbatch --parsable "$@" array.sbatch)

# A result from an earlier submission must not pass for this one's.
if [ -e ${quoted(out)} ]; then mv -f ${quoted(out)} ${quoted(`${out}.before-`)}"\${array%%;*}"; fi

unset SBATCH_ARRAY_INX
skip=
for word; do
  shift
  if [ -n "$skip" ]; then skip=; continue; fi
  case $word in
    -a | --array) skip=yes ;;
    -a?* | --array=*) ;;
    *) set -- "$@" "$word" ;;
  esac
done
merge=$(sbatch --parsable "$@" --dependency="afterany:\${array%%;*}" merge.sbatch)
echo "Submitted the array as job $array and the merge as job $merge. See logs/merge.log when it ends."
`;

/**
 * The scripts of a search as a Slurm job array, by file name. A shard resumes from its own file, so one that is
 * requeued or runs out of time loses nothing, and submitting again runs only what is left.
 */
export function slurmScripts({ shards, cpus, program, spec, out, directives }: SlurmPlan): Record<string, string> {
  const odesmith = program.map(quoted).join(' ');
  const workers = `--workers "\${SLURM_CPUS_PER_TASK:-${cpus}}"`;
  const { array, shared } = sortDirectives(directives, shards);
  const script = (options: string[], body: string): string => {
    const lines = [...options, `--cpus-per-task=${cpus}`, ...shared].map((option) => `#SBATCH ${option}`);
    return `#!/bin/sh\n${lines.join('\n')}\nset -eu\n${body}\n`;
  };
  return {
    'array.sbatch': script(
      ['--job-name=odesmith', `--array=${array}`, '--output=logs/shard-%a.log', '--open-mode=append', '--requeue'],
      `exec ${odesmith} search ${quoted(spec)} --shard "$SLURM_ARRAY_TASK_ID/${shards}" \\\n` +
        `  --out "shards/shard-$SLURM_ARRAY_TASK_ID.json" --resume ${workers}`,
    ),
    'merge.sbatch': script(
      ['--job-name=odesmith-merge', '--output=logs/merge.log'],
      `exec ${odesmith} merge shards/shard-*.json --out ${quoted(out)} --force ${workers}`,
    ),
    'submit.sh': submitScript(out),
  };
}
