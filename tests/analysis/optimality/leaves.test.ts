import { describe, expect, it } from 'vitest';
import { subjectOf } from '../../../src/analysis/certify/subject.js';
import { Brancher } from '../../../src/analysis/optimality/brancher.js';
import { encloseExpansion } from '../../../src/analysis/optimality/expansion.js';
import { Vertices, wholeCube } from '../../../src/analysis/optimality/vertices.js';
import { namedCorrector } from '../../../src/methods/corrector.js';
import { explicitStages } from '../../../src/methods/implicit-block.js';
import { exactChecker, fillCube } from './exact-leaf.js';

const SAMPLES = 12;
const disc = (radius, isImaginary = false) => ({ kind: 'disc', radius, isImaginary });

describe.each([
  ['nodes:0,1/6,7/12,11/12,1', 2, disc(0.4111), ['laguerre', 'sign']],
  ['radau-iia:3', 2, disc(0.4614), ['laguerre', 'sign']],
  ['gauss:3', 1, disc(0.3008, true), ['laguerre', 'sign']],
  ['newton-cotes:4', 2, { kind: 'interval', low: -0.37, high: 0.51 }, ['laguerre', 'sign']],
  ['radau-iia:2', 2, { kind: 'interval', low: -0.001, high: 0.4995 }, ['real']],
  ['newton-cotes:4', 2, { kind: 'nilpotent', known: [[0.3, 0.32, 0.62, 0.64, 0.78, 0.8]] }, ['nilpotent']],
])('%s for order %i, against %j', (name, equationOrder, goal, kinds) => {
  const method = namedCorrector(name, equationOrder);
  const { expansion } = encloseExpansion(subjectOf(method, false), method);
  const skip = explicitStages(method);
  const exact = exactChecker(
    method.exact.A.slice(skip).map((row) => row.slice(skip)),
    expansion.unit,
  );
  const leaves = [];
  new Brancher(expansion, goal).run(wholeCube(expansion.k), 20_000, (box, cuts, weights) =>
    leaves.push({ box, cuts, weights, inequalities: cuts.map(({ inequality }) => inequality) }),
  );
  const sample = leaves.filter((_, i) => i % Math.ceil(leaves.length / SAMPLES) === 0);

  it('has leaves that exact arithmetic excludes too', () => {
    expect(sample.length).toBeGreaterThan(4);
    for (const { box, inequalities, weights } of sample) {
      expect(exact.excludes(goal, box, inequalities, weights)).toBe(true);
    }
    expect(
      sample.some(({ inequalities, weights }) => exact.excludes(goal, wholeCube(expansion.k), inequalities, weights)),
    ).toBe(false);
  });

  it.each(kinds)('bounds the exact value of a cut of the kind %s from above, and closely', (kind) => {
    const [vertices, row] = [new Vertices(expansion.k), new Float64Array(2 ** expansion.k)];
    const cases = leaves.flatMap(({ box, cuts }) =>
      cuts.flatMap((cut) => (cut.inequality.kind === kind ? { box, cut } : [])),
    );
    expect(cases.length).toBeGreaterThan(0);
    for (const { box, cut } of cases.filter((_, i) => i % Math.ceil(cases.length / 5) === 0)) {
      vertices.moveTo(box);
      vertices.bound(cut, row);
      expect(exact.isBoundedBy(box, cut.inequality, row, 1e-6 * Math.max(...row.map(Math.abs)))).toBe(true);
    }
  });

  it.skipIf(goal.kind === 'nilpotent')('has leaves that fill the cube', () => {
    expect(fillCube(leaves.map(({ box }) => box))).toBe(true);
  });
});
