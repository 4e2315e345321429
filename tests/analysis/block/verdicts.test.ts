import fc from 'fast-check';
import { expect, it } from 'vitest';
import { amplificationOf } from '../../../src/analysis/block/amplification.js';
import { blockProperties } from '../../../src/analysis/block/properties.js';
import { certifyBlock } from '../../../src/analysis/certify/block.js';
import { rational } from '../../../src/exact/rational.js';
import { rationalBlock } from '../../../src/methods/block-conditions.js';
import { multistepTableau } from '../../../src/methods/multistep.js';
import { type BlockTableau, blockTableau } from '../../../src/methods/tableau.js';
import { printedBlockMethod } from '../../../src/papers/block/methods.js';
import { complete } from '../../../src/search/block/exact-coefficients.js';
import { requestOf, variantsOf } from '../../../src/search/block/request.js';

const fraction = (least: number, most: number, denominator: number) =>
  fc.integer({ min: least, max: most }).map((n) => rational(n, denominator));
const several = <T>(item: fc.Arbitrary<T>, count: number) => fc.array(item, { minLength: count, maxLength: count });

/** Checks every sample, and that each verdict came up often enough for the comparison to mean something. */
function compareVerdicts(methods: fc.Arbitrary<BlockTableau>, seed: number, numRuns: number): void {
  let stable = 0;
  const agree = (method: BlockTableau): void => {
    const [exact, sampled] = [certifyBlock(method), blockProperties(method)];
    for (const claim of ['zeroStable', 'aStable', 'lStable'] as const) {
      expect(exact[claim].verdict, claim).toBe(sampled[claim] ? 'proved' : 'refuted');
    }
    expect([sampled.order, Math.max(0, sampled.stageOrder)]).toEqual([exact.order, exact.stageOrder]);
    expect(sampled.alpha === 90).toBe(sampled.aStable);
    const { witness } = exact.aStable;
    if (witness) expect(amplificationOf(method).isStable(witness)).toBe(false);
    if (sampled.aStable) stable++;
  };
  fc.assert(fc.property(methods, agree), { seed, numRuns });
  expect(Math.min(stable, numRuns - stable)).toBeGreaterThanOrEqual(numRuns / 10);
}

it('agrees on two-step methods of order 2', () => {
  const methods = fc.tuple(fraction(-11, 11, 10), fraction(3, 14, 10)).map(([root, beta2]) => {
    const beta1 = rational(3, 2).sub(root.div(2)).sub(beta2.mul(2));
    const beta0 = rational(1).sub(root).sub(beta1).sub(beta2);
    return multistepTableau('random', [root, root.add(1).neg(), 1], [beta0, beta1, beta2]);
  });
  compareVerdicts(methods, 1, 40);
});

it.each(['3.14', '3.16'])('agrees on methods of order 4 near (%s)', (id) => {
  const { c, B, D } = rationalBlock(printedBlockMethod(id));
  const [variant] = variantsOf(requestOf({ size: 3, order: 4, stageOrder: 4 }));
  const methods = several(fraction(-100, 100, 4000), 6).map((shifts) => {
    const d = D.map((row, i) => row[i].add(shifts[i]));
    const block = complete(variant, { c, d, free: B.map((row, i) => [row[2].add(shifts[3 + i])]) });
    return blockTableau('random', block as NonNullable<typeof block>);
  });
  compareVerdicts(methods, 2, 20);
});

it('agrees on pencils with a full D', () => {
  const square = (size: number) => several(several(fraction(-size, size, 20), 2), 2);
  const methods = fc.tuple(several(fraction(0, 10, 10), 2), square(5), square(8)).map(([shares, B, D]) =>
    blockTableau('random', {
      c: ['1/2', 1],
      A: shares.map((share) => [share, rational(1).sub(share)]),
      B,
      D: D.map((row, i) => row.map((x, j) => (i === j ? x.add(rational(1, 2)) : x))),
    }),
  );
  compareVerdicts(methods, 3, 30);
});
