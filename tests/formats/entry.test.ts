import { expect, test } from 'vitest';
import { readEntry } from '../../src/formats/entry.js';
import { namedCorrector } from '../../src/methods/corrector.js';

test.each([
  ['5/12', '5/12'],
  ['−1/12', '-1/12'],
  ['.25', '0.25'],
  ['0,25', '0.25'],
  ['1.0D-3', '1.0e-3'],
  ['0.5_dp', '0.5'],
  ['½', '1/2'],
  ['\\frac{5}{12}', '5/12'],
  ['5//12', '5/12'],
  ['-2^2', '-4'],
  ['2**-2', '1/4'],
  ['2^3^2', '512'],
  ['1-1/3-1/3', '1/3'],
  ['sqrt(2)*sqrt(8)', '4'],
  ['cos(pi/3)', '1/2'],
  ['SQRT(8)/4', 'sqrt(2)/2'],
  ['{-0.2500}', '-0.2500'],
  ['2.50 \\times 10^{-3}', '2.50e-3'],
  ['1.d0', '1'],
  ['2^(1/3)', '1.259921049894873164767210607278228350570'],
  ['π', '3.141592653589793238462643383279502884197'],
  ['sin(1)', '0.8414709848078965066525023216302989996226'],
])('%s is %s', (given, text) => {
  expect(readEntry(given, 'x').text).toBe(text);
});

test.each([
  ['1/0', /divides by zero/],
  ['sqrt(-1)', /root of a negative/],
  ['1/2sqrt(3)', /ambiguous/],
  ['1,234', /ambiguous/],
  ['1 1/2', /two numbers/],
  ['(0.5)', /negative number in brackets/],
  ['05/12/2024', /is a date/],
  ['require("fs")', /not a number/],
  ['0x10', /not a number/],
  ['1e400', /too large for double/],
])('%s is refused', (given, message) => {
  expect(() => readEntry(given, 'x')).toThrow(message);
});

test('nodes may be expressions, and corrector names take any letter case', () => {
  expect(namedCorrector('nodes:1/2-sqrt(3)/6,1/2+sqrt(3)/6').exact).toEqual(namedCorrector('GAUSS:2').exact);
  expect(() => namedCorrector('gaus:2')).toThrow(/Did you mean "gauss"/);
  expect(() => namedCorrector('gauss:13')).toThrow(/from 1 to 12/);
});
