import { Algebra } from '../../exact/algebra.js';
import { Imprecise, type Interval, IntervalArithmetic } from '../../exact/arithmetic.js';
import type { Budget } from '../../exact/budget.js';
import type { ComplexRational } from '../../exact/pencil.js';
import { fromDouble, quotientToDouble, roundToDigits, ZERO } from '../../exact/rational.js';
import type { RungeKuttaCoefficients } from '../../methods/tableau.js';
import { spectralRadius, spectrumOf } from '../../numeric/eigenvalues.js';
import { inverse, type Matrix, multiply } from '../../numeric/matrix.js';
import { logGrid } from '../../numeric/supremum.js';
import { onEdge, regionOf } from './claim.js';
import type { Subject } from './subject.js';

/*
 * The coefficients of the stability polynomials lose most digits of a wide or a large enclosure. One step at a given z
 * loses almost none, so a point that doubles suggest can refute what the polynomials leave open.
 */

const BITS = 192;
/** So many of the most promising points are checked. */
const MOST_CHECKS = 4;
/** A pole is approached to these numbers of digits. */
const POLE_DIGITS = [1, 2, 3, 5, 8];

/** A linear system whose last two unknowns are a step: Re R and Im R, or y and hy' for two right sides. */
interface StepSystem {
  X: Interval[][];
  right: Interval[][];
}

function stepSystem(
  algebra: Algebra<Interval>,
  { A, b, c, d }: RungeKuttaCoefficients<Interval>,
  z: ComplexRational,
): StepSystem {
  const { numbers, zero, one } = algebra;
  const [re, im] = [z.re, z.im].map(
    (x) => (row: Interval[]) => row.map((a) => numbers.multiply(numbers.of(x.neg()), a)),
  );
  const real = (row: Interval[]): Interval[] => [...re(row), ...algebra.negated(im(row))];
  const imaginary = (row: Interval[]): Interval[] => [...im(row), ...re(row)];
  const rows = d ? [...A, b, d].map(re) : [...A.map(real), ...A.map(imaginary), real(b), imaginary(b)];
  const X = rows.map((row, i) => [...row, zero, zero].map((x, j) => (i === j ? numbers.add(x, one) : x)));
  const right = d
    ? [...c.map((x) => [one, x]), [one, one], [zero, one]]
    : [...c.map(() => [one]), ...c.map(() => [zero]), [one], [zero]];
  return { X, right };
}

/** The last two unknowns for all the systems in the intervals. Y is close to X⁻¹, so YX needs no pivoting. */
function enclosedStep(algebra: Algebra<Interval>, { X, right }: StepSystem, Y: Matrix, guess: Matrix): Interval[][] {
  const { numbers } = algebra;
  const [near, start] = [Y, guess].map((matrix) => matrix.map((row) => row.map((x) => numbers.of(fromDouble(x)))));
  const residual = algebra.product(X, start).map((row, i) => row.map((x, j) => numbers.subtract(right[i][j], x)));
  const rows = algebra.product(
    near,
    X.map((row, i) => [...row, ...residual[i]]),
  );
  const size = X.length;
  for (let pivot = 0; pivot < size; pivot++) {
    const top = rows[pivot].map((x) => numbers.divide(x, rows[pivot][pivot]));
    rows[pivot] = top;
    for (let i = Math.min(pivot + 1, size - 2); i < size; i++) {
      const factor = rows[i][pivot];
      if (i !== pivot)
        rows[i] = rows[i].map((x, j) => (j > pivot ? numbers.subtract(x, numbers.multiply(factor, top[j])) : x));
    }
  }
  return [size - 2, size - 1].map((i) => start[i].map((x, j) => numbers.add(x, rows[i][size + j])));
}

/** |R| > 1, or one of Jury's conditions fails, for certain. */
function grows(algebra: Algebra<Interval>, [[m11, m12], [m21, m22]]: Interval[][]): boolean {
  const { numbers, one } = algebra;
  const exceeds = (x: Interval, y: Interval): boolean => numbers.sign(numbers.subtract(x, y)) > 0;
  if (!m12) return exceeds(algebra.dot([m11, m21], [m11, m21]), one);
  const [trace, determinant] = [numbers.add(m11, m22), algebra.dot([m11, m12], [m22, algebra.negative(m21)])];
  const limit = numbers.add(one, determinant);
  return exceeds(determinant, one) || exceeds(trace, limit) || exceeds(algebra.negative(trace), limit);
}

function candidatesFor({ method }: Subject): ComplexRational[] {
  const short = (x: number, digits: number) => roundToDigits(fromDouble(x), digits);
  const poles = spectrumOf(method.A)
    .filter(({ re, im }) => re < -1e-100 && (method.d ? im === 0 : im >= 0))
    .map(({ re, im }) => ({ re: re / (re * re + im * im), im: im / (re * re + im * im) }));
  return [
    ...logGrid(1e-2, 1e4, 8).map((x) => onEdge(regionOf(method), short(x, 2))),
    ...POLE_DIGITS.flatMap((digits) =>
      poles.map(({ re, im }) => ({
        re: short(re * (1 + 10 ** -digits), digits + 2),
        im: im ? short(im, digits + 2) : ZERO,
      })),
    ),
  ];
}

/** A point at which every method of the subject amplifies, if sampling finds one. */
export function sampledWitness(subject: Subject, budget: Budget): ComplexRational | undefined {
  const numbers = new IntervalArithmetic(BITS, budget);
  const algebra = new Algebra(numbers);
  const array = subject.enclose(numbers);
  const middles = (X: Interval[][]): Matrix =>
    X.map((row) => row.map((x) => quotientToDouble(x.middle, 1n << BigInt(BITS))));
  const samples = candidatesFor(subject).flatMap((z) => {
    const system = stepSystem(algebra, array, z);
    budget.sums(system.X.length ** 3 / 8, 0);
    const Y = inverse(middles(system.X));
    const guess = Y && multiply(Y, middles(system.right));
    if (!Y || !guess?.flat().every(Number.isFinite)) return [];
    const step = guess.slice(-2);
    // Beyond 2 a larger growth is no easier to prove, and the earlier points are the shorter ones.
    const growth = Math.min(2, array.d ? spectralRadius(step) : Math.hypot(step[0][0], step[1][0]));
    return growth > 1 ? [{ z, system, Y, guess, growth }] : [];
  });
  for (const { z, system, Y, guess } of samples.sort((p, q) => q.growth - p.growth).slice(0, MOST_CHECKS)) {
    try {
      if (grows(algebra, enclosedStep(algebra, system, Y, guess))) return z;
    } catch (error) {
      if (!(error instanceof Imprecise)) throw error;
    }
  }
  return undefined;
}
