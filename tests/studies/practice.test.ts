import { expect, test } from 'vitest';
import type { Tableau } from '../../src/methods/tableau.js';
import { printedBlockMethod } from '../../src/papers/block/methods.js';
import { matchesOf } from '../../src/studies/practice/matches.js';

const entrant = (id: string, name: string): Tableau => ({ ...printedBlockMethod(id), name, provenance: { spec: {} } });

test("the paper's own method ties, and (3.17) loses to (3.18) as in its tables", async () => {
  const { tables } = await matchesOf([entrant('3.18', 'copy'), entrant('3.17', 'other')], async () => {});
  expect(tables[1].rows).toMatchObject([
    // Tables 2 and 3 print 6.4 7.7 9.2 and 3.9 5.1 6.4 for these steps.
    { method: 'block-3.18', kaps: expect.stringMatching(/^6\.4 7\.7 9\.[12]$/), rotation: '3.9 5.1 6.4' },
    { method: 'copy', runs: '0 : 0', gain: '0.00', verdict: 'not clearly different' },
    { method: 'other', verdict: 'worse' },
  ]);
});
