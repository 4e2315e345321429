import { expect, test } from 'vitest';
import { read, refusal } from './reading.js';

const withEntry = (entry: string) => ({ A: [[entry]], b: [1] });
const ofSize = (size: number) => ({
  A: Array.from({ length: size }, (_, i) => new Array(i).fill(0)),
  b: new Array(size).fill(`1/${size}`),
});

test('input at the limits is read', () => {
  expect(read(ofSize(256)).method.c).toHaveLength(256);
  const long = `0.${'3'.repeat(1999)}`;
  expect(read(withEntry(long)).method.exact.A).toEqual([[long]]);
  expect(read(withEntry('1e-1000')).method.exact.A).toEqual([['1e-1000']]);
  expect(read(withEntry(`${'('.repeat(64)}1/2${')'.repeat(64)}`)).method.A).toEqual([[0.5]]);
});

test.each([
  ['stages', ofSize(257), /more than 256 stages/],
  ['stages in text', '1 | 1\n'.repeat(300), /more than 256 stages/],
  ['entries in a line', '1,'.repeat(30_000), /more than 256 stages/],
  ['a diagonal', { ...withEntry('1'), iteration: { T: new Array(100_000).fill(1) } }, /more than 256 stages/],
  ['digits', withEntry(`0.${'3'.repeat(2001)}`), /2000 digits/],
  ['digits of a power', withEntry('(10^1000)^1000'), /2000 digits/],
  [
    'digits of a row sum',
    { A: new Array(3).fill([3, 7, 9].map((last) => `1/1${'0'.repeat(1500)}${last}`)), b: [0, 0, 1] },
    /Give c/,
  ],
  ['the exponent', withEntry('1e-1001'), /±1000/],
  ['a tower of powers', withEntry('9^9^9^9'), /±1000/],
  ['brackets in an entry', withEntry(`${'('.repeat(65)}1${')'.repeat(65)}`), /64 deep/],
  ['brackets in JSON', `{"A": ${'['.repeat(100_000)}`, /64 deep/],
  ['lines', '\n'.repeat(100_001), /100000 lines/],
  ['iterations', { ...withEntry('1'), iteration: { T: [1], relaxation: new Array(1001).fill(1) } }, /1000 iterations/],
  ['the name', { ...withEntry('1'), name: 'x'.repeat(1001) }, /1000 characters/],
])('the limit on %s is named', (_, input, message) => {
  expect(refusal(input)).toMatch(message);
});
