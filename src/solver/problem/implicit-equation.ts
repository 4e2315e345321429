import { maxAbs } from '../../numeric/matrix.js';
import { layoutOf } from '../linear/layout.js';
import { Linearization } from '../linear/linearization.js';
import { assign } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import { Differences } from './differences.js';
import type { ImplicitProblem } from './problem.js';
import { type Guarded, guard } from './user-function.js';

/** φ(t, y', y) = 0, and its matrices K = ∂φ/∂y' and J = −∂φ/∂y. */
export class ImplicitEquation {
  readonly size: number;
  /** Calls of it are the caller's to count. */
  readonly phi: Guarded;
  private readonly jacobian: Guarded | Differences;
  private readonly mass: Guarded | Differences;

  constructor(
    readonly space: Workspace,
    private readonly problem: ImplicitProblem,
  ) {
    this.size = problem.y0.length;
    const layout = layoutOf(this.size, problem.band);
    this.phi = guard('phi', problem, 3);
    this.jacobian = problem.jacobian
      ? guard('jacobian', problem, 3, layout)
      : new Differences(layout, space.isAdaptive);
    this.mass = problem.mass ? guard('mass', problem, 3, layout) : new Differences(layout);
  }

  newLinearization(): Linearization {
    return new Linearization(this.space, this.size, { hasMass: true, band: this.problem.band });
  }

  /** y' may be zero or unknown, so y over `duration` sets the least increment of a difference in y'. */
  linearize(
    target: Linearization,
    t: number,
    dy: Float64Array,
    y: Float64Array,
    duration = this.problem.tEnd - this.problem.t0,
  ): void {
    const { phi, jacobian, mass } = this;
    const { work } = this.space;
    const { J, K } = target as Linearization & { K: Float64Array };
    target.revision++;
    if (jacobian instanceof Differences) work.fCalls += jacobian.jacobian(J, y, (value, x) => phi(value, t, dy, x));
    else jacobian(J, t, dy, y);
    assign(J, J, -1);
    if (mass instanceof Differences) {
      work.fCalls += mass.jacobian(K, dy, (value, x) => phi(value, t, x, y), (1e3 * maxAbs(y)) / Math.abs(duration));
    } else mass(K, t, dy, y);
    work.jacobians++;
  }
}
