import { expect, it } from 'vitest';
import { certify as certifyBuilt } from '../../../dist/index.js';
import { certify } from '../../../src/analysis/certify/certify.js';
import { subjectOf } from '../../../src/analysis/certify/subject.js';
import { supremumOfRadius } from '../../../src/analysis/iteration/radius.js';
import { Cover, finished } from '../../../src/analysis/optimality/cover.js';
import { encloseExpansion } from '../../../src/analysis/optimality/expansion.js';
import { loadMethod } from '../../../src/formats/load.js';
import { namedCorrector } from '../../../src/methods/corrector.js';
import { implicitBlock } from '../../../src/methods/implicit-block.js';
import { rungeKuttaTableau } from '../../../src/methods/tableau.js';
import { createRandom } from '../../../src/optimize/random.js';
import { PRINTED_ROWS } from '../../../src/papers/rkn/printed.js';
import { sampledRho, withD } from './sampled.js';

/** Collocation on random nodes for even seeds, and any matrix of small fractions for odd ones. */
function randomCorrector(seed, random) {
  const [k, equationOrder] = [2 + (seed % 3), 1 + ((seed >> 1) % 2)];
  const nodes = Array.from({ length: k }, (_, i) => `${10 * i + 1 + random.below(10)}/${10 * k}`);
  if (seed % 2 === 0) return namedCorrector(`nodes:${nodes.join()}`, equationOrder);
  const A = nodes.map((_, i) => nodes.map((_, j) => `${2 * random.below(20) - (i === j ? -5 : 15)}/64`));
  const b = nodes.map(() => `1/${k}`);
  return rungeKuttaTableau('random', { c: nodes, A, b, ...(equationOrder === 2 && { d: b }) });
}

it.each([...new Array(12).keys()])('proves no bound above the sup ρ of a sampled D, with seed %i', (seed) => {
  const random = createRandom(seed);
  const corrector = randomCorrector(seed, random);
  const moved = (D, spread) =>
    withD(
      corrector,
      D.map((d) => String(Number(d) * Math.exp(spread * random.normal()))),
    );
  const start = implicitBlock(corrector).M.map(() => 0.2);
  const { optimal, lowerBound, better } = certify(moved(start, 0.5), { optimal: true, workers: 1 });
  expect(optimal).toBe(false);
  expect(lowerBound).toBeGreaterThan(0.998 * better.supRho);
  expect(sampledRho(withD(corrector, better.D))).toBeLessThanOrEqual(better.supRho);

  const { expansion } = encloseExpansion(subjectOf(corrector, false), corrector);
  for (const spread of [0, 1e-5, 1e-3, 0.03, 1, 4]) {
    const { value } = supremumOfRadius(moved(better.D, spread));
    expect(lowerBound).toBeLessThan(value);
    // Asked for a bound that this D breaks by a millionth, the search must get stuck.
    const cover = new Cover(expansion, 1);
    finished(cover.advance({ kind: 'disc', radius: value * 1.000001, isImaginary: corrector.kind === 'rk' }, 1e5, ''));
    expect(cover.isComplete).toBe(false);
  }
});

it.each(PRINTED_ROWS.map(({ id }) => id))('proves our D of Table 3 for %s, and refutes a worse printed one', (id) => {
  const [ours, printed] = ['', '-printed'].map((suffix) => loadMethod(`rkn-3-${id}${suffix}`));
  const [proof, refutation] = [ours, printed].map((method) => certify(method, { optimal: true, workers: 1 }));
  expect(proof.optimal).toBe(true);
  expect(refutation.optimal).toBe(sampledRho(ours) > 0.999 * sampledRho(printed));
  expect(refutation.lowerBound).toBeLessThan(proof.upperBound);
});

it.each(['atlas-radau-iia-5-rk-diagonal', 'rkn-3-lagrange-5-printed'])(
  'gives %s the same certificate on any number of threads',
  (name) => {
    const reports = [];
    const onProgress = (done, total) => reports.push(done <= total);
    const [one, three] = [1, 3].map((workers) =>
      certifyBuilt(loadMethod(name), { optimal: true, workers, onProgress }),
    );
    expect(three).toEqual(one);
    expect(one.optimal).not.toBe(null);
    expect(new Set(reports)).toEqual(new Set([true]));
  },
);
