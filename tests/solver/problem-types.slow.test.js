import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../command-line.js';

test('a strict program may leave out the kind, and one that switches over the first four kinds compiles', () => {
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
  const program = join(ROOT, 'tests/solver/fixtures/typed-problems.ts');
  expect(spawnSync(process.execPath, [compiler, ...flags, program], { encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });
});
