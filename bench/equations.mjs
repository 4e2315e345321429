// Growth with the number of steps: the time of Volterra and delay equations, and the memory that a delay equation
// holds. Usage: node bench/equations.mjs
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { loadMethod, solve, testProblem } from '../dist/index.js';
import { cpuSeconds, machine, printTable } from './common.mjs';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
const radau = loadMethod('radau-iia:3');
const FACTORS = [1, 2, 4, 8];
const STEP = 0.1;
const COPIES = 50;

/** Copies of the Mackey–Glass equation. A delay spans 170 steps, however many steps there are. */
const mackeyGlass = (steps, copies = 1) => ({
  t0: 0,
  tEnd: steps * STEP,
  delays: [17],
  history: () => new Array(copies).fill(1.2),
  f: (_t, y, [old]) => y.map((x, i) => (0.2 * old[i]) / (1 + old[i] ** 10) - 0.1 * x),
});

const SERIES = [
  ['Integral equation', 400, (steps) => solve(radau, testProblem('volterra-integral'), { steps })],
  ['Integro-differential', 400, (steps) => solve(radau, testProblem('integro-differential'), { steps })],
  ['Delay, equal steps', 20_000, (steps) => solve(radau, mackeyGlass(steps), { steps })],
  ['Delay, rtol 1e-8', 20_000, (steps) => solve(radau, mackeyGlass(steps), { rtol: 1e-8 })],
];

function timed(run, size) {
  const start = cpuSeconds();
  const { steps } = run(size);
  return { steps, seconds: cpuSeconds() - start };
}

function timeRow([name, least, run]) {
  run(2 * least);
  const runs = FACTORS.map((factor) => timed(run, factor * least));
  const [before, last] = [runs.at(-3), runs.at(-1)];
  const power = Math.log(last.seconds / before.seconds) / Math.log(last.steps / before.steps);
  return [name, ...runs.map(({ steps, seconds }) => `${steps}: ${seconds.toPrecision(2)} s`), power.toFixed(2)];
}

function liveBytes() {
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** What is live at the last step, beyond what was live before the run. */
function heldMiB(problem, steps) {
  const before = liveBytes();
  let held = 0;
  const onStep = (t) => {
    if (t === problem.tEnd) held = liveBytes() - before;
  };
  solve(radau, { ...problem, band: [0, 0] }, { steps, onStep });
  return `${steps}: ${(held / 2 ** 20).toFixed(2)} MiB`;
}

const headings = FACTORS.map((factor) => `× ${factor}`);
console.log(`${machine()}. Three-stage Radau IIA.\n`);
printTable(['Steps and CPU time', ...headings, 'Power, from × 2 to × 8'], SERIES.map(timeRow));
console.log();
const sizes = FACTORS.map((factor) => 1000 * factor);
heldMiB(mackeyGlass(sizes[0], COPIES), sizes[0]);
printTable(
  [`Steps and memory, ${COPIES} delay equations`, ...headings],
  [
    ['Within reach of the delay', ...sizes.map((steps) => heldMiB(mackeyGlass(steps, COPIES), steps))],
    ['All steps kept', ...sizes.map((steps) => heldMiB({ ...mackeyGlass(steps, COPIES), maxDelay: 1e9 }, steps))],
  ],
);
