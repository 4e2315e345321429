import { nthRoot, ONE, parseRational, type Rational, rational, ZERO } from '../../exact/rational.js';
import { textOfComputed, toWorkingPrecision, WORKING_DIGITS } from '../../methods/digits.js';
import {
  lowerTriangle,
  type RungeKuttaCoefficients,
  type RungeKuttaTableau,
  rungeKuttaTableau,
} from '../../methods/tableau.js';
import { RKN_REFERENCE } from './printed.js';

type Rows = RungeKuttaCoefficients<string>;

const HALF = rational(1, 2);

/** a + bx + cx² + …, with coefficients given as text. */
const polynomial = (x: Rational, coefficients: string): Rational =>
  coefficients.split(' ').reduceRight((value, a) => value.mul(x).add(parseRational(a)), ZERO);

function computed({ c, A, b, d = [] }: RungeKuttaCoefficients<Rational>): Rows {
  const texts = (row: Rational[]): string[] => row.map(textOfComputed);
  return { c: texts(c), A: A.map(texts), b: texts(b), d: texts(d) };
}

function typed(c: string, A: string[], b: string, d: string): Rows {
  return { c: c.split(' '), A: A.map((row) => row.split(' ')), b: b.split(' '), d: d.split(' ') };
}

function norsett2(): Rows {
  const lambda = nthRoot(rational(3), 2, WORKING_DIGITS).value.add(3).div(6);
  const at = (...entries: string[]): Rational[] => entries.map((entry) => polynomial(lambda, entry));
  return computed({
    c: at('0 1', '1 -1'),
    A: [at('0 0 1'), at('0 2 -4', '0 0 1')],
    b: at('1/2 -1/2', '0 1/2'),
    d: [HALF, HALF],
  });
}

/** ξ = 1/2 + cos(π/18)/√3 is the largest root of 24ξ³ − 36ξ² + 12ξ − 1. Each Newton step doubles its digits. */
function norsett3(): Rows {
  let xi = parseRational(String(0.5 + Math.cos(Math.PI / 18) / Math.sqrt(3)));
  for (let step = 0; step < 4; step++) {
    xi = toWorkingPrecision(xi.sub(polynomial(xi, '-1 12 -36 24').div(polynomial(xi, '12 -72 72'))));
  }
  const at = (...entries: string[]): Rational[] => entries.map((entry) => polynomial(xi, entry));
  const eta = ONE.div(polynomial(xi, '6 -24 24'));
  const withoutEta = at('1/2 -1', '0 1', '0');
  return computed({
    c: at('0 1', '1/2', '1 -1'),
    A: [at('0 0 1'), at('0 1 -2', '0 0 1'), at('1/2 -3 8', '0 2 -8', '0 0 1')],
    b: at('-1 5', '1 -6', '0 1').map((x, i) => x.mul(eta).add(withoutEta[i])),
    d: [eta, ONE.sub(eta.mul(2)), eta],
  });
}

const METHODS = {
  Norsett2: { author: 'Nørsett', order: 3, rows: norsett2 },
  Norsett3: { author: 'Nørsett', order: 4, rows: norsett3 },
  B4: {
    author: 'Burrage',
    order: 3,
    rows: () =>
      typed(
        '0.7886751346 3.1742957030 -0.0195951646 1.0830184350',
        [
          '0.6220084679',
          '3.7629592451 0.6220084679',
          '-1.2749253740 0 0.6220084679',
          '0.7564996127 -0.0739506877 -0.2182664410 0.6220084679',
        ],
        '-0.1353633836 -0.0473517944 0.2862835400 0.3964316380',
        '0.0763188000 -0.0301592919 0.4511853166 0.5026551753',
      ),
  },
  SFB2: {
    author: 'Sharp, Fine and Burrage',
    order: 3,
    rows: () => typed('17/14 23/60', ['289/392', '-234179/352800 289/392'], '-21/698 185/349', '49/349 300/349'),
  },
  SFB3: {
    author: 'Sharp, Fine and Burrage',
    order: 4,
    rows: () =>
      typed(
        '3/5 9/10 6/37',
        ['9/50', '9/40 9/50', '234657/1266325 -891891/2532650 9/50'],
        '115/729 55/2457 42439/132678',
        '575/1458 550/2457 50653/132678',
      ),
  },
};

export type SdirknName = keyof typeof METHODS;
export const SDIRKN_NAMES = Object.keys(METHODS) as SdirknName[];

/** One of the sequential methods that the RKN paper compares with, from its section 1.2. */
export function sdirknMethod(name: SdirknName): RungeKuttaTableau {
  const { author, rows } = METHODS[name];
  const { A, ...rest } = rows();
  return {
    ...rungeKuttaTableau(name, { ...rest, A: lowerTriangle(A) }),
    provenance: { reference: RKN_REFERENCE, place: 'Section 1.2', methodBy: author },
  };
}

export const printedOrder = (name: SdirknName): number => METHODS[name].order;
