// Time and memory of Radau IIA 3 at rtol 1e-5 on the banded Brusselator, on one thread. Each size runs in a process of
// its own, for the sake of its peak memory. Usage: node bench/solver-band.mjs
import { execFileSync } from 'node:child_process';
import { loadMethod, solve, testProblem } from '../dist/index.js';
import { cpuSeconds, machine, pathOf, printTable } from './common.mjs';

function measure(unknowns) {
  const run = (points) =>
    solve(loadMethod('radau-iia:3'), testProblem('brusselator', { points }), { rtol: 1e-5, threads: 1 });
  for (let warm = 0; warm < 5; warm++) run(500);
  const start = cpuSeconds();
  const { steps } = run(unknowns / 2);
  return { steps, seconds: cpuSeconds() - start, megabytes: process.resourceUsage().maxRSS / 1024 };
}

if (process.argv[2]) console.log(JSON.stringify(measure(Number(process.argv[2]))));
else {
  const sizes = [1000, 10_000, 100_000];
  const runs = sizes.map((size) =>
    JSON.parse(execFileSync(process.execPath, [pathOf('solver-band.mjs'), String(size)])),
  );
  console.log(`${machine()}\n`);
  printTable(
    ['Unknowns', 'Steps', 'CPU seconds', 'Over the row before', 'Peak MB of the process'],
    runs.map(({ steps, seconds, megabytes }, i) => [
      sizes[i],
      steps,
      seconds.toPrecision(2),
      i > 0 ? (seconds / runs[i - 1].seconds).toFixed(1) : '',
      megabytes.toFixed(0),
    ]),
  );
}
