import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { complete } from '../../dist/cli/completion.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

test.each([
  ['odesmith ex', ['export'], false],
  ['odesmith export x --un', ['--unroll'], false],
  ['odesmith export x --format j', ['json', 'julia'], false],
  ['odesmith export x --format=py', ['--format=python'], false],
  ['odesmith export --format c RADAU-iia:3', ['radau-iia:3'], false],
  ['odesmith report gauss:2 newton-cotes', [2, 3, 4, 5].map((s) => `newton-cotes:${s}`), true],
  ['odesmith export x --out ', [], true],
  ['odesmith completion z', ['zsh'], false],
  ['odesmith nonsense ', [], false],
])('"%s"', async (line, words, files) => {
  expect(await complete(line)).toEqual({ words, files });
});

test('bash completes the part of a corrector after its colon', () => {
  const script = `
    odesmith() { "$NODE" "$MAIN" "$@"; }
    eval "$(odesmith completion bash)"
    COMP_LINE='odesmith export gauss:'; COMP_POINT=\${#COMP_LINE}
    _odesmith odesmith '' :
    echo "\${COMPREPLY[@]}"`;
  const env = { ...process.env, NODE: process.execPath, MAIN };
  expect(execFileSync('bash', ['-c', script], { env, encoding: 'utf8' })).toBe('2 3 4 5\n');
});
