import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readEntry } from '../../src/formats/entry.js';
import { exportMethod } from '../../src/formats/export/export.js';
import { parseJson } from '../../src/formats/json-reader.js';
import { readTableau } from '../../src/formats/load.js';
import { tableauToJson } from '../../src/formats/write.js';
import { matrix, tableau, vector } from './arbitraries.js';
import { readsOrRefuses, runs } from './reading.js';

const piece = fc.constantFrom(
  ...'0123456789.,;|&-+*/^()[]{}"\':=#%\\eE \t\n\n\n',
  ...[
    '1/2',
    '0.5',
    ' 1 ',
    'A',
    'b',
    'c',
    'd',
    'T',
    'B',
    'D',
    'sqrt',
    'pi',
    '---\n',
    'null',
    'name',
    'kind',
    'gamma',
    'S',
    'L',
  ],
  ...['sequence', 'A = [', '\\\\', '\\hline', '__proto__', 'constructor', 'bhat', 'c,a1,b\n', '−', '\ufeff', '\r'],
);

test('JSON and CSV read back as the same method', () => {
  fc.assert(
    fc.property(tableau, (method) => {
      expect(readTableau(tableauToJson(method))).toEqual(method);
      expect(readTableau(exportMethod(method, 'csv'))).toEqual(method);
    }),
    runs(200),
  );
});

test('a Butcher array gives the same method in every layout', () => {
  const array = fc.integer({ min: 1, max: 4 }).chain((s) => fc.record({ c: vector(s), A: matrix(s), b: vector(s) }));
  const layouts = fc.constantFrom(
    [',', ','],
    [', ', ', '],
    [';', ';'],
    ['\t', '\t'],
    [' | ', '  '],
    ['|', ', '],
    [' & ', ' & '],
  );
  fc.assert(
    fc.property(
      array,
      layouts,
      fc.boolean(),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.constantFrom('', 'My method, no. 2\n'),
      (fields, [first, rest], commas, end, title) => {
        const rows = [...fields.A.map((row, i) => [fields.c[i], ...row]), ['', ...fields.b]];
        const body = rows.map(([c, ...row]) => c + first + row.join(rest)).join(end);
        const text = commas && first === ';' ? body.replaceAll('.', ',') : body;
        expect(readTableau(title + text)).toEqual(readTableau(fields));
      },
    ),
    runs(400),
  );
});

test('any text is read or refused', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: piece, maxLength: 40, size: 'max' }), fc.string({ unit: 'binary' })),
      readsOrRefuses,
    ),
    runs(2500),
  );
});

test('a damaged file is read or refused', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.oneof(piece, fc.constant('')));
  fc.assert(
    fc.property(tableau, fc.boolean(), fc.array(edit, { minLength: 1, maxLength: 3 }), (method, asCsv, edits) => {
      let text = asCsv ? exportMethod(method, 'csv') : tableauToJson(method);
      for (const [place, length, by] of edits) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + by + text.slice(at + length);
      }
      readsOrRefuses(text);
    }),
    runs(400),
  );
});

test('any value in any field is read or refused', () => {
  const key = fc.constantFrom(
    ...'c A b d B D T S L gamma kind name exact iteration sequence relaxation predictor preconditioner type uncertainty provenance formatVersion'.split(
      ' ',
    ),
  );
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 3 }),
    fc.constantFrom([], [[]], [[[]]], [[1]], [1], 1),
    fc.dictionary(key, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 }),
  );
  const changes = fc.dictionary(key, value, { maxKeys: 2 });
  fc.assert(
    fc.property(changes, fc.boolean(), (fields, inside) => {
      const document = { A: [[1]], b: [1], ...(inside ? { iteration: { T: [1], ...fields } } : fields) };
      readsOrRefuses(JSON.stringify(document));
    }),
    runs(2000),
  );
});

test('the JSON reader agrees with JSON.parse', () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
      expect(parseJson(text, 'x')).toEqual(JSON.parse(text));
    }),
    runs(500),
  );
});

test('an expression has the value that floating point gives it', () => {
  type Term = [text: string, value: number];
  const { term } = fc.letrec<{ term: Term }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: 1, max: 50 }).map((n): Term => [String(n), n]),
      tie('term').map(([text, x]): Term => [`sqrt(${text})`, Math.sqrt(x)]),
      fc.tuple(tie('term'), tie('term')).map(([[p, x], [q, y]]): Term => [`(${p} + ${q})`, x + y]),
      fc.tuple(tie('term'), tie('term')).map(([[p, x], [q, y]]): Term => [`${p}*${q}`, x * y]),
      fc.tuple(tie('term'), tie('term')).map(([[p, x], [q, y]]): Term => [`${p}/(${q})`, x / y]),
    ),
  }));
  fc.assert(
    fc.property(term, ([text, value]) => {
      expect(readEntry(text, 'x').value.valueOf() / value).toBeCloseTo(1, 12);
    }),
    runs(300),
  );
});
