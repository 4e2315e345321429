import { rowStart } from './pencil.js';
import { conjugate, StraightLine, type Value } from './straight-line.js';

/**
 * The Schur–Cohn test of a pencil at points w: are all its roots inside a circle? The product of the 1 − |κ|² over its
 * reflection coefficients κ is the clearance. That lies in (0, 1] if they are, falls smoothly to 0 as a root nears the
 * circle, and is negative or NaN otherwise.
 *
 * A point is its powers w⁰ … wᵏ, real and imaginary parts in turn. Doubles pass through `cell`, since an argument or
 * a result would be allocated: `cell[0]` is the radius and `cell[1]` the outcome.
 */
export interface CircleTests {
  /** The first n from `first` on at whose point `order[n]` the clearance is not positive, or the length of `order`. */
  scan(pencil: Float64Array, powers: Float64Array, order: Int32Array, first: number, cell: Float64Array): number;
  /** The clearance at the point where the last scan ended, whose polynomial it has left in `cell`. */
  clearance(cell: Float64Array): void;
  /** Σ 1/clearance for the unit circle over `count` points, or Infinity. Adds its gradient to `slopes`. */
  barrier(pencil: Float64Array, powers: Float64Array, count: number, slopes: Float64Array, cell: Float64Array): void;
}

export const cellFor = (k: number): Float64Array => new Float64Array(2 * k + 4);

interface Stage {
  /** The polynomial, highest power first. */
  c: Value[];
  /** 1/c̄₀, κ = cₘ/c̄₀, and 1 − |κ|². */
  inverse: Value;
  kappa: Value;
  factor: string;
}

const upTo = (last: number): number[] => Array.from({ length: last + 1 }, (_, j) => j);

const powersAt = (code: StraightLine, k: number, isComplex: boolean): Value[] =>
  upTo(k).map((a) => code.value(`powers[from + ${2 * a}]`, isComplex ? `powers[from + ${2 * a + 1}]` : undefined));

const rowsOfPencil = (code: StraightLine, k: number): string[][] =>
  upTo(k).map((j) => upTo(j).map((a) => code.real(`pencil[${rowStart(j) + a}]`)));

/** The coefficient of each μʲ. */
function polynomialAt(code: StraightLine, rows: string[][], w: Value[]): Value[] {
  return rows.map(([constant, ...rest]) => {
    const terms = (part: keyof Value): string[] => rest.map((x, a) => `${x} * ${w[a + 1][part]}`);
    return code.value([constant, ...terms('re')].join(' + '), w[0].im && (terms('im').join(' + ') || '0'));
  });
}

/** The recurrence cᵢ − κ c̄ₘ₋ᵢ, down to degree 0. */
function recurrence(code: StraightLine, polynomial: Value[]): { stages: Stage[]; clearance: string } {
  const stages: Stage[] = [];
  let clearance = '1';
  for (let c = polynomial.toReversed(), m = c.length - 1; m > 0; m--) {
    const inverse = c[0].im
      ? code.scaled(c[0], code.real(`1 / ${code.squaredSize(c[0])}`))
      : code.value(`1 / ${c[0].re}`);
    const kappa = code.product(c[m], inverse);
    const factor = code.real(`1 - ${code.squaredSize(kappa)}`);
    clearance = code.real(`${clearance} * (${clearance} > 0 ? ${factor} : Math.abs(${factor}))`);
    stages.push({ c, inverse, kappa, factor });
    c = m > 1 ? c.slice(0, m).map((x, i) => code.minusProduct(x, kappa, conjugate(c[m - i]))) : [];
  }
  return { stages, clearance };
}

function powersOfRadius(code: StraightLine, k: number): string[] {
  const powers = ['1', code.real('cell[0]')];
  while (powers.length <= k) powers.push(code.real(`${powers[powers.length - 1]} * ${powers[1]}`));
  return powers;
}

function scan(k: number, isComplex: boolean): CircleTests['scan'] {
  const code = new StraightLine();
  const [radii, rows] = [powersOfRadius(code, k), rowsOfPencil(code, k)];
  code.write(`for (let n = first; n < order.length; n++) { const from = order[n] * ${2 * k + 2};`);
  const polynomial = polynomialAt(code, rows, powersAt(code, k, isComplex));
  const { clearance } = recurrence(
    code,
    polynomial.map((x, j) => code.scaled(x, radii[j])),
  );
  code.write(`cell[1] = ${clearance}; if (${clearance} > 0) continue;`);
  for (const [j, { re, im = '0' }] of polynomial.entries())
    code.write(`cell[${2 * j + 2}] = ${re}; cell[${2 * j + 3}] = ${im};`);
  code.write('return n; } return order.length;');
  return code.compile('pencil', 'powers', 'order', 'first', 'cell');
}

function clearance(k: number, isComplex: boolean): CircleTests['clearance'] {
  const code = new StraightLine();
  const polynomial = powersOfRadius(code, k).map((power, j) =>
    code.scaled({ re: `cell[${2 * j + 2}]`, im: isComplex ? `cell[${2 * j + 3}]` : undefined }, power),
  );
  code.write(`cell[1] = ${recurrence(code, polynomial).clearance};`);
  return code.compile('cell');
}

function barrier(k: number, isComplex: boolean): CircleTests['barrier'] {
  const code = new StraightLine();
  const rows = rowsOfPencil(code, k);
  code.write(`let total = 0; for (let from = 0; from < count * ${2 * k + 2}; from += ${2 * k + 2}) {`);
  const w = powersAt(code, k, isComplex);
  const { stages, clearance } = recurrence(code, polynomialAt(code, rows, w));
  const weight = code.real(`1 / ${clearance}`);
  code.write(`if (!(${weight} > 0 && ${weight} < Infinity)) { cell[1] = Infinity; return; } total += ${weight};`);
  // The recurrence backwards: `back` is the gradient with respect to the polynomial of the stage below.
  let back: Value[] = [{ re: '0', im: isComplex ? '0' : undefined }];
  for (const { c, inverse, kappa, factor } of stages.toReversed()) {
    const m = c.length - 1;
    const own = code.scaled(kappa, code.real(`2 * ${weight} / ${factor}`));
    const slope = back.reduce((sum, x, i) => code.minusProduct(sum, x, c[m - i]), own);
    const extended = [...back, code.product(slope, conjugate(inverse))];
    back = extended.map((x, i) => code.minusProduct(x, kappa, conjugate(extended[m - i])));
  }
  for (const [j, { re, im }] of back.toReversed().entries()) {
    for (const a of upTo(j)) {
      code.write(
        `slopes[${rowStart(j) + a}] += ${a === 0 ? re : `${re} * ${w[a].re}${im ? ` + ${im} * ${w[a].im}` : ''}`};`,
      );
    }
  }
  code.write('} cell[1] = total;');
  return code.compile('pencil', 'powers', 'count', 'slopes', 'cell');
}

const compiled = new Map<string, CircleTests>();

export function circleTests(k: number, isComplex: boolean): CircleTests {
  const key = `${k} ${isComplex}`;
  const tests = compiled.get(key) ?? {
    scan: scan(k, isComplex),
    clearance: clearance(k, isComplex),
    barrier: barrier(k, isComplex),
  };
  compiled.set(key, tests);
  return tests;
}
