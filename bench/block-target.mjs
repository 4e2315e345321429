// Time to a verified target on one core, beside SciPy on the same score. Needs python3 with NumPy and SciPy.
// Usage: node bench/block-target.mjs [--seeds 5] [--limit 20]
// --limit is the seconds that one run may take. Start-up is left out on both sides.
import { parseArgs } from 'node:util';
import { blockProblem } from '../dist/search/block/problem.js';
import { search } from '../dist/search/run.js';
import { CASES, labelOf, rival, samples } from './block-rival.mjs';

const options = { seeds: { type: 'string', default: '5' }, limit: { type: 'string', default: '20' } };
const { values } = parseArgs({ options });
const [seeds, limit] = [Number(values.seeds), Number(values.limit)];
if (!(Number.isInteger(seeds) && seeds > 0 && limit > 0)) {
  console.error('--seeds takes a whole number, and --limit a number of seconds, both above 0.');
  process.exit(2);
}

/** The median over the seeds, with Infinity for a run that missed. It ends once misses have decided it. */
async function medianTime(label, run) {
  const times = [];
  for (let seed = 1; seed <= seeds; seed++) {
    if (2 * times.filter((time) => time === Infinity).length >= seeds) return Infinity;
    times.push(await run(seed));
    console.error(`${label}, seed ${seed}: ${shown(times.at(-1))} s`);
  }
  times.sort((p, q) => p - q);
  return (times[(seeds - 1) >> 1] + times[seeds >> 1]) / 2;
}

const shown = (seconds) => (seconds < Infinity ? seconds.toPrecision(3) : `> ${limit}`);

const lines = [
  '| Case | Target | odesmith, s | Nelder–Mead, s | Differential evolution, s | Ratio |',
  '|---|---|---|---|---|---|',
];
for (const spec of CASES) {
  const label = labelOf(spec);
  const ours = await medianTime(`${label}, odesmith`, async (seed) => {
    const began = performance.now();
    const { value } = await search({ ...spec, seed, maxSeconds: limit }, { workers: 0 });
    return value <= spec.target ? (performance.now() - began) / 1000 : Infinity;
  });
  const theirs = [];
  for (const optimizer of ['nelder-mead', 'differential-evolution']) {
    const run = (seed) => {
      const points = samples(blockProblem(spec), seed, 2000);
      return rival('block_target.py', { spec, optimizer, seed, points, seconds: limit }).seconds ?? Infinity;
    };
    theirs.push(await medianTime(`${label}, ${optimizer}`, run));
  }
  const fastest = Math.min(...theirs);
  const ratio = `${fastest < Infinity ? '' : '> '}${(Math.min(fastest, limit) / ours).toFixed(1)}`;
  lines.push(`| ${label} | ${spec.target} | ${[ours, ...theirs].map(shown).join(' | ')} | ${ratio} |`);
}
console.log(lines.join('\n'));
