import { expect, test } from 'vitest';
import { workspace } from '../command-line.js';

const { run } = workspace();

test.each([
  ['--steps 10', /--steps needs --problem/],
  ['--problem kaps --steps 2.5', /whole numbers/],
  ['--sort fast', /figure "fast"/],
  ['--with gauss:2@LU', /no iteration of radau-iia:2/],
])('compare %s is refused', (flags, message) => {
  const { status, stderr } = run(`compare radau-iia:2 ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
