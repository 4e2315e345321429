import { describe, expect, test } from 'vitest';
import { read, refusal, rows, words } from './reading.js';

const RADAU = { c: words('1/3 1'), A: rows('5/12 -1/12', '3/4 1/4'), b: words('3/4 1/4') };
const RK4 = {
  c: words('0 1/2 1/2 1'),
  A: rows('0 0 0 0', '1/2 0 0 0', '0 1/2 0 0', '0 0 1 0'),
  b: words('1/6 1/3 1/3 1/6'),
};
const DIRK = { c: words('0.25 0.75'), A: rows('0.25 0', '0.5 0.25'), b: words('0.5 0.5') };

function readsAs(expected: object, forms: Record<string, string>): void {
  test.each(Object.entries(forms))('%s', (_, text) => {
    const { method, warnings } = read(text);
    expect(method.exact).toEqual(expected);
    expect(warnings).toEqual([]);
  });
}

describe('Radau IIA as', () => {
  readsAs(RADAU, {
    bars: '1/3 | 5/12 -1/12\n1   | 3/4   1/4\n----+-----------\n    | 3/4   1/4\n',
    'box drawing': '1/3 │ 5/12 −1/12\n1   │ 3/4   1/4\n────┼──────\n    │ 3/4   1/4',
    commas: '1/3,5/12,-1/12\r\n1,3/4,1/4\r\n,3/4,1/4\r\n',
    'commas and spaces': '1/3, 5/12, -1/12\n1, 3/4, 1/4\n3/4, 1/4',
    'commas and bars': '1/3 | 5/12, -1/12\n1 | 3/4, 1/4\n | 3/4, 1/4',
    'quoted cells': '"1/3","5/12","-1/12"\n"1","3/4","1/4"\n"","3/4","1/4"',
    semicolons: 'sep=;\n1/3;5/12;-1/12\n1;3/4;1/4\n;3/4;1/4\n;;\n',
    tabs: '1/3\t5/12\t-1/12\n1\t3/4\t1/4\n\t3/4\t1/4',
    spaces: '1/3 5/12 -1/12\n1 3/4 1/4\n3/4 1/4',
    'a zero in the corner': '1/3 5/12 -1/12\n1 3/4 1/4\n0 3/4 1/4',
    'no c': '5/12 -1/12\n3/4 1/4\n3/4 1/4',
    'a title and a heading': '\ufeffRadau IIA, 2 stages; order 3\n\nc,a1,a2\n1/3,5/12,-1/12\n1,3/4,1/4\nb,3/4,1/4',
    'a title that starts like a label': 'A 2-stage method\n1/3 | 5/12 -1/12\n1 | 3/4 1/4\n| 3/4 1/4',
    'titles that start like settings': 'Kind of method\ns = 2, p = 3\n1/3 5/12 -1/12\n1 3/4 1/4\n3/4 1/4',
    'a title that looks like code': 'Ref: (1996)\nA 5/12 -1/12\nA 3/4 1/4\nb 3/4 1/4',
    'a margin': ',,,\n,1/3,5/12,-1/12,\n,1,3/4,1/4,\n,,3/4,1/4,',
    'named columns': 'a1,a2,b,c\n5/12,-1/12,3/4,1/3\n3/4,1/4,1/4,1',
    'columns in another order': 'a2,a1,c\n-1/12,5/12,1/3\n1/4,3/4,1\n1/4,3/4,',
    'a gap after c': '1/3,,5/12,-1/12\n1,,3/4,1/4\n,,3/4,1/4',
    comments: '# Radau\n1/3 | 5/12 -1/12  # first stage\n% more\n1 | 3/4 1/4\n| 3/4 1/4',
    Markdown: '| c | a1 | a2 |\n|---|---|---|\n| 1/3 | 5/12 | -1/12 |\n| 1 | 3/4 | 1/4 |\n| | 3/4 | 1/4 |',
    LaTeX:
      '\\begin{array}{c|cc}\n\\frac{1}{3} & \\frac{5}{12} & -\\frac{1}{12} \\\\\n1 & 3/4 & 1/4 \\\\ \\hline\n & 3/4 & 1/4\n\\end{array}',
    sections: 'A\n5/12 -1/12\n3/4 1/4\nb\n3/4 1/4\nC:\n1/3\n1',
    'labelled rows': 's = 2\nA = 5/12 -1/12\n    3/4 1/4\nb = 3/4 1/4',
    MATLAB: "% Radau\nA = [5/12 -1/12; 3/4 1/4];\nb = [3/4, 1/4]';\nc = [1/3; 1];",
    NumPy: 'import numpy as np\nA = np.array([[5/12, -1/12],\n  [3/4, 1/4]])\nb = np.array([3/4, 1/4])',
  });
});

