import { InputError } from '../../base/errors.js';
import { Budget } from '../../exact/budget.js';
import { BITS, complexOf, type Fixed, fixedOf, horner, RESOLUTION, realPolynomial } from '../../exact/fixed.js';
import { type ErrorOf, uncertaintyOf } from '../../methods/precision.js';
import type { BlockTableau } from '../../methods/tableau.js';
import {
  type ComplexMatrix,
  type ComplexValue,
  combine,
  complexCopy,
  complexInfinityNorm,
  complexProduct,
  complexSolve,
  distance,
  modulus,
} from '../../numeric/complex-matrix.js';
import { eigenvalues } from '../../numeric/eigenvalues.js';
import { identity } from '../../numeric/matrix.js';
import { anglesOf, type StabilityAngles } from '../angles.js';
import {
  type BlockCharacteristic,
  type BlockPencil,
  characteristic,
  type FixedBivariate,
  NOISE_FACTOR,
} from './characteristic.js';
import { type PreciseRoot, preciseRoots } from './precise-roots.js';
import { type PrincipalRoot, principalRoot, withExactOrder } from './principal-root.js';

/** The exact characteristic polynomial costs about the seventh power of the size. */
export const MAX_BLOCK_SIZE = 20;
export const SIZE_LIMIT: string = `are analysed up to the block size ${MAX_BLOCK_SIZE}`;

/** Where ρ is further than this from 1, double precision tells on which side it lies. */
const CLEAR_OF_CIRCLE = 1e-2;
/** Within this distance of z = 0, rounded coefficients are taken to meet their order conditions exactly. */
const NEAR_ORIGIN = 0.25;
/** A bound on fixed-point rounding in the value of a polynomial. It moves a double root by its square root. */
const ROUNDING = 1e-115;

const USUAL_SWEEPS = 4;

const isAccurate = ({ value, error }: PreciseRoot): boolean => error <= 1e-17 * modulus(value);
const isPlaced = ({ excess, error }: PreciseRoot): boolean => error <= Math.max(1e-10 * Math.abs(excess), RESOLUTION);

/** The amplification factors of a pencil at any z. Their distance from the unit circle is resolved far below 1e-16. */
export class Amplification {
  readonly principal: PrincipalRoot | null;
  readonly errorOf: ErrorOf;
  private readonly budget: Budget;
  private readonly numbers: BlockPencil<number>;
  private readonly polynomials: BlockCharacteristic;
  private readonly nearOrigin: BlockCharacteristic;
  private readonly uncertainty: number;

  constructor(method: BlockTableau, errorOf: ErrorOf, budget: Budget) {
    if (method.c.length > MAX_BLOCK_SIZE)
      throw new InputError(`${method.name}: its amplification factors ${SIZE_LIMIT}.`);
    this.errorOf = errorOf;
    this.budget = budget;
    this.numbers = method;
    this.uncertainty = Math.max(...[method.exact.A, method.exact.B, method.exact.D].flat(2).map(errorOf));
    this.polynomials = characteristic(method.exact, errorOf, budget);
    this.principal = principalRoot(this.polynomials);
    const projected = (P: FixedBivariate): FixedBivariate =>
      this.principal && this.uncertainty > 0 ? withExactOrder(P, this.principal.order) : P;
    this.nearOrigin = { P: projected(this.polynomials.P), neighbours: this.polynomials.neighbours.map(projected) };
  }

  /** M(z); null at a pole. */
  matrix(z: ComplexValue): ComplexMatrix | null {
    const { A, B, D } = this.numbers;
    const M = complexSolve(combine([1, identity(A.length)], [{ re: -z.re, im: -z.im }, D]), combine([1, A], [z, B]));
    return M && complexInfinityNorm(M) < 1e150 ? M : null;
  }

  /** The moduli of the factors in double precision, largest first. */
  roughModuli(z: ComplexValue): number[] {
    const M = this.matrix(z);
    if (!M) return this.numbers.A.map(() => Infinity);
    return eigenvalues(M)
      .map(modulus)
      .sort((p, q) => q - p);
  }

  /** ρ(M(z)) − 1. It is exactly 0 where the digits of the coefficients cannot tell ρ from 1. */
  excess(z: ComplexValue): number {
    const rough = this.roughModuli(z)[0] - 1;
    return Math.abs(rough) > CLEAR_OF_CIRCLE ? rough : (this.rootsAt(z, isPlaced)?.[0].excess ?? Infinity);
  }

  /** All k factors at z, largest first; null at a pole. */
  factors(z: ComplexValue): PreciseRoot[] | null {
    return this.rootsAt(z, (root) => isAccurate(root) && isPlaced(root));
  }

  /** The limits of the factors as z → ∞; null where one is unbounded. */
  factorsAtInfinity(): PreciseRoot[] | null {
    const { P, neighbours } = this.polynomials;
    const degree = Math.max(...P.map((row) => row.findLastIndex((x) => x !== 0n)));
    const leading = (Q: FixedBivariate): Fixed[] => realPolynomial(Q.map((row) => row[degree]));
    return this.rootsOf(leading(P), neighbours.map(leading), (root) => isAccurate(root) && isPlaced(root));
  }

