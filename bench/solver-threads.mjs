// Two-stage methods on a dense system: two threads against one, in turns within one run. The time includes starting
// the worker. Usage: node bench/solver-threads.mjs [dimension] [steps] [rounds]
import { availableParallelism, cpus } from 'node:os';
import { namedCorrector } from '../dist/methods/corrector.js';
import { printedBlockMethod } from '../dist/papers/block/methods.js';
import { selectedMethod } from '../dist/papers/rkn/methods.js';
import { alignColumns } from '../dist/report/terminal.js';
import { testProblem } from '../dist/solver/problems/registry.js';
import { solve } from '../dist/solver/solve.js';

const [dimension = 400, steps = 100, rounds = 5] = process.argv.slice(2).map(Number);

const CASES = [
  ['radau-iia:2, Crout, m = 3', namedCorrector('radau-iia:2'), 'dense', { scheme: 'crout', iterations: 3 }],
  ['ELC2, m = 2', selectedMethod('ELC2'), 'dense-second-order', { iterations: 2 }],
  ['block-3.11', printedBlockMethod('3.11'), 'dense', {}],
];

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const rows = CASES.map(([label, method, name, options]) => {
  const problem = testProblem(name, { dimension });
  const run = (threads) => {
    const start = performance.now();
    const { y } = solve(method, problem, { ...options, steps, threads });
    return { seconds: (performance.now() - start) / 1000, y: String(y) };
  };
  const pairs = Array.from({ length: rounds }, () => [run(1), run(2)]);
  const isSame = pairs.every(([one, two]) => one.y === two.y);
  if (!isSame) process.exitCode = 1;
  const seconds = [0, 1].map((i) => median(pairs.map((pair) => pair[i].seconds)).toFixed(2));
  const ratio = median(pairs.map(([one, two]) => one.seconds / two.seconds));
  return [label, ...seconds, ratio.toFixed(2), isSame ? 'yes' : 'NO'];
});

console.log(
  `Dimension ${dimension}, ${steps} steps, median of ${rounds}; ${availableParallelism()} cores of ${cpus()[0]?.model}`,
);
console.log(alignColumns([['method', '1 thread, s', '2 threads, s', 'speed-up', 'same bits'], ...rows]));
