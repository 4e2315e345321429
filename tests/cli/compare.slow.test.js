import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { until, workspace } from '../command-line.js';

const { exists, path, run, start, write } = workspace();
const filesIn = (folder) => (exists(folder) ? readdirSync(path(folder)).filter((name) => name.endsWith('.json')) : []);
const SWEEP = 'sweep --corrector radau-iia:3 --equation-order 2 --predictor II --starts 16';

const isSorted = (values) => values.every((x, i) => i === 0 || values[i - 1] <= x);

test('compare ranks every family by the iterations that it needs on a problem, and recommends', () => {
  const { stdout, stderr } = run(
    'compare radau-iia:2 --problem rotation --steps 20 --t-end 4 --starts 2 --json --out all',
  );
  const { rows, recommendations } = JSON.parse(stdout);
  const byLabel = Object.fromEntries(rows.map((row) => [row.iteration, row]));
  expect(byLabel, stderr).toMatchObject({
    LU: { supRho: expect.closeTo(0.1837, 4), origin: 'formula', ratioToLU: 1 },
    'MIN-SR-S': { supRho: expect.closeTo(0.262, 4) },
    MIN3: { origin: 'printed' },
    TRI2: { origin: 'shipped', factorizations: 4 },
    'diagonal, zarantonello': { supRho: expect.closeTo(0.2108, 4), origin: 'searched' },
    'single-newton, stiff': { supRho: expect.closeTo(0.1835, 4) },
  });
  expect(isSorted(rows.map(({ iterations }) => iterations))).toBe(true);
  expect(readdirSync(path('all')).length).toBe(rows.length);
  for (const { factorizations, exact, frozen } of recommendations.filter((row) => row.factorizations !== 'any')) {
    for (const label of [exact, frozen]) expect(byLabel[label].factorizations).toBeLessThanOrEqual(factorizations);
  }
});

test('compare names the cause where a problem cannot be integrated', () => {
  write('broken.mjs', 'export default { t0: 0, tEnd: 1, y0: [1], f() { throw new Error("no data"); } };');
  const { status, stderr } = run('compare radau-iia:2 --problem broken.mjs');
  expect([status, stderr]).toEqual([1, expect.stringContaining('f threw "no data"')]);
});

test('sweep trades m₁ against sup ρ', () => {
  const { rows } = JSON.parse(run(`${SWEEP} --json`).stdout);
  expect(rows.map(({ maxM1, m1 }) => [maxM1, m1])).toEqual([
    [2, 2],
    [3, 3],
    [4, 4],
    ['none', 4],
  ]);
  for (const [i, bound] of [0.6058, 0.5167, 0.4625].entries()) expect(rows[i].supRho).toBeLessThan(bound);
});

test('the tables come as CSV and LaTeX, and --sort rho ranks by sup ρ', () => {
  const line = 'compare radau-iia:2 --problem kaps --starts 2 --sort rho --format csv';
  const [headings, ...rows] = run(line).stdout.trim().split('\n');
  const cellsOf = (row) => row.replace(/"[^"]*"/g, 'text').split(',');
  const radii = rows.map((row) => Number(cellsOf(row)[cellsOf(headings).indexOf('sup ρ')]));
  expect(radii[0]).toBeCloseTo(0.1422, 4);
  expect(radii).toEqual(radii.toSorted((p, q) => p - q));
  expect(run('sweep --corrector radau-iia:2 --to 1 --starts 2 --format latex').stdout).toMatch(/^\\begin\{tabular\}/);
});

test.each([
  ['sweep', `${SWEEP.replace('16', '200')}`, 1],
  ['compare', 'compare radau-iia:4', 3],
])('Ctrl-C in %s keeps what was finished', async (folder, line, files) => {
  const { pid, ended } = start(`${line} --workers 1 --json --out ${folder}`);
  await until(() => filesIn(folder).length >= files, 'the first tableaux');
  process.kill(-pid, 'SIGINT');
  const { status, stdout } = await ended;
  const { rows, interrupted } = JSON.parse(stdout);
  expect([status, interrupted]).toEqual([130, true]);
  expect(rows.length).toBeGreaterThanOrEqual(Math.max(files - 1, 1));
  expect(filesIn(folder)).toEqual(expect.arrayContaining(rows.map(({ name }) => `${name}.json`)));
});

test('a problem that calls for a tolerance gets work against precision, beside simplified Newton', () => {
  const { workByTolerance, recommendations } = JSON.parse(
    run('compare radau-iia:2 --problem robertson --rtol 1e-4 --starts 2 --json').stdout,
  );
  const [newton, lu] = ['simplified Newton', 'LU'].map((label) =>
    workByTolerance.find((row) => row.iteration === label),
  );
  expect(Math.min(newton.digits, lu.digits)).toBeGreaterThan(2);
  expect(newton.iterations).toBeLessThan(lu.iterations);
  expect(recommendations).toBeUndefined();
});
