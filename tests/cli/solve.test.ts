import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'odesmith-solve-'));
afterAll(() => rmSync(folder, { recursive: true }));

const solve = (line: string): { status: number | null; stdout: string; stderr: string } =>
  spawnSync(process.execPath, [resolve('dist/cli/main.js'), 'solve', ...line.split(' ')], {
    cwd: folder,
    encoding: 'utf8',
  });
const csv = (name: string): string[] => readFileSync(join(folder, name), 'utf8').trimEnd().split('\n');

test("the flags reach a cell of the waveform paper's Table 4.1a", () => {
  const { stdout } = solve(
    'radau-iia:4 --problem hires --scheme crout --waveform jacobi --window 2 --sweeps 7 --iterations 2 --inner-iterations 2 --json',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    t: 305,
    digits: expect.closeTo(4.2, 0.7),
    // Seven sweeps over a window of two steps overlap, and take as long as eight steps.
    work: { sequentialSolves: 10 * 8 * 2 * 2 },
  });
});

test('a module with parameters and no Jacobian gives a summary and a trajectory', () => {
  writeFileSync(
    join(folder, 'spring.mjs'),
    'export default ({ k }) => ({ t0: 0, tEnd: 1, y0: [1], dy0: [0], f: (t, [y]) => [-k * y] });',
  );
  const { status, stdout } = solve('gauss:4 --problem spring.mjs --parameter k=4 --steps 20 --out spring.csv');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^y +-0\.416146836547/m);
  const lines = csv('spring.csv');
  expect([lines.length, lines[0], lines[1]]).toEqual([22, 't,y1,dy1', '0,1,0']);
  expect(Number(lines[21].split(',')[2])).toBeCloseTo(-2 * Math.sin(2), 11);
});

test('a breakdown exits with 1, and keeps the solution so far', () => {
  writeFileSync(join(folder, 'root.mjs'), 'export const t0 = 0, tEnd = 1, y0 = [0], f = (t) => [Math.sqrt(0.55 - t)];');
  const { status, stdout, stderr } = solve('radau-iia:2 --problem root.mjs --steps 10 --out root.csv --json');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^odesmith: Step 6 of 10, from t = 0.5: f returned NaN/);
  expect(JSON.parse(stdout)).toMatchObject({ t: 0.5, steps: 5, failure: { reason: 'not-finite', step: 6 } });
  expect(csv('root.csv')).toHaveLength(7);
});

test('a tolerance, with the solution at requested times in a file', () => {
  const { status, stdout } = solve(
    'radau-iia:3@LU --problem kaps --rtol 1e-8 --atol 1e-9,1e-10 --times 0:0.1:0.3,1 --out k.csv',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/^steps +\d+ accepted, \d+ rejected/m);
  const rows = csv('k.csv')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  expect(rows.map(([t]) => t)).toEqual([0, 0.1, 0.2, 0.3, 1]);
  for (const [t, , y] of rows) expect(y).toBeCloseTo(Math.exp(-t), 7);
});

test('iterations that do not contract are warned of', () => {
  const { status, stderr } = solve('radau-iia:3@LU --problem van-der-pol --t-end 810 --steps 8100 --iterations 3');
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^warning: the iterations did not contract .* t = 80[67]/),
  ]);
});

test.each([
  ['gauss:2 --problem kaps --steps 5 --rtol 1e-3 --out old.csv --force', /either steps, .* or a tolerance/],
  ['gauss:2', /--problem is needed/],
  ['gauss:2 --problem absent.mjs', /no such file/],
  ['gauss:2 --problem kaps --window 2', /--window needs --waveform/],
  ['gauss:2 --problem kaps --equation-order 2 --out old.csv --force', /Nyström method/],
  ['gauss:2 --problem kaps --out old.csv', /old.csv exists/],
])('%s exits with 2, and leaves files alone', (line, message) => {
  writeFileSync(join(folder, 'old.csv'), 'kept');
  expect(solve(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(csv('old.csv')).toEqual(['kept']);
});
