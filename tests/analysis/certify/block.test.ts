import { expect, test } from 'vitest';
import { amplificationRadius } from '../../../src/analysis/block/amplification.js';
import { blockProperties } from '../../../src/analysis/block/properties.js';
import { certify } from '../../../src/analysis/certify/certify.js';
import { ORIGIN } from '../../../src/analysis/certify/claim.js';
import { EnclosedBlock } from '../../../src/analysis/certify/enclosed-block.js';
import { Budget } from '../../../src/exact/budget.js';
import { ONE, rational, sum } from '../../../src/exact/rational.js';
import { loadMethod } from '../../../src/formats/load.js';
import { ofDecimals } from '../../../src/methods/precision.js';
import { type BlockTableau, blockTableau, diagonalCoefficients } from '../../../src/methods/tableau.js';
import { createRandom } from '../../../src/optimize/random.js';
import { printedBlockMethod } from '../../../src/papers/block/methods.js';

function typed(A: string, B: string, D: string): BlockTableau {
  const rows = (text: string): string[][] => text.split('; ').map((row) => row.split(' '));
  const c = rows(A).map((_, i) => i + 1);
  return blockTableau('typed', { c, A: rows(A), B: rows(B), D: rows(D) });
}

test.each([
  ['3.11', 3, true, false],
  ['3.14', 4, true, false],
  ['3.16', 4, true, false],
  ['3.18', 5, false, false],
  ['BDF2', 2, true, true],
  ['BDF3', 3, false, false],
  ['BDF6', 6, false, false],
])('%s, in fractions and in doubles', (id, order, aStable, lStable) => {
  const method = printedBlockMethod(id);
  const { c, A, B, D } = method;
  expect(certify(method)).toMatchObject({ basis: 'exact', order, zeroStable: true, aStable, lStable });
  expect(certify(blockTableau(id, { c, A, B, D }))).toMatchObject({ order, zeroStable: true, aStable, lStable });
});

test('(3.10) amplifies by 2e-12 only, so its doubles are refuted only if they are good to the last digit', () => {
  const method = printedBlockMethod('3.10');
  const { c, A, B, D } = method;
  const doubles = blockTableau('doubles', { c, A, B, D });
  expect(certify(method)).toMatchObject({ basis: 'exact', order: 3, zeroStable: true, aStable: false });
  expect([{}, { uncertainty: 1e-15 }].map((options) => certify(doubles, options).aStable)).toEqual([null, false]);
});

test('the witness against (3.10) lies below 0.00664i', () => {
  const { witness } = certify(printedBlockMethod('3.10')).claims.aStable;
  expect(witness?.re).toBe(0);
  expect(witness?.im).toBeGreaterThan(0);
  expect(witness?.im).toBeLessThan(0.00664);
});

test('printed decimals are completed, and the method that was proved is given', () => {
  const printed = printedBlockMethod('3.17', 'printed');
  const { basis, order, zeroStable, coefficients } = certify(printed);
  expect([basis, order, zeroStable]).toEqual(['completed', 5, true]);
  expect(certify(blockTableau('again', coefficients as BlockTableau['exact']))).toMatchObject({
    basis: 'exact',
    order: 5,
  });
  expect(certify(printed, { literal: true })).toMatchObject({ basis: 'literal', order: 0 });
});

test.each([
  ['the trapezoidal rule, with |R| = 1 on the axis', typed('1', '1/2', '1/2'), true, true],
  ['the same, off by 1e-40', typed('1', `${5n * 10n ** 39n + 1n}/${10n ** 40n}`, '1/2'), true, false],
  ['two copies of it', typed('1 0; 0 1', '1/2 0; 0 1/2', '1/2 0; 0 1/2'), true, true],
  ['two coupled copies', typed('1 0; 0 1', '1/2 1; 0 1/2', '1/2 0; 0 1/2'), true, false],
  ['a Jordan block at 1', typed('1 1; 0 1', '0 0; 0 0', '1 0; 0 1'), false, false],
  ['leapfrog', typed('0 1; 1 0', '0 0; 0 2', '0 0; 0 0'), true, false],
  ['a pole on the left', typed('1', '0', '-1'), true, false],
])('%s', (_, method, zeroStable, aStable) => {
  expect(certify(method)).toMatchObject({ zeroStable, aStable });
});

