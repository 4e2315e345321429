// A long search with two workers against one, and its memory at ten times the starts.
// Usage: node bench/scaling.mjs [--starts 1000]. Memory is read from /proc, so that part needs Linux.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { machine, pathOf, printTable } from './common.mjs';

const starts = Number(parseArgs({ options: { starts: { type: 'string', default: '1000' } } }).values.starts);

function proc(path) {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

/** The seconds that a search takes, and the sum of the peak resident sizes of its processes. */
async function run(corrector, count, workers) {
  const flags = `--family diagonal --corrector ${corrector} --equation-order 2 --starts ${count} --workers ${workers}`;
  const began = performance.now();
  const child = spawn(process.execPath, [pathOf('../dist/cli/main.js'), 'search', ...flags.split(' ')], {
    stdio: 'ignore',
  });
  const peaks = new Map();
  const timer = setInterval(() => {
    for (const pid of [String(child.pid), ...proc(`${child.pid}/task/${child.pid}/children`).trim().split(' ')]) {
      const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(proc(`${pid}/status`))?.[1] ?? 0);
      if (kilobytes > 0) peaks.set(pid, kilobytes);
    }
  }, 50);
  const [code] = await once(child, 'exit');
  clearInterval(timer);
  if (code !== 0) throw new Error(`odesmith search ${flags} ended with ${code}`);
  const megabytes = [...peaks.values()].reduce((sum, x) => sum + x, 0) / 1024;
  return { corrector, count, workers, seconds: (performance.now() - began) / 1000, megabytes };
}

const runs = [
  await run('radau-iia:7', starts, 1),
  await run('radau-iia:7', starts, 2),
  await run('radau-iia:4', 2 * starts, 2),
  await run('radau-iia:4', 20 * starts, 2),
];
console.log(`${machine()}.\n`);
printTable(
  ['Corrector', 'Starts', 'Workers', 'Seconds', 'MB, all processes'],
  runs.map(({ corrector, count, workers, seconds, megabytes }) => [
    corrector,
    count,
    workers,
    seconds.toFixed(1),
    megabytes.toFixed(0),
  ]),
);
console.log(`\nTwo workers are ${(runs[0].seconds / runs[1].seconds).toFixed(2)} times as fast as one.`);
console.log(`Ten times the starts take ${(runs[3].megabytes / runs[2].megabytes).toFixed(2)} times the memory.`);
