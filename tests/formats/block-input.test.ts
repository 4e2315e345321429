import { expect, it } from 'vitest';
import { loadMethod, readTableau } from '../../src/formats/load.js';
import { bdf } from '../../src/methods/multistep.js';

it('loads a multistep method from its coefficients', () => {
  expect(loadMethod('multistep:1/2,-2,3/2:0,0,1').exact).toEqual(bdf(2).exact);
  expect(() => loadMethod('multistep:1,-4,3')).toThrow(/two lists/);
  expect(() => loadMethod('multistep:1,x:0,1')).toThrow(/alpha\[1\] is "x"/);
});

it('warns of repeated block points and a negative d', () => {
  const warnings: string[] = [];
  const text = '{"c": [1, 1], "A": [[0, 1], [0, 1]], "B": [[2, 0], [0, 0]], "D": [[-1, 0], [0, 1]]}';
  readTableau(text, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/points 1 and 2 are both 1/), expect.stringMatching(/d1 is -1 < 0/)]);
});
