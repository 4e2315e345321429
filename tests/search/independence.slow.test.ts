import { expect, test } from 'vitest';
import { problemOf } from '../../src/search/families.js';
import { loadJob } from '../../src/search/job.js';
import { runTask } from '../../src/search/runner/tasks.js';

const rkn = { corrector: 'gauss:3', equationOrder: 2 };
const fewest = { corrector: 'radau-iia:3', objective: 'fewest-iterations', matrices: 2 };

test.each([
  { ...rkn, family: 'diagonal' },
  { ...rkn, family: 'diagonal', objective: 'chebyshev' },
  { ...rkn, family: 'single-newton', maxRhoInfinity: 0 },
  { ...rkn, family: 'single-newton', objective: 'norm', maxRhoInfinity: 0.01 },
  { ...rkn, family: 'single-newton', maxRhoInfinity: 0.2, maxGrowth: 1 },
  { family: 'diagonal', corrector: 'radau-iia:3', equationOrder: 2, maxM1: 3 },
  { ...fewest, family: 'triangular', maxRhoInfinity: 0 },
  { ...fewest, family: 'diagonal', maxGrowth: 2 },
  { ...fewest, family: 'single-newton' },
  { family: 'block', size: 2, order: 3 },
])('no task depends on what its worker did before: %j', async (spec) => {
  const job = loadJob(spec);
  const used = await problemOf(job);
  const run = (problem, work) => ({ ...runTask(problem, { job, deadline: Infinity, ...work }), milliseconds: 0 });
  const { leaders } = run(used, { starts: [0, 2] }).standings;
  for (const work of [{ finalist: 0, leaders }, { starts: [1, 2] }, { finalist: 0, leaders }])
    expect(run(used, work)).toEqual(run(await problemOf(job), work));
});
