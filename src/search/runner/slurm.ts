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

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/**
 * The scripts of a search as a Slurm job array, by file name. A shard resumes from its own file, so one that is
 * requeued or runs out of time loses nothing, and submitting again runs only what is left.
 */
export function slurmScripts({ shards, cpus, program, spec, out, directives }: SlurmPlan): Record<string, string> {
  const odesmith = program.map(quoted).join(' ');
  const workers = `--workers "\${SLURM_CPUS_PER_TASK:-${cpus}}"`;
  const script = (options: string[], body: string): string => {
    const lines = [...options, `--cpus-per-task=${cpus}`, ...directives].map((option) => `#SBATCH ${option}`);
    return `#!/bin/sh\n${lines.join('\n')}\nset -eu\n${body}\n`;
  };
  return {
    'array.sbatch': script(
      ['--job-name=odesmith', `--array=1-${shards}`, '--output=logs/shard-%a.log', '--open-mode=append', '--requeue'],
      `exec ${odesmith} search ${quoted(spec)} --shard "$SLURM_ARRAY_TASK_ID/${shards}" \\\n` +
        `  --out "shards/shard-$SLURM_ARRAY_TASK_ID.json" --resume ${workers}`,
    ),
    'merge.sbatch': script(
      ['--job-name=odesmith-merge', '--output=logs/merge.log'],
      `exec ${odesmith} merge shards/shard-*.json --out ${quoted(out)} ${workers}`,
    ),
    'submit.sh': `#!/bin/sh
# Submits the array, and the merge to follow it. Arguments are passed on to sbatch.
set -eu
cd "$(dirname "$0")"
mkdir -p logs shards
array=$(sbatch --parsable "$@" array.sbatch)
merge=$(sbatch --parsable "$@" --dependency="afterany:\${array%%;*}" merge.sbatch)
echo "Submitted the array as job $array and the merge as job $merge. See logs/merge.log when it ends."
`,
  };
}
