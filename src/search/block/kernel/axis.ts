import { RootFinder } from '../../../numeric/root-finder.js';

/** Up to this y the principal root is told from the others, and measured against its natural size. */
const NEAR = 1.2;
const KNEE = 0.8;
const SERIES_TERMS = 45;

/** A point z = iy, with the tables that depend on it alone. Complex numbers are stored as pairs. */
export interface AxisPoint {
  y: number;
  /** zᵇ. */
  powers: Float64Array;
  /** Near the origin only. */
  near: {
    cosine: number;
    sine: number;
    /** The Taylor series of zᵇeᵃᶻ beyond the order, at a(k + 1) + b. */
    tails: Float64Array;
    /** About y⁻ᵐ, where log |principal root| = K yᵐ + …. */
    weight: number;
  } | null;
}

export function axisPoint(y: number, k: number, order: number): AxisPoint {
  const addPower = (out: Float64Array, at: number, n: number, size: number): void => {
    out[2 * at + (n % 2)] += n % 4 < 2 ? size : -size;
  };
  const powers = new Float64Array(2 * (k + 1));
  for (let b = 0; b <= k; b++) addPower(powers, b, b, y ** b);
  if (y > NEAR) return { y, powers, near: null };
  const tails = new Float64Array(2 * (k + 1) ** 2);
  for (let a = 0; a <= k; a++) {
    for (let b = 0; b <= k; b++) {
      for (let j = 0, term = y ** b; j < SERIES_TERMS; j++, term *= (a * y) / j) {
        if (b + j > order) addPower(tails, a * (k + 1) + b, b + j, term);
      }
    }
  }
  const weight = 1 + (KNEE / y) ** (order + 2 - (order % 2));
  return { y, powers, near: { cosine: Math.cos(y), sine: Math.sin(y), tails, weight } };
}

/**
 * The amplification factors along the imaginary axis, from the coefficients of P(ζ, z), and their derivatives.
 *
 * Near the origin |principal root| − 1 is far below rounding level. There the root is written eᶻ + δ, and δ is found
 * from P(eᶻ, z) without the terms that the order conditions cancel, which gives it to full relative accuracy.
 */
export class ImaginaryAxis {
  /** For factor s at point i, from 4(ik + s) on: the factor, and δ if it is the principal one. */
  private factors = new Float64Array(0);
  private readonly k: number;
  private readonly finder: RootFinder;
  /** The coefficients in ζ at the current point. */
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  constructor(k: number) {
    this.k = k;
    this.finder = new RootFinder(k, 1e-4);
    [this.re, this.im] = [new Float64Array(k + 1), new Float64Array(k + 1)];
  }

  /**
   * Writes |factor| − 1 for the k factors at each point, largest first; but near the origin the principal one leads.
   * False where the roots are not found, or as soon as a value exceeds `ceiling`.
   */
  scan(P: Float64Array, points: readonly AxisPoint[], out: Float64Array, offset: number, ceiling: number): boolean {
    const { k, finder, re, im } = this;
    if (this.factors.length < 4 * k * points.length) this.factors = new Float64Array(8 * k * points.length);
    const { factors } = this;
    const { rootRe, rootIm } = finder;
    finder.reset();
    for (let i = 0; i < points.length; i++) {
      const { y, near } = points[i];
      this.restrict(P, y);
      const inverse = 1 / (re[k] * re[k] + im[k] * im[k]);
      for (let a = 0; a < k; a++) {
        finder.re[a] = (re[a] * re[k] + im[a] * im[k]) * inverse;
        finder.im[a] = (im[a] * re[k] - re[a] * im[k]) * inverse;
      }
      if (!finder.solve(k)) return false;
      const first = offset + i * k;
      let principal = -1;
      if (near !== null) {
        for (let s = 0, least = Infinity; s < k; s++) {
          const distance = (rootRe[s] - near.cosine) ** 2 + (rootIm[s] - near.sine) ** 2;
          if (distance < least) {
            least = distance;
            principal = s;
          }
        }
        if (principal < 0) return false;
        factors[4 * i * k] = rootRe[principal];
        factors[4 * i * k + 1] = rootIm[principal];
        out[first] = this.principalExcess(P, points[i], 4 * i * k);
        if (out[first] > ceiling) return false;
      }
      const top = principal < 0 ? 0 : 1;
      for (let s = 0, filled = top; s < k; s++) {
        if (s === principal) continue;
        const excess = Math.sqrt(rootRe[s] * rootRe[s] + rootIm[s] * rootIm[s]) - 1;
        if (excess > ceiling) return false;
        let place = filled++;
        for (; place > top && out[first + place - 1] < excess; place--) {
          const at = 4 * (i * k + place);
          out[first + place] = out[first + place - 1];
          factors[at] = factors[at - 4];
          factors[at + 1] = factors[at - 3];
        }
        out[first + place] = excess;
        factors[4 * (i * k + place)] = rootRe[s];
        factors[4 * (i * k + place) + 1] = rootIm[s];
      }
    }
    return true;
  }

