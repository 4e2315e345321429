import { Algebra } from '../../exact/algebra.js';
import { type Interval, IntervalArithmetic, passes } from '../../exact/arithmetic.js';
import type { Budget } from '../../exact/budget.js';
import type { ComplexRational } from '../../exact/pencil.js';
import { fromDouble, roundToDigits, ZERO } from '../../exact/rational.js';
import type { RungeKuttaCoefficients } from '../../methods/tableau.js';
import { spectralRadius, spectrumOf } from '../../numeric/eigenvalues.js';
import type { Matrix } from '../../numeric/matrix.js';
import { logGrid } from '../../numeric/supremum.js';
import { onEdge, type Region, regionOf } from './claim.js';
import { enclosedSolution, roughSolution } from './interval-matrix.js';
import type { Subject } from './subject.js';

/*
 * The coefficients of the stability polynomials lose most digits of a wide or a large enclosure. One step at a given z
 * loses almost none, so a point that doubles suggest can refute what the polynomials leave open.
 */

export const WITNESS_BITS = 192;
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

/** |R| > 1, or one of Jury's conditions fails, for certain. */
function grows(algebra: Algebra<Interval>, [[m11, m12], [m21, m22]]: Interval[][]): boolean {
  const { numbers, one } = algebra;
  const exceeds = (x: Interval, y: Interval): boolean => numbers.sign(numbers.subtract(x, y)) > 0;
  if (!m12) return exceeds(algebra.dot([m11, m21], [m11, m21]), one);
  const [trace, determinant] = [numbers.add(m11, m22), algebra.dot([m11, m12], [m22, algebra.negative(m21)])];
  const limit = numbers.add(one, determinant);
  return exceeds(determinant, one) || exceeds(trace, limit) || exceeds(algebra.negative(trace), limit);
}

/** Short points along the edge of a region, and ever closer to the poles of (I − zX)⁻¹ in it. */
export function samplePoints(region: Region, X: Matrix): ComplexRational[] {
  const short = (x: number, digits: number) => roundToDigits(fromDouble(x), digits);
  const poles = spectrumOf(X)
    .filter(({ re, im }) => re < -1e-100 && (region === 'negative-axis' ? im === 0 : im >= 0))
    .map(({ re, im }) => ({ re: re / (re * re + im * im), im: im / (re * re + im * im) }));
  return [
    ...logGrid(1e-2, 1e4, 8).map((x) => onEdge(region, short(x, 2))),
    ...POLE_DIGITS.flatMap((digits) =>
      poles.map(({ re, im }) => ({
        re: short(re * (1 + 10 ** -digits), digits + 2),
        im: im ? short(im, digits + 2) : ZERO,
      })),
    ),
  ];
}

/** The few points with the largest radius above 1. Beyond 2 it is no easier to prove, and earlier points are shorter. */
export const mostPromising = (points: ComplexRational[], radius: (z: ComplexRational) => number): ComplexRational[] =>
  points
    .map((z) => ({ z, growth: Math.min(2, radius(z)) }))
    .filter(({ growth }) => growth > 1)
    .sort((p, q) => q.growth - p.growth)
    .slice(0, MOST_CHECKS)
    .map(({ z }) => z);

/** A point at which every method of the subject amplifies, if sampling finds one. */
export function sampledWitness(subject: Subject, budget: Budget): ComplexRational | undefined {
  const numbers = new IntervalArithmetic(WITNESS_BITS, budget);
  const algebra = new Algebra(numbers);
  const array = subject.enclose(numbers);
  const radius = (z: ComplexRational): number => {
    const { X, right } = stepSystem(algebra, array, z);
    budget.sums(X.length ** 3 / 8, 0);
    const step = roughSolution(numbers, X, right)?.guess.slice(-2);
    return !step ? 0 : array.d ? spectralRadius(step) : Math.hypot(step[0][0], step[1][0]);
  };
  return mostPromising(samplePoints(regionOf(subject.method), subject.method.A), radius).find((z) => {
    const { X, right } = stepSystem(algebra, array, z);
    return passes(() => grows(algebra, enclosedSolution(numbers, X, right).slice(-2)));
  });
}
