import { expect, test } from 'vitest';
import { listFilter } from '../../src/cli/list-filter.ts';
import { listBundled } from '../../src/cli/listing.ts';

const names = (collection, args) => listBundled(collection, listFilter(args)).map(({ name }) => name);

test('methods and specs are filtered by corrector, under any spelling, and by family', () => {
  const methods = names('tableaux', { corrector: 'radau-right:4', family: 'triangular', equationOrder: '1' });
  expect(methods).toEqual(expect.arrayContaining(['waveform-crout', 'atlas-radau-iia-4-rk-triangular']));
  expect(methods.filter((name) => !/crout|radau-iia-4/.test(name) || /diag|rkn/.test(name))).toEqual([]);
  const specs = names('searches', { corrector: 'gauss', family: 'single-newton' });
  expect(specs).toEqual(expect.arrayContaining(['atlas-gauss-3-rkn-single-newton', 'atlas-gauss-4-rkn-single-newton']));
  expect(specs.filter((name) => !name.includes('gauss'))).toEqual([]);
  expect(names('tableaux', { family: 'block' })).toContain('BDF4');
  expect(() => listFilter({ family: 'diagnal' })).toThrow(/Did you mean "diagonal"/);
});
