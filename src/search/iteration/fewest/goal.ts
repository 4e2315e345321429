import { boundaryPoint } from '../../../analysis/iteration/domain.js';
import { INFEASIBLE } from '../../problem.js';
import { type Goal, lastMatrix } from '../goals/term.js';
import type { Structure } from '../kernel/chain-code.js';
import type { Setting } from '../setting.js';
import { ConvergenceTerm } from './convergence-term.js';
import { ErrorArea } from './error-area.js';
import { type ErrorModel, errorModel } from './model.js';
import { STABILITY_WEIGHT, stabilityModel } from './stability-model.js';
import { StepExcess } from './step-excess.js';

/** A firm penalty looks at this many times the points. */
const FIRM_DENSITY = 3;

/** J + weight · P for a sequence whose last matrix converges. It is smooth as it stands, so ε plays no part. */
export class FewestGoal implements Goal {
  readonly levelSlope = 0;
  readonly area: ErrorArea;
  /** Raised in polishing, which takes away what growth the usual weight puts up with. */
  weight = STABILITY_WEIGHT;
  private readonly model: ErrorModel;
  private readonly convergence: ConvergenceTerm;
  private readonly excesses: StepExcess[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly structure: Structure,
  ) {
    this.model = errorModel(setting);
    this.area = new ErrorArea(this.model, { structure, matrices: setting.matrices }, setting.unit);
    this.convergence = new ConvergenceTerm(setting, structure);
  }

  reset(): void {
    this.convergence.reset();
  }

  watch(points: number[]): void {
    const { spectrum, domain, unit } = this.setting;
    for (const s of points) {
      // On a spectrum, t counts its points.
      const z = spectrum?.[Math.round(1 / (s * unit)) - 1];
      this.convergence.watch(z ? { re: unit * z.re, im: unit * z.im } : boundaryPoint(domain, Math.min(1 / s, 1e8)));
    }
  }

  score(T: Float64Array, cutoff: number): number {
    const value = this.area.value(T) + this.excess.value(T, this.weight);
    if (!(value <= cutoff && value < Infinity)) return Infinity;
    const { radius } = this.convergence.worst(lastMatrix(T, this.setting.k));
    return radius < 1 ? value : INFEASIBLE + Math.log(radius);
  }

  feasibleLevel(): number {
    return 0;
  }

  value(T: Float64Array, _level: number, _epsilon: number, slopes: Float64Array): number {
    const { k } = this.setting;
    const value = this.area.value(T, slopes) + this.excess.value(T, this.weight, slopes);
    return value + this.convergence.value(lastMatrix(T, k), lastMatrix(slopes, k));
  }

  review(T: Float64Array): boolean {
    return this.convergence.review(lastMatrix(T, this.setting.k));
  }

  private get excess(): StepExcess {
    const { setting, structure, model, excesses } = this;
    const density = this.weight > STABILITY_WEIGHT ? FIRM_DENSITY : 1;
    const layout = { structure, matrices: setting.matrices };
    excesses[density] ??= new StepExcess(stabilityModel(setting, model, density), layout, setting.unit);
    return excesses[density];
  }
}
