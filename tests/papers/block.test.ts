import { expect, it } from 'vitest';
import { reproduceTable1 } from '../../src/papers/block/table-1.js';

const context = { search: () => Promise.reject(new Error('no search')), progress: async () => {}, timings: false };

it('marks the three wrong figures of Table 1, and decides A-stability', async () => {
  const { report, tableaux } = await reproduceTable1(context);
  const [figures, proofs] = report.tables.map(({ rows }) => rows);
  const wrong = figures.filter(({ verdict }) => verdict === 'DIFFERS');
  expect(wrong.map(({ method, figure, recomputed }) => [method, figure, Number(recomputed).toFixed(2)])).toEqual([
    ['BDF3', 'α', '86.03'],
    ['BDF4', 'α', '73.35'],
    ['BDF5', 'β', '9.39'],
  ]);
  expect(report.tally).toEqual({ agree: 37, differ: 3, notRerun: 0 });
  const proved = proofs.filter(({ aStable }) => aStable === 'proved').map(({ method }) => method);
  expect(proved).toEqual(['(3.8)', '(3.11)', '(3.14)', '(3.16)', 'BDF1', 'BDF2']);
  const refutation = /^refuted at z = (.*)i$/.exec(String(proofs.find(({ method }) => method === '(3.10)')?.aStable));
  expect(Number(refutation?.[1])).toBeGreaterThan(0);
  expect(Number(refutation?.[1])).toBeLessThan(0.00664);
  expect(tableaux).toHaveLength(13);
});
