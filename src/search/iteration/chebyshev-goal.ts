import type { Pencil } from '../kernel/pencil.js';
import { RealSpectrumKernel } from '../kernel/real-spectrum.js';
import { INFEASIBLE } from '../problem.js';
import { type Scorer, united } from './term.js';

const thetaOf = (s: number): number => (s === Infinity ? 1 : s / (1 + s));

/** b/a, where the spectrum of I − Z(z) is real and lies in [a, b] for all z on the negative axis. */
export class ChebyshevScorer implements Scorer {
  private readonly pencil: Pencil;
  private readonly kernel: RealSpectrumKernel;
  private readonly base: number[];

  constructor(k: number, pencil: Pencil, points: number[]) {
    this.pencil = pencil;
    this.kernel = new RealSpectrumKernel(k, pencil.coefficients);
    this.base = [...points, Infinity].map(thetaOf);
    this.reset();
  }

  reset(): void {
    this.kernel.points = this.base;
  }

  watch(points: number[]): void {
    this.kernel.points = united(this.kernel.points, points.map(thetaOf));
  }

  score(T: Float64Array, cutoff: number): number {
    this.pencil.load(T);
    const ratio = this.kernel.ratio(cutoff < INFEASIBLE ? cutoff : Infinity, 1e-6);
    return ratio < 0 ? INFEASIBLE - ratio : Math.min(ratio, ratio === Infinity ? ratio : INFEASIBLE / 2);
  }
}