function withDigits({ c, A, B, D }: BlockTableau, digits: number): BlockTableau {
  const rows = (X: number[][]) => X.map((row) => row.map((x) => (x === 0 ? '0' : x.toPrecision(digits))));
  return blockTableau('rounded', { c: rows([c])[0], A: rows(A), B: rows(B), D: rows(D) });
}

test.each([
  ['block-k3-order3-zero-b', 5],
  ['block-k3-order4-l-stable', 4],
  ['block-k4-order6-l-stable', 4],
])('the L-stable %s is not refuted at %i digits', (name, digits) => {
  const { zeroStable, aStable, lStable } = certify(withDigits(loadMethod(name) as BlockTableau, digits));
  expect([zeroStable, aStable, lStable]).not.toContain(false);
});

test('a rounded method is refuted where the digits leave no doubt', () => {
  expect(certify(withDigits(printedBlockMethod('BDF3'), 4))).toMatchObject({ zeroStable: true, aStable: false });
  expect(certify(withDigits(printedBlockMethod('3.14'), 4))).toMatchObject({ aStable: true, lStable: false });
  expect(certify(printedBlockMethod('3.17', 'printed')).aStable).toBe(false);
});

test('an enclosed factor is outside the circle only if it is so for the whole box', () => {
  // A = 1.02 times a rotation. Moving its entries by ε towards 0 takes the modulus down by about 1.4ε.
  const method = typed('0.612 -0.816; 0.816 0.612', '0 0; 0 0', '0 0; 0 0');
  const amplifies = (error: number) =>
    new EnclosedBlock(
      method,
      ofDecimals(() => error),
      new Budget(),
    ).amplifiesAt(ORIGIN);
  expect([0.002, 0.015].map(amplifies)).toEqual([true, false]);
});

test('on random methods the exact verdict is the sampled one, and each witness is unstable', () => {
  const random = createRandom(4);
  const between = (lower: number, upper: number) => rational(lower + random.below(upper - lower + 1), 20);
  const verdicts = Array.from({ length: 40 }, (_, trial) => {
    const c = [3, 2, 1].slice(trial % 2);
    const A = c.map(() => c.slice(1).map(() => between(-2, 10))).map((row) => [...row, ONE.sub(sum(row))]);
    const B = c.map(() => c.map(() => between(-8, 12)));
    const method = blockTableau('random', { c, A, B, D: diagonalCoefficients(c.map(() => between(4, 24))) });
    const [{ aStable, zeroStable, claims }, sampled] = [certify(method), blockProperties(method)];
    expect([aStable, zeroStable]).toEqual([sampled.aStable, sampled.zeroStable]);
    if (claims.aStable.witness) expect(amplificationRadius(method)(claims.aStable.witness)).toBeGreaterThan(1);
    return aStable;
  });
  expect(verdicts.filter(Boolean).length).toBeGreaterThan(5);
  expect(verdicts.filter((verdict) => !verdict).length).toBeGreaterThan(5);
});

test('the iteration of a block method has a bound on sup ρ', () => {
  // The implicit Euler method has D = 1, so T = 2 gives Z(∞) = 1/2.
  const euler = typed('1', '0', '1');
  const method = {
    ...euler,
    iteration: { type: 'diagonal', T: [[2]] },
    exact: { ...euler.exact, iteration: { T: [['2']] } },
  };
  expect(['1/2', '0.49'].map((rho) => certify(method, { rho }).rhoBounded)).toEqual([true, false]);
  expect(() => certify(method, { iterations: 2 })).toThrow(/block method/);
});

test('a cap on work gives no verdict', () => {
  const { aStable, claims } = certify(printedBlockMethod('3.14'), { effort: 1e-7 });
  expect(aStable).toBeNull();
  expect(claims.aStable.reason).toMatch(/effort/);
});
