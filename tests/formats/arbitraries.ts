import fc from 'fast-check';
import { readTableau } from '../../src/formats/load.js';
import type { Tableau } from '../../src/methods/tableau.js';

const integer = fc.integer({ min: -999, max: 999 });

/** Fractions, doubles of any size, and long decimals. */
export const entry: fc.Arbitrary<string> = fc.oneof(
  fc.constant('0'),
  integer.map(String),
  fc.tuple(integer, fc.integer({ min: 2, max: 999 })).map(([p, q]) => `${p}/${q}`),
  fc.double({ min: -1e30, max: 1e30, noNaN: true }).map(String),
  fc.bigInt({ min: 10n ** 39n, max: 10n ** 40n }).map((digits) => `0.${digits}`),
);

export const vector = (size: number): fc.Arbitrary<string[]> => fc.array(entry, { minLength: size, maxLength: size });
export const matrix = (size: number): fc.Arbitrary<string[][]> =>
  fc.array(vector(size), { minLength: size, maxLength: size });

const awkward = fc.constantFrom(...'"\',;|&#%$\\\t\n =+@{}[]()*/-.1aé😀', 'name', '\\begin{', 'sqrt', 'sep=');
const text = fc.oneof(fc.string({ unit: 'binary', minLength: 1 }), fc.string({ unit: awkward, minLength: 1 }));

const described = {
  name: text,
  uncertainty: fc.constantFrom(undefined, 1e-9),
  provenance: fc.option(fc.record({ reference: text })),
};

const iteration = (k: number) =>
  fc.record(
    {
      T: matrix(k),
      type: text.filter((name) => !/diagonal|triangular/i.test(name)),
      sequence: fc.array(matrix(k), { minLength: 1, maxLength: 3 }),
      relaxation: fc.array(entry, { minLength: 1, maxLength: 6 }),
      predictor: fc.constantFrom('II', 'order-3', 'last-value'),
      stepValue: fc.constant('quadrature'),
      preconditioner: fc.constantFrom({ type: 'spectral', points: [-1.5, -2] }, { type: 'second-order' }),
    },
    { requiredKeys: ['T'] },
  );

/** Tableaux of every kind, with coefficients that need not make a good method. */
export const tableau: fc.Arbitrary<Tableau> = fc
  .integer({ min: 1, max: 4 })
  .chain((s) =>
    fc.oneof(
      fc.record({ ...described, c: vector(s), A: matrix(s), b: vector(s), d: fc.option(vector(s)) }),
      fc.record({
        ...described,
        c: vector(s),
        A: matrix(s),
        b: vector(s),
        equationOrder: fc.constantFrom(1, 4),
        bhat: vector(s).map((row) => row.map((x) => x.replace(/^-/, '')).with(0, '1e40')),
      }),
      fc.record({
        ...described,
        c: vector(s).map(([, ...rest]) => ['1/3', ...rest]),
        A: matrix(s),
        b: vector(s),
        iteration: iteration(s),
      }),
      fc.record({
        ...described,
        kind: fc.constant('block'),
        c: vector(s),
        A: matrix(s),
        B: matrix(s),
        D: matrix(s),
        iteration: fc.option(iteration(s)),
      }),
    ),
  )
  .map((fields) => readTableau(fields));
