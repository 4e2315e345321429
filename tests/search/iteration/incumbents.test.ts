import { expect, test } from 'vitest';
import { analyze, loadMethod, search } from '../../../src/index.js';

const found = (spec) => search({ starts: 1, ...spec }, { workers: 0 });

test('a family that holds a feasible LU is not infeasible', async () => {
  const corrector = 'nodes:0.04,0.31,0.69,0.96';
  const { method, value } = await found({ family: 'triangular', corrector, maxRhoInfinity: 0 });
  expect(analyze(method).rhoInfinity).toBe(0);
  expect(value).toBeLessThanOrEqual(analyze(loadMethod(`${corrector}@LU`)).supRho);
});

test('a norm that only a huge T brings down to 1 gives a T that converges', async () => {
  const { method } = await found({ family: 'triangular', corrector: 'lobatto-iiic:3', objective: 'norm' });
  expect(analyze(method).supRho).toBeLessThan(0.9);
  expect(method.provenance).toMatchObject({ unbeaten: 'LU', nearestMiss: expect.stringContaining('stands still') });
});

test('a start is not lost by an optimizer that has no time', async () => {
  const spec = { family: 'diagonal', corrector: 'radau-iia:3', equationOrder: 2 };
  const start = await found({ ...spec, starts: 4 });
  const again = await found({ ...spec, start: start.method, optimizer: 'differential-evolution', maxSeconds: 1e-6 });
  expect(again.value).toBeLessThanOrEqual(start.value * (1 + 1e-9));
});