describe('an explicit method as', () => {
  readsAs(RK4, {
    'a triangle with bars': '0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n---\n| 1/6 1/3 1/3 1/6',
    'a triangle that starts with a zero': '0 | 0\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n| 1/6 1/3 1/3 1/6',
    'a bare triangle': '0\n1/2 1/2\n1/2 0 1/2\n1 0 0 1\n1/6 1/3 1/3 1/6',
    'an indented triangle': '0\n1/2 1/2\n1/2 0 1/2\n1   0 0 1\n    1/6 1/3 1/3 1/6',
    'a sheet with blanks for zeros': '0,,,,\n1/2,1/2,,,\n1/2,,1/2,,\n1,,,1,\n,1/6,1/3,1/3,1/6',
  });
});

describe('a diagonally implicit method with', () => {
  readsAs(DIRK, {
    'decimal commas and semicolons': '0,25;0,25;\n0,75;0,5;0,25\n;0,5;0,5',
    'decimal commas and tabs': '0,25\t0,25\n0,75\t0,5\t0,25\n\t0,5\t0,5',
    'decimal commas and bars': '0,25 | 0,25\n0,75 | 0,5 0,25\n | 0,5 0,5',
    'quoted decimal commas': '"0,25","0,25",\n"0,75","0,5","0,25"\n,"0,5","0,5"',
    'no leading zeros': '.25 .25\n.75 .5 .25\n.5 .5',
  });
});

test('three places after a comma are decimals in a file of decimal commas', () => {
  expect(read('1,707;1,707\n;1,000').method).toMatchObject({ A: [[1.707]], b: [1] });
});

test('expressions may hold spaces', () => {
  const { method, warnings } = read(
    '1/2 - sqrt(3)/6 | 1/4   1/4 - sqrt(3)/6\n1/2 + √3/6 | (3 + 2*sqrt(3))/12   1/4\n | 1/2 1/2',
  );
  expect(method.A[0][1]).toBeCloseTo(0.25 - Math.sqrt(3) / 6, 15);
  expect(method.A[1][0]).toBeCloseTo(0.25 + Math.sqrt(3) / 6, 15);
  expect(warnings).toEqual([]);
});

test('a second row of weights is d where the sums say so, and an embedded method otherwise', () => {
  expect(read('1/2 | 1/4\n| 1/2\n| 1').method).toMatchObject({ kind: 'rkn', b: [0.5], d: [1] });
  const embedded = read('0 |\n1 | 1\n| 1/2 1/2\n| 1 0');
  expect(embedded.method).toMatchObject({ kind: 'rk', b: [0.5, 0.5], embedded: { b: [1, 0] } });
  expect(embedded.warnings).toEqual([]);
});

test('labelled rows give an iteration or a block method', () => {
  const { method } = read('1/3 | 5/12 -1/12\n1 | 3/4 1/4\n| 3/4 1/4\nT = 1/4 1/2\npredictor: ii');
  expect(method).toMatchObject({ iteration: { type: 'diagonal', predictor: 'II' } });
  expect(method.exact).toMatchObject({ iteration: { T: rows('1/4 0', '0 1/2') } });
  expect(read('c 0 1\nA 0 1\nA -1/3 4/3\nB 0 0\nB 0 0\nD 0 2/3').method).toMatchObject({
    kind: 'block',
    exact: { D: rows('0 0', '0 2/3') },
  });
});

test.each([
  ['', /is empty/],
  ['0 |\n1 | 1', /weights cannot be found/],
  ['#DIV/0!,5/12,-1/12\n1,3/4,1/4\n,3/4,1/4', /line 1.*#DIV/],
  ['0.25,#DIV/0!\n0.75,0.5,0.25\n,0.5,0.5', /line 1.*#DIV/],
  ['just words', /no rows of numbers/],
  ['1/3 | 5/12 -1/12\n1 | 3/4 1/4', /weights cannot be found/],
  ['1/3,5/12,-1/12\n1,3/4,1/4', /weights cannot be found/],
  ['1/3 | 5/12 -1/12\n1 | 3/4\n| 3/4 1/4', /line 2.*1 entry/],
  ['1/3 | 5/12 -1/12\n1 | 3/4 1/4\n| 3/4', /line 3.*1 weight for 2 stages/],
  ['1/3,,-1/12\n1,3/4,1/4\n,3/4,1/4', /line 1/],
  ['1/3,5/12,-1/12\n1,3/4,l/4\n,3/4,1/4', /line 2.*"l\/4"/],
  ['1/3,12-May,-1/12\n1,3/4,1/4\n,3/4,1/4', /line 1.*is a date/],
  ['1/3 | 5/12 - 1/12\n1 | 3/4 1/4\n| 3/4 1/4', /one entry or two/],
  ['0\n1/2 1/2\n1/2 1/2', /first column may be c/],
  ['1/2 | 1/4\n| 1\n| 1/2', /RKN method or an embedded pair/],
  ['0.5;1,000\n;1', /ambiguous/],
  ['0,5;1.000\n;1', /ambiguous among decimal commas/],
  ['1/2 | 50 %\n| 1', /line 1/],
  ['A 1/2\nb 1\n\nb 1/2', /b has 2 entries/],
])('refuses %j', (text, message) => {
  expect(refusal(text)).toMatch(message);
});
