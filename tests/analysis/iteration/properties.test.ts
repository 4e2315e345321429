import { expect, test } from 'vitest';
import { analyze } from '../../../src/analysis/analyze.js';
import { chebyshevRate, chebyshevRelaxation } from '../../../src/analysis/iteration/chebyshev.js';
import { stabilityMatrix } from '../../../src/analysis/iteration/iterated-stability.js';
import { namedCorrector } from '../../../src/methods/corrector.js';
import { diagonalCoefficients, withIteration } from '../../../src/methods/tableau.js';
import { printedDiagonal } from '../../../src/papers/rkn/methods.js';

const iterated = (corrector, order, D, more = {}) =>
  withIteration(namedCorrector(corrector, order), { type: 'diagonal', T: diagonalCoefficients(D), ...more });

test('the closed forms of two stages: ρ = 1/2 with the spectrum in [1/2, 1]', () => {
  const properties = analyze(iterated('radau-iia:2', 2, ['1/18', '1/2']));
  expect(properties).toMatchObject({ rhoInfinity: 0, nilpotencyResidual: 0, factorizations: 2, m1: 2 });
  expect(properties.supRho).toBeCloseTo(1 / 2, 12);
  expect(properties.supRhoAt[0]).toBeCloseTo(-6, 4);
  expect(properties.interval[0]).toBeCloseTo(1 / 2, 12);
  expect(properties.interval[1]).toBeCloseTo(1, 7);
});

test('one stage: ρ = |z|/4 / |1 − 3z/4| on every domain', () => {
  const method = iterated('gauss:1', 1, ['3/4']);
  expect(analyze(method).supRho).toBeCloseTo(1 / 3, 12);
  expect(analyze(method, { maxZ: 1 }).supRho).toBeCloseTo(1 / 5, 12);
  expect(analyze(method, { maxZ: 4, sector: 0 }).supRho).toBeCloseTo(1 / 4, 12);
  expect(analyze(method, { maxZ: 4, sector: 60 }).supRho).toBeCloseTo(1 / Math.sqrt(13), 12);
});

test('a pole in the domain is no finite supremum', () => {
  expect(analyze(iterated('gauss:2', 1, ['-1/10', '1/2']))).toMatchObject({
    supRho: Infinity,
    supRhoAt: null,
    m1: null,
  });
});

test('a complex spectrum gets no interval, and a rounded nilpotent limit its true radius', () => {
  expect(analyze(printedDiagonal('radau-iia-2', 'zarantonello')).interval).toBeNull();
  expect(analyze(printedDiagonal('radau-iia-4', 'stiff')).rhoInfinity).toBeCloseTo(0.091, 3);
});

test('the Chebyshev parameters attain their rate', () => {
  const [interval, m] = [{ lower: 0.3, upper: 1.4 }, 5];
  const residual = (x) => Math.abs(chebyshevRelaxation(interval, m).reduce((p, omega) => p * (1 - omega * x), 1));
  const largest = Math.max(...Array.from({ length: 1101 }, (_, i) => residual(0.3 + i / 1000)));
  expect(largest ** (1 / m)).toBeCloseTo(chebyshevRate(interval, m), 10);
});

test('the stability matrix is that of one step by hand', () => {
  // The midpoint rule with δ = 1/2 and z = −4: one iteration from Y = y + v/2 gives Y = 2(y + v/2)/3.
  const matrix = stabilityMatrix(iterated('gauss:1', 2, ['1/2']), -4, 1);
  const [y, v] = [2 / 3 - 1, 1 / 3 - 1 / 2];
  for (const [i, entry] of [1 + 2 * y, 1 + 2 * v, 4 * y, 1 + 4 * v].entries())
    expect(matrix.flat()[i]).toBeCloseTo(entry, 14);
});

test("m₁ for y' = f counts iterations to A-stability", () => {
  const best = [0.26102, 0.32227, 0.1254];
  expect(
    analyze(
      iterated(
        'radau-iia:3',
        1,
        best.map((d) => 100 * d),
      ),
    ).supRho,
  ).toBeGreaterThan(0.99);
  expect(
    analyze(iterated('radau-iia:3', 1, ['0.3203827776857808', '0.1399668046773267', '0.3716676595229115'])).m1,
  ).toBe(5);
});