  /** The z at which I − zD is singular. */
  poles(): ComplexValue[] {
    const determinant = this.polynomials.P[this.polynomials.P.length - 1];
    const degree = determinant.findLastIndex((x) => x !== 0n);
    return preciseRoots(realPolynomial(determinant.slice(0, degree + 1)), isAccurate).map(({ value }) => value);
  }

  /** Whether the powers of M(z) are bounded: no factor lies outside the unit circle, and none on it is defective. */
  isStable(z: ComplexValue): boolean {
    const [M, roots] = [this.matrix(z), this.factors(z)];
    if (!M || !roots || roots[0].excess > 0) return false;
    const repeats = (root: PreciseRoot, i: number): boolean =>
      root.excess === 0 &&
      roots.slice(0, i).some(({ value, error }) => distance(value, root.value) <= 1e-15 + error + root.error);
    if (!roots.some(repeats)) return true;
    // They are semisimple just if M satisfies the polynomial that has each of them once.
    let product = combine([1, identity(M.rows)]);
    let bound = 16 * M.rows * (Number.EPSILON + this.uncertainty * (1 + modulus(z)));
    for (const { value } of roots.filter((root, i) => !repeats(root, i))) {
      const shifted = complexCopy(M);
      for (let at = 0; at < M.re.length; at += M.rows + 1) {
        shifted.re[at] -= value.re;
        shifted.im[at] -= value.im;
      }
      product = complexProduct(product, shifted);
      bound *= 1 + complexInfinityNorm(M);
    }
    return complexInfinityNorm(product) <= bound;
  }

  angles(): StabilityAngles {
    return anglesOf({
      excess: (z) => this.excess(z),
      excessAtInfinity: this.factorsAtInfinity()?.[0].excess ?? Infinity,
      poles: this.poles(),
      powerAtOrigin: this.principal?.growth.m ?? 2,
      zeroStable: this.isStable({ re: 0, im: 0 }),
      isKnownUnstable: (this.principal?.growth.K ?? 0) > 0,
      secondModulus: (z) => this.roughModuli(z)[1] ?? 0,
    });
  }

  private rootsAt(z: ComplexValue, settled: (root: PreciseRoot) => boolean): PreciseRoot[] | null {
    const { P, neighbours } = modulus(z) <= NEAR_ORIGIN ? this.nearOrigin : this.polynomials;
    const point = fixedOf(z);
    const inZeta = (Q: FixedBivariate): Fixed[] => Q.map((row) => horner(realPolynomial(row), point));
    return this.rootsOf(inZeta(P), neighbours.map(inZeta), settled);
  }

  /** A root that is within its error of the unit circle, the effect of uncertain coefficients included, is put on it. */
  private rootsOf(polynomial: Fixed[], neighbours: Fixed[][], settled: (root: PreciseRoot) => boolean) {
    const leading = modulus(complexOf(polynomial[polynomial.length - 1]));
    if (leading < RESOLUTION) return null;
    this.budget.products(4 * (USUAL_SWEEPS + 2 * neighbours.length) * polynomial.length ** 2, Number(BITS));
    const changes = neighbours.map((other) =>
      other.map((x, a) => ({ re: x.re - polynomial[a].re, im: x.im - polynomial[a].im })),
    );
    const roots = preciseRoots(polynomial, settled);
    const placed = roots.map((root): PreciseRoot => {
      // Rounding the root to doubles blurs this by 1e-16 of the change in the coefficients, which only widens it.
      const at = fixedOf(root.value);
      const change = Math.max(0, ...changes.map((terms) => modulus(complexOf(horner(terms, at)))));
      const gaps = roots.map(({ value }) => distance(value, root.value)).sort((p, q) => q - p);
      const error = root.error + RESOLUTION + displacement((NOISE_FACTOR * change) / leading + ROUNDING, gaps);
      return { value: root.value, excess: Math.abs(root.excess) <= error ? 0 : root.excess, error };
    });
    while (placed.length < this.numbers.A.length) placed.push({ value: { re: 0, im: 0 }, excess: -1, error: 0 });
    return placed.sort((p, q) => q.excess - p.excess);
  }
}

/** How far a root of a monic polynomial moves when the value there changes. `gaps` to all roots, largest first. */
function displacement(change: number, gaps: number[]): number {
  let [least, product] = [Infinity, 1];
  gaps.forEach((gap, far) => {
    least = Math.min(least, (change / product) ** (1 / (gaps.length - far)));
    product *= gap;
  });
  return least;
}

export const amplificationOf = (method: BlockTableau): Amplification =>
  new Amplification(method, uncertaintyOf(method), new Budget(Infinity));

/** |root|, which is exactly 1 for a root that cannot be told from the unit circle. */
export const modulusOf = ({ value, excess }: PreciseRoot): number => (excess === 0 ? 1 : modulus(value));

/** ρ(M(z)) of a block method, as a function of z. It is Infinity at a pole. */
export function amplificationRadius(method: BlockTableau): (z: ComplexValue) => number {
  const amplification = amplificationOf(method);
  return (z) => 1 + amplification.excess(z);
}