  /** Adds `scale` times the derivatives of |factor s at point i| by the coefficients of P, as of the last scan. */
  addDerivatives(P: Float64Array, point: AxisPoint, i: number, s: number, scale: number, out: Float64Array): void {
    const { k, re, im, factors } = this;
    const { powers } = point;
    const near = s === 0 ? point.near : null;
    const at = 4 * (i * k + s);
    const x = factors[at];
    const y = factors[at + 1];
    this.restrict(P, point.y);
    let slopeRe = 0;
    let slopeIm = 0;
    for (let a = k; a > 0; a--) {
      const next = slopeRe * x - slopeIm * y + a * re[a];
      slopeIm = slopeRe * y + slopeIm * x + a * im[a];
      slopeRe = next;
    }
    // d|ζ| = Re(u dP), with u = −conj(ζ)/(|ζ| ∂P/∂ζ).
    const size = -scale / (Math.sqrt(x * x + y * y) * (slopeRe * slopeRe + slopeIm * slopeIm) + 1e-300);
    const uRe = size * (x * slopeRe - y * slopeIm);
    const uIm = -size * (x * slopeIm + y * slopeRe);
    // The term is uζᵃ or, for the principal root, u(ζᵃ − eᵃᶻ), which grows by δ · ueᵃᶻ at each step.
    let termRe = near === null ? uRe : 0;
    let termIm = near === null ? uIm : 0;
    let waveRe = uRe * factors[at + 2] - uIm * factors[at + 3];
    let waveIm = uRe * factors[at + 3] + uIm * factors[at + 2];
    for (let a = 0, place = 0; a <= k; a++) {
      for (let b = 0; b <= k; b++, place++) {
        out[place] += termRe * powers[2 * b] - termIm * powers[2 * b + 1];
        if (near !== null) out[place] += uRe * near.tails[2 * place] - uIm * near.tails[2 * place + 1];
      }
      let next = termRe * x - termIm * y;
      termIm = termRe * y + termIm * x;
      termRe = next;
      if (near === null) continue;
      termRe += waveRe;
      termIm += waveIm;
      next = waveRe * near.cosine - waveIm * near.sine;
      waveIm = waveRe * near.sine + waveIm * near.cosine;
      waveRe = next;
    }
  }

  private restrict(P: Float64Array, y: number): void {
    const { k, re, im } = this;
    const square = -y * y;
    const isOdd = k % 2 === 1;
    for (let a = 0, first = 0; a <= k; a++, first += k + 1) {
      let at = isOdd ? first + k - 1 : first + k;
      let even = P[at];
      let odd = isOdd ? P[at + 1] : 0;
      for (at -= 2; at >= first; at -= 2) {
        even = even * square + P[at];
        odd = odd * square + P[at + 1];
      }
      re[a] = even;
      im[a] = odd * y;
    }
  }

  /** δ = −P(eᶻ)/P[ζ, eᶻ], where the rough root ζ serves only in the divided difference. */
  private principalExcess(P: Float64Array, point: AxisPoint, at: number): number {
    const { k, re, im, factors } = this;
    const { cosine, sine, tails } = point.near as NonNullable<AxisPoint['near']>;
    const x = factors[at];
    const y = factors[at + 1];
    let restRe = 0;
    let restIm = 0;
    for (let place = 0; place < (k + 1) * (k + 1); place++) {
      restRe += P[place] * tails[2 * place];
      restIm += P[place] * tails[2 * place + 1];
    }
    let hornerRe = 0;
    let hornerIm = 0;
    let slopeRe = 0;
    let slopeIm = 0;
    for (let a = k; a > 0; a--) {
      let next = hornerRe * x - hornerIm * y + re[a];
      hornerIm = hornerRe * y + hornerIm * x + im[a];
      hornerRe = next;
      next = slopeRe * cosine - slopeIm * sine + hornerRe;
      slopeIm = slopeRe * sine + slopeIm * cosine + hornerIm;
      slopeRe = next;
    }
    const inverse = -1 / (slopeRe * slopeRe + slopeIm * slopeIm);
    const deltaRe = (restRe * slopeRe + restIm * slopeIm) * inverse;
    const deltaIm = (restIm * slopeRe - restRe * slopeIm) * inverse;
    factors[at + 2] = deltaRe;
    factors[at + 3] = deltaIm;
    const growth = 2 * (deltaRe * cosine + deltaIm * sine) + deltaRe * deltaRe + deltaIm * deltaIm;
    return growth / (1 + Math.sqrt(x * x + y * y));
  }
}
