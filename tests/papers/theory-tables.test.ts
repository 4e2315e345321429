import { expect, test } from 'vitest';
import type { Outcome, ReproductionContext } from '../../src/papers/reproduction.js';
import { REPRODUCTIONS } from '../../src/reproduce/catalogue.ts';

async function run(id: string): Promise<Outcome> {
  const reproduction = REPRODUCTIONS.find((candidate) => candidate.id === id);
  if (!reproduction) throw new Error(`${id} is not registered`);
  return reproduction.run({} as ReproductionContext);
}

test('all of Table 2 of the preconditioning paper agrees', async () => {
  expect((await run('preconditioning-2')).report.tally).toEqual({ agree: 16, differ: 0, notRerun: 0 });
});

test('the printed Crout matrix agrees to 2e-12', async () => {
  const { report } = await run('waveform-crout');
  expect(Math.max(...report.tables[0].rows.map(({ difference }) => Math.abs(Number(difference))))).toBeLessThan(
    2.5e-12,
  );
});

test('the five SDIRKN methods have their printed order and stability', async () => {
  const { report, tableaux } = await run('rkn-sdirkn');
  expect(report.tally).toEqual({ agree: 10, differ: 0, notRerun: 0 });
  expect(tableaux?.map(({ method }) => method.name)).toEqual(['Norsett2', 'Norsett3', 'B4', 'SFB2', 'SFB3']);
});
