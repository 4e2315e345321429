import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, workspace } from '../command-line.js';

const { run, json, read, exists } = workspace();

// From independent searches with CMA-ES and complex Newton, in the order of the paper's rows.
const BEST_KNOWN = {
  'rkn-2': [0.5, 1 / 3, 1 / 3, 0.526695, 0.506192, 0.513555, 0.528335, 0.666197, 0.556941, 0.636571, 0.544988],
  'rkn-3': [1 / 3, 0.2, 0.2, 0.461937, 0.404993, 0.414617, 0.431281, 0.557007, 0.505414, 0.591677, 0.411569],
  'rkn-4': [2, 1.5, 1.5, 3.40811, 2.77655, 2.8182, 2.88775, 5.21836, 4.09465, 5.45457, 2.92949],
};

const rowsOf = (id, caption) =>
  json(`out/reports/${id}.json`).tables.find((table) => table.caption.includes(caption)).rows;

beforeAll(() => {
  expect(run('reproduce rkn-2 rkn-3 rkn-4 rkn-7 gauss-3.1 --out out').status).toBe(0);
}, 240_000);

test.each(Object.keys(BEST_KNOWN))('%s, searched from nothing, is within 0.1%% of the best known', (id) => {
  const rows = rowsOf(id, 'best found');
  expect(rows.length).toBe(11);
  for (const [i, { found, verdict, k, tableau, shortValue }] of rows.entries()) {
    expect(found / BEST_KNOWN[id][i]).toBeCloseTo(1, 3);
    expect(shortValue / found).toBeLessThan(1.006);
    expect(verdict).toMatch(k >= 3 && id !== 'rkn-2' ? /^better/ : /^better|^equal/);
    const committed = JSON.parse(readFileSync(join(ROOT, `tableaux/rkn/${tableau}.json`), 'utf8'));
    expect(json(`out/tableaux/rkn/${tableau}.json`).provenance.value).toBeCloseTo(committed.provenance.value, 4);
  }
});

test.each(Object.keys(BEST_KNOWN))('the proved brackets of %s hold the best known values', (id) => {
  const rows = rowsOf(id, 'proved').filter(({ k }) => id !== 'rkn-4' || k <= 3);
  expect(rows.length).toBe(id === 'rkn-4' ? 7 : 11);
  for (const [i, { lower, upper, isOptimal }] of rows.entries()) {
    expect([isOptimal, lower / upper >= 0.999]).toEqual([true, true]);
    expect(lower).toBeLessThan(BEST_KNOWN[id][i] + 1e-6);
    expect(upper).toBeGreaterThan(BEST_KNOWN[id][i] - 1e-6);
  }
});

test('all positive stiff solutions are listed, with the one that the paper printed', () => {
  const groups = new Map();
  for (const { corrector, role } of rowsOf('rkn-2', 'solutions'))
    groups.set(corrector, [...(groups.get(corrector) ?? []), role]);
  expect([...groups.values()].map((roles) => roles.length)).toEqual([1, 1, 1, 3, 3, 1, 1, 3, 5, 1, 2]);
  expect([...groups.values()].map((roles) => roles.findIndex((role) => role.includes('paper')))).toEqual([
    0, 0, 0, 2, 1, 0, 0, 2, 1, 0, 0,
  ]);
});

test('Table 7 has three wrong cells', () => {
  const wrong = rowsOf('rkn-7', 'differ').map(({ corrector, predictor, printed, recomputed }) => [
    corrector,
    predictor,
    printed,
    recomputed,
  ]);
  expect(wrong).toEqual([
    ['lobatto-iiia:3', 'I', 7, 21],
    ['lobatto-iiia:3', 'II', 7, 21],
    ['nodes:0,7/12,5/6,1', 'I', 6, 8],
  ]);
  // From an independent computation; a dash is no count up to 30.
  const counts = '4 2 2 2 17 18 21 21 3 4 2 3 8 5 7 4 - - - - 29 30 - - 6 6 8 7 27 24 14 13 - - - - - - - - 7 8 17 13';
  expect(
    rowsOf('rkn-7', 'All')
      .map(({ recomputed }) => recomputed ?? '-')
      .join(' '),
  ).toBe(counts);
  expect(read('out/reports/rkn-7.md')).toMatch(/depends on the tolerance[\s\S]*not monotone/);
  expect(exists('out/tableaux/published/ELZ7.json')).toBe(true);
});

test("the Gauss paper's two wrong matrices are flagged", () => {
  const verdicts = rowsOf('gauss-3.1', 'printed matrices').map(({ verdict }) => verdict);
  expect(verdicts).toEqual([
    'right',
    expect.stringMatching(/^wrong in L31;/),
    expect.stringMatching(/^wrong .* by 0.995$/),
  ]);
});

test('a rerun of one table changes nothing, and keeps the others in the index', () => {
  const files = ['reports/rkn-2.md', 'reports/index.html', 'reports/summary.md', 'tableaux/rkn/rkn-2-radau-iia-4.json'];
  const before = files.map((file) => read(`out/${file}`));
  expect(run('reproduce RKN-2 --out out --workers 1')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/index\.html#rkn-2\n/),
  });
  expect(files.map((file) => read(`out/${file}`))).toEqual(before);
  expect(run('reproduce rkn-33')).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean "rkn-3"') });
});

test('a further table opens the index, before the others', () => {
  expect(run('reproduce block-2 --out out').status).toBe(0);
  const tables = [...read('out/reports/index.html').matchAll(/class="report" id="(.+?)"( open)?/g)];
  expect(tables.map(([, id, open = '']) => id + open).join()).toBe('block-2 open,rkn-2,rkn-3,rkn-4,rkn-7,gauss-3.1');
});
