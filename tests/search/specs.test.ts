import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { loadJob } from '../../src/search/job.js';
import { parseSpec } from '../../src/search/spec/parse-spec.js';
import { workspace } from '../command-line.js';

const { path, write } = workspace();
const base = { family: 'diagonal', corrector: 'gauss:2' };

test.each([
  [{ ...base, equationOrdre: 2 }, /Did you mean "equationOrder"/],
  [{ ...base, family: 'diagnal' }, /Did you mean "diagonal"/],
  [{ ...base, objective: 'crout' }, /Unknown diagonal objective "crout"/],
  [{ ...base, size: 3 }, /"size" does not apply to the diagonal family/],
  [{ family: 'diagonal' }, /needs "corrector"/],
  [{ family: 'block', size: 3 }, /needs "order"/],
  [{ ...base, starts: 0 }, /"starts" must be at least 1, not 0/],
  [{ ...base, seed: 1.5 }, /"seed" must be a whole number/],
  [{ ...base, maxRhoInfinity: 'small' }, /must be a number, not "small"/],
  [{ ...base, equationOrder: 9 }, /must be at most 8/],
  [{ ...base, formatVersion: 2, future: true }, /formatVersion 2 is newer/],
  [{ A: [[1]], b: [1] }, /is a tableau, not a spec/],
  [[base], /a spec is an object/],
])('%j is refused', (spec, message) => {
  expect(() => parseSpec(spec)).toThrow(InputError);
  expect(() => parseSpec(spec)).toThrow(message);
});

test('a spec as people save it, with its corrector beside it', () => {
  mkdirSync(path('specs'));
  write('specs/mine.txt', '1/3 | 5/12 -1/12\n1 | 3/4 1/4\n| 3/4 1/4');
  write(
    'specs/a.json',
    '\uFEFF{ // mine\r\n"Family": "Single Newton", "CORRECTOR": "mine.txt", "equation_order": "2",\r\n"max-rho-infinity": "1/8", }',
  );
  const { spec, corrector } = loadJob(path('specs/a.json'));
  expect(spec).toMatchObject({
    name: 'a',
    family: 'single-newton',
    equationOrder: 2,
    maxRhoInfinity: 0.125,
    extraOrder: true,
  });
  expect(corrector.exact.A[0]).toEqual(['1/9', '-1/18']);
});

test('a flag that changes the problem drops the name of the spec', () => {
  expect(loadJob('rkn-3-radau-iia-3', { overrides: { seed: 4 } }).spec).toMatchObject({
    name: 'rkn-3-radau-iia-3',
    seed: 4,
  });
  expect(loadJob('rkn-3-radau-iia-3', { overrides: { corrector: 'gauss:3' } }).spec.name).toBeUndefined();
});
