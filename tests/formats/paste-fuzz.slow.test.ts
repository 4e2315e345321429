import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { exportMethod } from '../../src/formats/export/export.js';
import { readTableau } from '../../src/formats/load.js';
import { tableau } from './arbitraries.js';
import { PAIR_PASTES, RADAU_PASTES, RK4_PASTES, ROUNDED_PASTES, SDIRK_PASTES } from './pastes.js';
import { read, readsOrRefuses, refusal, runs } from './reading.js';

type Fraction = [top: number, bottom: number];
type Writer = (A: Fraction[][], b: Fraction[]) => string;

const joined = <Item>(items: Item[], by: string, write: (item: Item, index: number) => string): string =>
  items.map(write).join(by);
const plain = ([p, q]: Fraction): string => (q === 1 ? `${p}` : `${p}/${q}`);
const latex = ([p, q]: Fraction): string => `${p < 0 ? '-' : ''}\\frac{${Math.abs(p)}}{${q}}`;
const real =
  (suffix: string) =>
  ([p, q]: Fraction): string =>
    `${p}${suffix}/${q}${suffix}`;

const lists =
  (open: string, close: string, by: string, entry: (x: Fraction) => string): Writer =>
  (A, b) => {
    const list = (row: Fraction[]): string => open + joined(row, by, entry) + close;
    return `A = ${open}${joined(A, ',\n', list)}${close};\nb = ${list(b)};`;
  };
const matrices =
  (by: string, end: string, entry: (x: Fraction) => string): Writer =>
  (A, b) =>
    `A = [${joined(A, end, (row) => joined(row, by, entry))}]\nb = [${joined(b, end, entry)}]`;
const entries =
  (start: string, place: (...indices: number[]) => string, entry: (x: Fraction) => string): Writer =>
  (A, b) =>
    [
      start,
      ...A.flatMap((row, i) =>
        row.flatMap((x, j) => (x[0] === 0 && i + j > 0 ? [] : `A${place(i, j)} = ${entry(x)};`)),
      ),
      ...b.map((x, i) => `b${place(i)} = ${entry(x)};`),
    ].join('\n');
const fromOne = (indices: number[]): number[] => indices.map((index) => index + 1);

const WRITERS: Writer[] = [
  lists('[', ']', ', ', plain),
  lists('(', ')', ',', ([p, q]) => `Fraction(${p}, ${q})`),
  lists('np.array([', '])', ', ', ([p, q]) => `${p} / ${q}`),
  lists('{', '}', ', ', ([p, q]) => (p < 0 ? `-(${-p}/${q})` : `${p}/${q}`)),
  (A, b) => `double x;\n${lists('{', '}', ', ', real('.0'))(A, b)}`,
  matrices(' ', '; ', plain),
  matrices(', ', '; ...\n', plain),
  matrices('  ', '\n', ([p, q]) => `${p}//${q}`),
  entries('', (...indices) => `(${fromOne(indices)})`, real('.d0')),
  entries('', (...indices) => `[${fromOne(indices)}]`, plain),
  entries('', (...indices) => `[${indices.join('][')}]`, real('.')),
  entries('', (...indices) => fromOne(indices).join(''), plain),
  (A, b) =>
    `a = reshape([${joined(b, ', &\n', (_, j) => joined(A, ', ', (row) => real('._dp')(row[j])))}], [${b.length}, ${b.length}])\nb = (/${joined(b, ', ', real('.d0'))}/)`,
  (A, b) =>
    `A =\n\n${joined(A, '\n', (row) => joined(row, '   ', plain))}\n\nans =\n\n>> b\n\nb =\n\n${joined(b, '\n', plain)}`,
  (A, b) =>
    `A = \\begin{pmatrix}${joined(A, '\\\\', (row) => joined(row, '&', (x) => (x[0] === 0 ? ' ' : latex(x))) + (row.every(([p]) => p === 0) ? '0' : ''))}\\end{pmatrix},\\quad b = (${joined(b, ', ', latex)})^T`,
];

const fraction = fc.oneof(
  fc.constant<Fraction>([0, 1]),
  fc.tuple(fc.integer({ min: -30, max: 30 }), fc.integer({ min: 1, max: 30 })),
);
const listOf = <Item>(item: fc.Arbitrary<Item>, size: number) => fc.array(item, { minLength: size, maxLength: size });
const arrays = fc
  .integer({ min: 2, max: 5 })
  .chain((s) => fc.tuple(listOf(listOf(fraction, s), s), listOf(fraction, s)));
