import { expect, test } from 'vitest';
import { analyze, loadMethod, readTableau, search } from '../../../src/index.js';

const found = (spec) => search({ starts: 3, ...spec }, { workers: 0 });

test('groups of stages do not wait for each other, and one group is a diagonal', async () => {
  const spec = { family: 'triangular', corrector: 'radau-iia:3' };
  const [whole, pairs, one] = await Promise.all([1, 2, 3].map((processors) => found({ ...spec, processors })));
  expect(pairs.method.iteration.T.map((row) => row.map((x) => Number(x !== 0)).join(''))).toEqual([
    '100',
    '010',
    '111',
  ]);
  expect(one.value).toBeCloseTo(0.3354, 4);
  expect([whole.value < pairs.value, pairs.value < one.value]).toEqual([true, true]);
});

test('a block method whose D is the matrix of Radau IIA gets its diagonal', async () => {
  const { A: D, c } = loadMethod('radau-iia:2').exact;
  const corrector = readTableau({
    kind: 'block',
    c,
    A: [
      [0, 1],
      [0, 1],
    ],
    B: [
      [0, 0],
      [0, 0],
    ],
    D,
  });
  const { method, value } = await found({ family: 'diagonal', corrector });
  expect(method).toMatchObject({ kind: 'block', D: corrector.D, iteration: { type: 'diagonal' } });
  expect(value).toBeCloseTo(0.2108, 4);
  await expect(found({ family: 'diagonal', corrector, maxM1: 3 })).rejects.toThrow(/is a block method/);
});

// The stiff γ is det(M)^(1/2), and det A = 1/6.
test("for y''' = f the iteration stands in for A³, and has no stability count", async () => {
  const { method } = await found({
    family: 'single-newton',
    corrector: 'radau-iia:2',
    objective: 'stiff',
    equationOrder: 3,
  });
  expect(method.iteration.gamma).toBeCloseTo(6 ** -1.5, 14);
  expect(analyze(method)).toMatchObject({ rhoInfinity: 0 });
  expect(analyze(method)).not.toHaveProperty('m1');
});
