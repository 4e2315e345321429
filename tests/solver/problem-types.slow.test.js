import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../command-line.js';

test('strict programs compile: with specs, without a problem kind, and with a switch over the first four kinds', () => {
  const flags = [
    '--ignoreConfig',
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'es2023',
  ];
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  const programs = ['tests/solver/fixtures/typed-problems.ts', 'tests/search/fixtures/typed-specs.ts'].map((file) =>
    join(ROOT, file),
  );
  expect(spawnSync(process.execPath, [compiler, ...flags, ...programs], { encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });
});
