import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { HAS_PROC, isRunning, MAIN, ROOT, until, workspace } from '../command-line.js';

const { cwd, path, run, start, read, write, json, exists } = workspace();

const SHORT = 'search --family single-newton --corrector gauss:3 --equation-order 2 --starts 11 --seed 5';
const LONG = 'search --family diagonal --corrector radau-iia:5 --equation-order 2 --starts 1000';
const doneIn = (name) => (exists(name) ? json(name).standings.done.reduce((sum, [from, to]) => sum + to - from, 0) : 0);

describe('the result is the same, bit for bit', () => {
  beforeAll(() => {
    run(`${SHORT} --workers 1 --out one.json`);
    for (const index of [1, 2, 3]) run(`${SHORT} --shard ${index}/3 --workers 1 --out s${index}.json`);
  });

  test('with one worker or two', () => {
    expect(run(`${SHORT} --workers 2`).stdout).toBe(read('one.json'));
  });

  test('from shards in any order', () => {
    expect(run('merge s3.json s1.json s2.json --out merged.json').status).toBe(0);
    expect(read('merged.json')).toBe(read('one.json'));
  });

  test('and merge names missing, repeated and mismatched shards', () => {
    run(`${SHORT.replace('seed 5', 'seed 6')} --shard 2/3 --out other.json`);
    const refusal = (files) => {
      const { status, stderr } = run(`merge ${files} --out never.json`);
      return `${status} ${stderr}`;
    };
    expect(refusal('s2.json')).toMatch(/^2 .*missing shards 1, 3 of 3/s);
    expect(refusal('s1.json s2.json s2.json s3.json')).toMatch(/^2 .*shard 2 is repeated: s2.json, s2.json/s);
    expect(refusal('s1.json other.json s3.json')).toMatch(/^2 .*other.json does not match s1.json: seed is 6, not 5/s);
    expect(refusal('one.json')).toMatch(/^2 .*one.json is not a checkpoint or a shard/s);
    expect(exists('never.json')).toBe(false);
  });

  test('from the scripts for Slurm', () => {
    expect(run(`${SHORT.replace('search', 'slurm')} --shards 2 --time 5 --out job`).status).toBe(0);
    expect(read('job/array.sbatch')).toMatch(/#SBATCH --array=1-2\n[\s\S]*#SBATCH --time=5\n/);
    const script = (name, task) =>
      spawnSync('sh', [name], { cwd: path('job'), env: { ...process.env, SLURM_ARRAY_TASK_ID: task } }).status;
    expect([
      script('array.sbatch', 2),
      script('merge.sbatch'),
      script('array.sbatch', 1),
      script('merge.sbatch'),
    ]).toEqual([0, 2, 0, 0]);
    expect(read('job/result.json')).toBe(read('one.json'));
    expect(run('slurm rkn-3-radau-iia-2 --shards 2 --out job --force').stderr).toMatch(/shards of another search/);
  });

  test.runIf(HAS_PROC)('after Ctrl-C, then kill -9, and a resume', async () => {
    const first = start(`${LONG} --workers 1 --out long.json`);
    await until(() => doneIn('long.json.checkpoint') > 0, 'a checkpoint');
    const workers = first.workers();
    process.kill(-first.pid, 'SIGINT');
    expect(await first.ended).toMatchObject({ status: 130, stderr: expect.stringContaining('--resume') });
    expect(workers.length).toBe(1);
    await until(() => !workers.some(isRunning), 'the workers to end');
    const { provenance, properties } = json('long.json');
    expect(provenance).toMatchObject({
      interrupted: true,
      value: properties.supRho,
      starts: doneIn('long.json.checkpoint'),
    });
    expect(run(`${LONG} --out long.json`)).toMatchObject({ status: 2, stderr: expect.stringContaining('--resume') });

    const second = start('search --resume --workers 1 --out long.json');
    await until(() => doneIn('long.json.checkpoint') > provenance.starts, 'a later checkpoint');
    const orphans = second.workers();
    process.kill(second.pid, 'SIGKILL');
    await until(() => !orphans.some(isRunning), 'the orphans to end');
    expect(doneIn('long.json.checkpoint')).toBeLessThan(1000);

    expect(run(`${LONG} --resume --out long.json`).status).toBe(0);
    expect(read('long.json')).toBe(run(LONG).stdout);
    expect(readdirSync(cwd).filter((name) => name.includes('long.json'))).toEqual(['long.json']);
  });
});

describe('a checkpoint', () => {
  const FROZEN = join(ROOT, 'tests/search/fixtures/version-1.checkpoint.json');

  test('of format version 1 is resumed, with its finished starts', () => {
    copyFileSync(FROZEN, path('old.json.checkpoint'));
    expect(run('search --resume --out old.json').status).toBe(0);
    expect(json('old.json').provenance).toMatchObject({ starts: 40, value: expect.closeTo(0.461937, 5) });
  });

  test('outlives a search that runs out of time', () => {
    const line = `${LONG}000 --max-seconds 0.2 --out timed.json --resume`;
    expect(run(line)).toMatchObject({ status: 0, stderr: expect.stringContaining('--resume') });
    const before = json('timed.json').provenance.starts;
    expect(run(line).status).toBe(0);
    expect(json('timed.json').provenance.starts).toBeGreaterThan(before);
  });

  test('that is damaged, or from another search, is refused and kept', () => {
    copyFileSync(FROZEN, path('frozen'));
    const cases = [
      [read('frozen').slice(0, 900), /damaged: it is not whole JSON/],
      [read('frozen').replace('"seed": 1', '"seed": 2'), /damaged: its checksum/],
      [read('frozen').replace('"formatVersion": 1', '"formatVersion": 2'), /formatVersion 2, which is newer/],
      [read('frozen'), /belongs to another search: there, family is "diagonal"/],
    ];
    for (const [text, message] of cases) {
      write('bad.json.checkpoint', text);
      expect(run(`${SHORT} --resume --out bad.json`)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(message),
      });
      expect(read('bad.json.checkpoint')).toBe(text);
    }
  });

  test('that cannot be written gives a clear error, and the last one stays', () => {
    copyFileSync(FROZEN, path('full.json.checkpoint'));
    const before = read('full.json.checkpoint');
    const line = `trap '' XFSZ; ulimit -f 1; exec "${process.execPath}" "${MAIN}" search --resume --out full.json`;
    const { status, stderr } = spawnSync('sh', ['-c', line], { cwd, encoding: 'utf8' });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write full.json.checkpoint: .*unchanged/)]);
    expect(read('full.json.checkpoint')).toBe(before);
    expect(readdirSync(cwd).filter((name) => name.includes('full.json'))).toEqual(['full.json.checkpoint']);
  });
});
