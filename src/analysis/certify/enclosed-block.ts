import { Algebra } from '../../exact/algebra.js';
import { type Interval, IntervalArithmetic, passes } from '../../exact/arithmetic.js';
import type { Budget } from '../../exact/budget.js';
import type { ComplexRational } from '../../exact/pencil.js';
import { absolute } from '../../exact/polynomial.js';
import { toDouble } from '../../exact/rational.js';
import type { ErrorOf } from '../../methods/precision.js';
import type { BlockTableau } from '../../methods/tableau.js';
import { type ComplexValue, combine, complexSolve, modulus } from '../../numeric/complex-matrix.js';
import { eigenvalues } from '../../numeric/eigenvalues.js';
import { identity, maxAbs } from '../../numeric/matrix.js';
import { enclosedSolution, type IntervalMatrix, intervalsOf, realForm, roughSolution } from './interval-matrix.js';
import { mostPromising, samplePoints, WITNESS_BITS } from './sampled-witness.js';
import { encloseText } from './subject.js';

/** Inverse iteration shifts by this share of the eigenvalue, so that its matrix is regular. */
const DETUNING = 1e-9;

/** All the block methods within the errors of a rounded one, and the faults that they share. */
export class EnclosedBlock {
  private readonly numbers: IntervalArithmetic;
  private readonly algebra: Algebra<Interval>;
  private readonly box: Record<'I' | 'A' | 'B' | 'D', IntervalMatrix>;

  constructor(
    private readonly method: BlockTableau,
    errorOf: ErrorOf,
    budget: Budget,
  ) {
    this.numbers = new IntervalArithmetic(WITNESS_BITS, budget);
    this.algebra = new Algebra(this.numbers);
    const { exact } = method;
    const [A, B, D] = [exact.A, exact.B, exact.D].map((X) =>
      X.map((row) => row.map((text) => encloseText(this.numbers, text, errorOf))),
    );
    this.box = { I: intervalsOf(this.numbers, identity(A.length)), A, B, D };
  }

  /** Whether they all have an amplification factor of modulus above 1 at z. */
  amplifiesAt(z: ComplexRational): boolean {
    const { numbers, algebra } = this;
    const { I, A, B, D } = this.box;
    const guess = this.largestFactor(z);
    if (!(modulus(guess) > 1 && modulus(guess) < Infinity)) return false;
    const at = [z.re, z.im].map((x) => numbers.of(x));
    return passes(() => {
      const M = enclosedSolution(numbers, this.pencil(I, algebra.negated(at), D), this.pencil(A, at, B));
      const factor = this.enclosedEigenvalue(M, guess);
      return factor !== undefined && numbers.sign(numbers.subtract(algebra.dot(factor, factor), algebra.one)) > 0;
    });
  }

  /** A point of the left half plane at which they all amplify, if `hint` or a sample is one. */
  witness(hint?: ComplexRational): ComplexRational | undefined {
    const samples = samplePoints('left-half-plane', this.method.D);
    const promising = mostPromising(samples, (z) => modulus(this.largestFactor(z)));
    return [...(hint ? [hint] : []), ...promising].find((z) => this.amplifiesAt(z));
  }

  /** Whether M(∞) is nilpotent for none of them. A row without B and D does not depend on z; in the others z cancels. */
  isUndamped(): boolean {
    const { numbers, algebra } = this;
    const { I, A, B, D } = this.box;
    const isConstant = A.map((_, i) => [...B[i], ...D[i]].every((x) => numbers.isZero(x)));
    const left = D.map((row, i) => (isConstant[i] ? I[i] : algebra.negated(row)));
    const right = B.map((row, i) => (isConstant[i] ? A[i] : row));
    return passes(() => {
      const { determinant } = algebra.resolvent(enclosedSolution(numbers, left, right));
      return determinant.slice(1).some((x) => numbers.sign(x) !== 0);
    });
  }

  /** In doubles, for the method as given. It is 0 at a pole. */
  private largestFactor(point: ComplexRational): ComplexValue {
    const { A, B, D } = this.method;
    const [re, im] = [point.re, point.im].map(toDouble);
    const M = complexSolve(
      combine([1, identity(A.length)], [{ re: -re, im: -im }, D]),
      combine([1, A], [{ re, im }, B]),
    );
    const factors = M && [...M.re, ...M.im].every(Number.isFinite) ? eigenvalues(M) : [];
    return factors.reduce((largest, x) => (modulus(x) > modulus(largest) ? x : largest), { re: 0, im: 0 });
  }

  /** The real form of X + (re + i·im)Y, where X is real or a real form itself. */
  private pencil(X: IntervalMatrix, factor: Interval[], Y: IntervalMatrix): IntervalMatrix {
    const { numbers, algebra } = this;
    const [re, im] = factor.map((weight) => Y.map((row) => row.map((x) => numbers.multiply(weight, x))));
    const first =
      X.length > Y.length
        ? X
        : realForm(
            algebra,
            X,
            X.map((row) => row.map(() => algebra.zero)),
          );
    return realForm(algebra, re, im).map((row, i) => row.map((x, j) => numbers.add(first[i][j], x)));
  }

  /**
   * The real and imaginary part of an eigenvalue of every matrix in M, near a simple one ζ. For a rough eigenvector v,
   * each η gives an η' by (M − ζ − η)u − η'v = (ζ − M)v, where u is 0 at the largest entry of v. If that maps a square
   * into itself it has a fixed point, by Brouwer's theorem, and there v + u is an eigenvector for ζ + η.
   */
  private enclosedEigenvalue(M: IntervalMatrix, { re, im }: ComplexValue): Interval[] | undefined {
    const { numbers, algebra } = this;
    const k = M.length / 2;
    const shifted = (by: Interval[]): IntervalMatrix => this.pencil(M, algebra.negated(by), this.box.I);
    const [zeta, detuned] = intervalsOf(
      numbers,
      [1, 1 + DETUNING].map((scale) => [re * scale, im * scale]),
    );
    const { Y } = roughSolution(numbers, shifted(detuned), M) ?? {};
    if (!Y) return undefined;
    const largest = maxAbs(Y.flat());
    const peak = Y.findIndex((row) => maxAbs(row) === largest);
    const column = Y[peak].findIndex((x) => Math.abs(x) === largest);
    const [v] = intervalsOf(numbers, [Y.map((row) => row[column] / largest)]);
    const timesI = [...algebra.negated(v.slice(k)), ...v.slice(0, k)];
    const right = algebra.applied(shifted(zeta), v).map((x) => [algebra.negative(x)]);
    const [first, second] = [peak % k, (peak % k) + k];
    const image = (radius: bigint): Interval[] => {
      const X = shifted(zeta.map((x) => numbers.add(x, { middle: 0n, radius }))).map((row, i) =>
        row.with(first, algebra.negative(v[i])).with(second, algebra.negative(timesI[i])),
      );
      const solution = enclosedSolution(numbers, X, right);
      return [solution[first][0], solution[second][0]];
    };
    const reach = ({ middle, radius }: Interval): bigint => absolute(middle) + radius;
    const halfSide = 2n * image(0n).reduce((sum, x) => sum + reach(x), 0n);
    const eta = image(halfSide);
    return eta.every((x) => reach(x) <= halfSide) ? eta.map((x, i) => numbers.add(zeta[i], x)) : undefined;
  }
}
