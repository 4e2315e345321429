import type { Coefficient } from '../../methods/tableau.js';
import { type ComplexValue, modulus } from '../../numeric/complex-matrix.js';
import { findBoundary, findPeaks, linearGrid, logGrid, type Peak } from '../../numeric/supremum.js';
import { Amplification } from './amplification.js';
import type { BlockPencil } from './characteristic.js';

/** A(α, β, γ)-stability, Definition 3.1 of the block paper. The figures are sampled and refined, not proved. */
export interface StabilityAngles {
  /** In degrees; 0 where no wedge is stable, or the method is not zero-stable. */
  alpha: number;
  /** The largest |z| of an unstable z with Re z ≤ 0. */
  beta: number;
  /** The largest ρ(M(z)) − 1 for Re z ≤ 0. */
  gamma: number;
  aStable: boolean;
}

/** What the scan needs of an `Amplification`. */
export interface Scanned extends Pick<Amplification, 'poles' | 'excess' | 'roughModuli' | 'isStable'> {
  principal: { growth: { K: number; m: number } } | null;
  factorsAtInfinity(): { excess: number }[] | null;
}

const RIGHT_ANGLE = Math.PI / 2;
const JUST_BELOW_90 = 90 - 64 * Number.EPSILON;
const MAX_ROUNDS = 40;
const SMALLEST = 1e-7;
const LARGEST = 1e8;
const RADII = [...logGrid(SMALLEST, 1e-2, 6), ...logGrid(1e-2, 1e2, 60), ...logGrid(1e2, LARGEST, 8)];

/** The angle is measured from the negative real axis. */
const polar = (radius: number, angle: number): ComplexValue =>
  angle === RIGHT_ANGLE ? { re: 0, im: radius } : { re: -radius * Math.cos(angle), im: radius * Math.sin(angle) };

/** Twins, as conjugate poles give, are dropped: a peak next to them would be refined on one side only. */
const increasing = (points: number[]): number[] =>
  points.toSorted((p, q) => p - q).filter((x, i, all) => i === 0 || x - all[i - 1] > 1e-12 * x);

/**
 * Where M has no pole, log ρ(M(z)) obeys the maximum principle. So a wedge, or the half plane outside a disc, is
 * stable just if its edge is, and only rays and arcs have to be scanned.
 */
class Scanner {
  readonly leftPoles: ComplexValue[];
  private readonly amplification: Scanned;
  private readonly radii: number[];
  private readonly neutralAtInfinity: boolean;

  constructor(amplification: Scanned, excessAtInfinity: number) {
    const poles = amplification.poles();
    this.amplification = amplification;
    this.leftPoles = poles.filter((pole) => pole.re <= 1e-15 * modulus(pole));
    this.radii = increasing([...RADII, ...poles.map(modulus)]);
    this.neutralAtInfinity = excessAtInfinity === 0;
  }

  excess = (radius: number, angle: number): number => this.amplification.excess(polar(radius, angle));

  /** The grid, the places where a smaller factor peaks out of sight of the largest, and the peaks of ρ. */
  rayPoints(angle: number): Peak[] {
    const second = (radius: number): number => this.amplification.roughModuli(polar(radius, angle))[1] ?? 0;
    const hidden = findPeaks(second, this.radii, { most: 6, tolerance: 1e-6 }).map(({ at }) => at);
    const grid = increasing([...this.radii, ...hidden]);
    // ρ − 1 tends to 0 at the origin. Against its natural size there, a narrow peak stands out.
    const power = angle === RIGHT_ANGLE ? (this.amplification.principal?.growth.m ?? 2) : 1;
    const weight = (r: number): number => (1 + r ** -Math.min(power, 30)) * (this.neutralAtInfinity ? 1 + r : 1);
    const weighted = (radius: number): number => this.excess(radius, angle) * weight(radius);
    const values = grid.map(weighted);
    const peaks = findPeaks(weighted, grid, { values, most: 12, tolerance: 1e-7 });
    return [...grid.map((at, i) => ({ at, value: values[i] })), ...peaks];
  }