const double = ([p, q]: Fraction): number => p / q + 0;

test('every language gives the entries that were written in it', () => {
  fc.assert(
    fc.property(arrays, fc.constantFrom(...WRITERS), ([A, b], write) => {
      expect(readTableau(write(A, b))).toMatchObject({ A: A.map((row) => row.map(double)), b: b.map(double) });
    }),
    runs(600),
  );
});

test('zeros that are left blank return to their places', () => {
  const sumOf = (row: Fraction[]): string => row.reduce((sum, x) => sum + double(x), 0).toFixed(3);
  fc.assert(
    fc.property(arrays, fc.constantFrom('padEnd', 'padStart'), ([A, given], pad) => {
      const b = given.map((): Fraction => [1, given.length]);
      const line = (c: string, row: Fraction[]): string =>
        `${c.padEnd(9)}| ${joined(row, ' ', (x) => (x[0] === 0 ? '' : plain(x))[pad](7))}`;
      const text = [...A.map((row) => line(sumOf(row), row)), line('', b)].join('\n');
      try {
        expect(readTableau(text).A).toEqual(A.map((row) => row.map(double)));
      } catch (error) {
        if (!(error instanceof InputError && /make a triangle/.test(error.message))) throw error;
      }
    }),
    runs(500),
  );
});

test('the exports for programs read back as the same method', () => {
  fc.assert(
    fc.property(tableau, fc.constantFrom('python', 'julia', 'matlab', 'c', 'typescript'), (method, format) => {
      const {
        name: _name,
        exact: _exact,
        uncertainty: _uncertainty,
        provenance: _provenance,
        iteration,
        ...numbers
      } = method;
      const { type: _type, ...rest } = iteration ?? {};
      expect(
        readTableau(
          exportMethod(
            { ...method, name: 'my method', ...(iteration && { iteration: { ...iteration, type: 'mine' } }) },
            format,
          ),
        ),
      ).toMatchObject({ ...numbers, ...(iteration && { iteration: rest }) });
    }),
    runs(150),
  );
});

const PASTES = [RADAU_PASTES, ROUNDED_PASTES, RK4_PASTES, SDIRK_PASTES, PAIR_PASTES].flatMap(Object.values);
const piece = fc.constantFrom(
  ...'019.,;:|&-+*/^()[]{}"\'=#%!\\ \n\n',
  ...[
    '',
    '',
    '',
    'A',
    'b',
    'B',
    'D',
    'a21',
    'b1',
    '...',
    '//',
    'zeros(2)',
    'end',
    'for ',
    '.T',
    'eye(',
    'reshape(',
    '\\\\',
    '\\begin{pmatrix}',
    '\\end{array}',
    '>> ',
    '«',
    '⟦0⟧',
    '⎡',
    '__proto__',
    'constructor',
    'exact.',
  ],
);

test('a damaged paste is read or refused', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(6), piece);
  fc.assert(
    fc.property(fc.constantFrom(...PASTES), fc.array(edit, { minLength: 1, maxLength: 3 }), (paste, edits) => {
      const edited = (text: string, [place, length, by]: [number, number, string]): string =>
        text.slice(0, place % text.length) + by + text.slice((place % text.length) + length);
      readsOrRefuses(edits.reduce(edited, paste));
    }),
    runs(3000),
  );
});

test('a paste that is cut short inside a bracket is refused, or has lost nothing', () => {
  const isOpen = (text: string): boolean => text.split(/[([]|\\begin/).length > text.split(/[)\]]|\\end/).length;
  const cuts = PASTES.flatMap((paste) =>
    [...paste].map((_, end) => [paste, paste.slice(0, end)]).filter(([, cut]) => isOpen(cut)),
  );
  expect(cuts.length).toBeGreaterThan(2000);
  const misread = cuts.filter(([paste, cut]) => {
    try {
      const { method, warnings } = read(cut);
      return (
        warnings.length === 0 && String([method.A, method.b]) !== String([read(paste).method.A, read(paste).method.b])
      );
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  });
  expect(misread.map(([, cut]) => cut)).toEqual([]);
});

test('an array that doubles in each line meets the cap on work', () => {
  expect(refusal(`x = [1 2]\n${'x = [x x; x x]\n'.repeat(20)}`)).toMatch(/steps to read, the limit/);
});
