import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { type Cut, CutMaker, signWeights } from './cuts.js';
import type { Expansion } from './expansion.js';
import { Spectrum } from './spectrum.js';
import type { Box } from './vertices.js';

/** What no positive D is to achieve. */
export type Goal =
  /** All eigenvalues of Z(z) lie within the radius, on the imaginary axis or on the negative one. */
  | { kind: 'disc'; radius: number; isImaginary: boolean }
  /** They are real and lie in [low, high], on the negative axis. */
  | { kind: 'interval'; low: number; high: number }
  /** Z(∞) is nilpotent, and D lies in none of the `known` boxes. */
  | { kind: 'nilpotent'; known: Box[] };

/** Cuts that p, given by its terms, breaks at one of these values of |s|. The best value is refined so many times. */
export type Separator = (terms: Float64Array, sizes: number[], refinements: number) => Cut[];

/** Laguerre's cut is taken at a point ζ between the circle and a root beyond it, at most this factor from the root. */
const LAGUERRE_REACH = 1.07;
const LAGUERRE_TRIES = 6;
/** Where the cut against a complex pair x ± iy is tried, in multiples of y from x. */
const PAIR_OFFSETS = [0, -0.2, 0.2, -0.4, 0.4, -0.7, 0.7, -1.2, 1.2, -3, 3];
const FIRST_REFINEMENT = 1.06;
/** Keeps ζ outside its circle and u inside the unit disc. */
const ROOM = 1 + 1e-12;

/** Calls `probe` at each size, and then ever closer to the last one at which it reported a new record. */
export function scan(sizes: number[], refinements: number, probe: (size: number) => boolean): number | undefined {
  let best: number | undefined;
  for (const size of sizes) if (probe(size)) best = size;
  for (let i = 0, step = FIRST_REFINEMENT; best && i < refinements; i++, step = Math.sqrt(step)) {
    best = [best * step, best / step].find(probe) ?? best;
  }
  return best;
}

/** The sign cuts for the diameter [low, high] that p breaks at a real s. */
function signSeparator(expansion: Expansion, low: number, high: number): (terms: Float64Array, s: number) => Cut[] {
  const { k } = expansion;
  const [maker, weights] = [new CutMaker(expansion), signWeights(k, low, high)];
  const atZero = weights.map((row, j) => maker.sign(0, low, high, j, row));
  return (terms, s) => {
    const cuts: Cut[] = [];
    for (let j = 0; j <= k; j++) {
      const row = weights[j];
      let value = 0;
      for (let b = s === 0 ? 0 : k; b >= 0; b--) {
        value *= s;
        for (let a = 0; a + b <= k; a++) value += row[a * (k + 1) + b] * terms[a * (k + 1) + b];
      }
      if (value < 0) cuts.push(s === 0 ? atZero[j] : maker.sign(s, low, high, j, row));
    }
    return cuts;
  };
}

function discSeparator(expansion: Expansion, radius: number, isImaginary: boolean): Separator {
  const [maker, spectrum] = [new CutMaker(expansion), new Spectrum(expansion.k, isImaginary)];
  const signCuts = signSeparator(expansion, -radius, radius);
  const square = ({ re, im }: ComplexValue): number => re * re + im * im;

  const laguerreCut = (size: number, root: ComplexValue, level: number): Cut | null => {
    spectrum.moveTo(size);
    // At the root the cut is broken by the factor level/radius. Other roots may mask it further away.
    for (let tries = 0, scale = Math.max((ROOM * radius) / level, 1 / LAGUERRE_REACH); ; scale = (1 + scale) / 2) {
      const zeta = { re: scale * root.re, im: scale * root.im };
      const { slope, polar } = spectrum.derivatives(zeta);
      if (tries++ < LAGUERRE_TRIES && !(square(polar) > level * level * square(slope))) continue;
      const length = ROOM * Math.sqrt(square(polar));
      const s = isImaginary ? { re: 0, im: size } : { re: size, im: 0 };
      return maker.laguerre(s, radius, zeta, { re: polar.re / length, im: -polar.im / length });
    }
  };

  return (terms, sizes, refinements) => {
    const cheapest = sizes[0] === 0 ? signCuts(terms, 0) : [];
    if (cheapest.length > 0) return cheapest;
    spectrum.load(terms);
    const size = scan(sizes, refinements, spectrum.recordsAbove(radius));
    if (size === undefined) return [];
    const linear = isImaginary ? [] : signCuts(terms, size);
    const cut = linear.length === 0 && laguerreCut(size, spectrum.record, spectrum.level);
    return cut ? [cut] : linear;
  };
}

function intervalSeparator(expansion: Expansion, low: number, high: number): Separator {
  const { k } = expansion;
  const [maker, spectrum] = [new CutMaker(expansion), new Spectrum(k, false)];
  const signCuts = signSeparator(expansion, low, high);
  const { rootRe, rootIm } = spectrum.finder;
  return (terms, sizes, refinements) => {
    spectrum.load(terms);
    const cuts: Cut[] = [];
    let [excess, apart, x] = [0, 1e-9, 0];
    const outside = scan(sizes, refinements, (size) => {
      spectrum.moveTo(size);
      const before = excess;
      for (let n = spectrum.solve() ? 0 : k; n < k; n++) excess = Math.max(excess, rootRe[n] - high, low - rootRe[n]);
      return excess > before;
    });
    cuts.push(...signCuts(terms, outside ?? sizes[0]));
    // The roots shrink like 1/s.
    const complex = scan(sizes, refinements, (size) => {
      spectrum.moveTo(size);
      const before = apart;
      for (let n = spectrum.solve() ? 0 : k; n < k; n++) {
        if ((1 + size) * rootIm[n] > apart) [apart, x] = [(1 + size) * rootIm[n], rootRe[n]];
      }
      return apart > before;
    });
    if (complex === undefined) return cuts;
    spectrum.moveTo(complex);
    let best = { at: x, sign: 1, margin: -1 };
    for (const offset of PAIR_OFFSETS) {
      const at = x + (offset * apart) / (1 + complex);
      let [p, slope, curve] = [0, 0, 0];
      for (let n = k; n >= 0; n--)
        [p, slope, curve] = [p * at + spectrum.re[n], slope * at + p, curve * at + 2 * slope];
      const [product, square] = [k * p * curve, (k - 1) * slope * slope];
      const margin = (product - square) / (Math.abs(product) + square);
      if (margin > best.margin) best = { at, sign: p < 0 ? -1 : 1, margin };
    }
    return [...cuts, maker.real(complex, best.at, (1 + complex) / 4, best.sign)];
  };
}

function nilpotentSeparator(expansion: Expansion): Separator {
  const maker = new CutMaker(expansion);
  const cuts = Array.from({ length: 2 * expansion.k }, (_, at) => maker.nilpotent(at >> 1, at % 2 ? -1 : 1));
  return () => cuts;
}

/** A separator only chooses cuts. Whatever it chooses is valid, so no proof rests on its arithmetic. */
export function separatorFor(expansion: Expansion, goal: Goal): Separator {
  if (goal.kind === 'disc') return discSeparator(expansion, goal.radius, goal.isImaginary);
  return goal.kind === 'interval' ? intervalSeparator(expansion, goal.low, goal.high) : nilpotentSeparator(expansion);
}