  /** Turns the ray inwards at its worst point until the whole of it is stable. */
  alpha(axis: Peak[]): number {
    let angle = Math.min(RIGHT_ANGLE, ...this.leftPoles.map(({ re, im }) => Math.atan2(Math.abs(im), -re)));
    for (let round = 0; round < MAX_ROUNDS && angle > 1e-9; round++) {
      const points = angle === RIGHT_ANGLE ? axis : this.rayPoints(angle);
      const worst = points.reduce((p, q) => (q.value > p.value ? q : p));
      if (worst.value <= 0) break;
      if (this.excess(worst.at, 0) > 0) return 0;
      const before = angle;
      angle = findBoundary((turned) => this.excess(worst.at, turned) <= 0, 0, angle);
      // The first step from the axis can be tiny, since the weights there favour the origin.
      if (round > 0 && before - angle < 1e-13) break;
    }
    return angle > 1e-9 ? (angle * 180) / Math.PI : 0;
  }

  /** Pushes the arc outwards at its worst point until the whole of it is stable. */
  beta(unstableOnAxis: number[]): number {
    const leave = (radius: number, angle: number): number => {
      const stable = this.radii.find((r) => r > radius && this.excess(r, angle) <= 0);
      return stable ? findBoundary((r) => this.excess(r, angle) <= 0, stable, radius) : Infinity;
    };
    const last = unstableOnAxis.length > 0 ? leave(Math.max(...unstableOnAxis), RIGHT_ANGLE) : 0;
    let radius = Math.max(last, ...this.leftPoles.map(modulus));
    const poleAngles = this.leftPoles.map(({ re, im }) => Math.atan2(Math.abs(im), Math.max(-re, 0)));
    const angles = increasing([...linearGrid(0, RIGHT_ANGLE, 91), ...poleAngles]);
    for (let round = 0; round < MAX_ROUNDS && radius > 0 && radius < Infinity; round++) {
      const [worst] = findPeaks((angle) => this.excess(radius, angle), angles, { most: 6, tolerance: 1e-7 });
      if (worst.value <= 0) break;
      const before = radius;
      radius = leave(radius, worst.at);
      if (radius - before < 1e-13 * before) break;
    }
    return radius;
  }
}

export function anglesOf(amplification: Scanned): StabilityAngles {
  const origin = { re: 0, im: 0 };
  const atInfinity = amplification.factorsAtInfinity()?.[0].excess ?? Infinity;
  const scanner = new Scanner(amplification, atInfinity);
  const axis = scanner.rayPoints(RIGHT_ANGLE);
  const unstable = axis.filter(({ value }) => value > 0).map(({ at }) => at);
  const grows = (amplification.principal?.growth.K ?? 0) > 0;
  const endsStable = amplification.isStable(origin) && atInfinity <= 0;
  const hasPole = scanner.leftPoles.length > 0;
  if (endsStable && !hasPole && !grows && unstable.length === 0) return { alpha: 90, beta: 0, gamma: 0, aStable: true };

  const grid = increasing(axis.map(({ at }) => at));
  const onAxis = (): number => findPeaks((y) => scanner.excess(y, RIGHT_ANGLE), grid, { most: 12 })[0].value;
  return {
    alpha: endsStable ? Math.min(scanner.alpha(axis), JUST_BELOW_90) : 0,
    beta: atInfinity > 0 ? Infinity : scanner.beta(unstable),
    gamma: hasPole ? Infinity : Math.max(0, atInfinity, amplification.excess(origin), onAxis()),
    aStable: false,
  };
}

/**
 * α, β and γ of any M(z) = (I − zD)⁻¹(A + zB). An RK method (a, b) is the pencil of size s + 1 with B = 0, every row
 * of A equal to (0, …, 0, 1), and D = [a 0; bᵀ 0]. `uncertainty` bounds the error of an entry given as text.
 */
export const stabilityAngles = (
  pencil: BlockPencil<Coefficient>,
  uncertainty?: (text: string) => number,
): StabilityAngles => anglesOf(new Amplification(pencil, uncertainty));
