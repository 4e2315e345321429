import { forEachEntry } from '../linear/layout.js';
import type { Linearization } from '../linear/linearization.js';
import { realShifts, ShiftedSystems } from '../linear/shifted-systems.js';
import { addScaled, assign, mix, type Vectors, vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { ImplicitEquation } from '../problem/implicit-equation.js';
import { StepFailure } from '../solution.js';
import { type Dynamics, recoverSlopes, type StageProblem } from './dynamics.js';
import type { Point } from './stepper.js';
import type { Tolerance } from './tolerance.js';

/** The step δ of the matrix K − δJ, as a share of the shortest time in which a differential equation responds. */
const SHARE = 1e-4;
const MAX_ITERATIONS = 40;

function shortestTime({ layout, J, K }: Linearization): number {
  const [mass, stiffness] = vectors(2, layout.size);
  forEachEntry(layout, (i, _j, at) => {
    mass[i] += Math.abs(K?.[at] ?? 0);
    stiffness[i] += Math.abs(J[at]);
  });
  return mass.reduce((least, x, i) => (x > 0 ? Math.min(least, x / stiffness[i]) : least), Infinity);
}

/** φ(t, y', y) = 0 of index 1, whose stages hold y' in place of f. */
export class ImplicitDynamics implements Dynamics {
  readonly space: Workspace;
  readonly size: number;
  readonly isImplicit = true;
  readonly isLinear = false;
  readonly source: Linearization;
  private readonly values: Vectors = [];
  private readonly system: ShiftedSystems;
  private readonly algebraic: Float64Array;
  private readonly ahead: Float64Array;

  constructor(
    private readonly equation: ImplicitEquation,
    private readonly tolerance: Tolerance,
  ) {
    this.space = equation.space;
    this.size = equation.size;
    this.source = equation.newLinearization();
    this.system = new ShiftedSystems(this.space, realShifts([1]), [this.source]);
    [this.algebraic, this.ahead] = vectors(2, this.size);
  }

  newLinearization(): Linearization {
    return this.equation.newLinearization();
  }

  linearize(target: Linearization, t: number, y: Float64Array, slope: Float64Array, h: number): void {
    this.equation.linearize(target, t, slope, y, h);
  }

  residual(R: Vectors, H: number, problem: StageProblem): void {
    const { values, space } = this;
    const { stages, group } = problem;
    while (values.length < R.length) values.push(new Float64Array(this.size));
    recoverSlopes(H, problem, R);
    const Y = stages.assemble();
    for (let i = 0; i < R.length; i++) this.equation.phi(values[i], stages.times[i], stages.F[i], Y[i]);
    space.work.fCalls += R.length;
    space.work.sequentialFCalls++;
    mix(R, group.M, values, -H);
  }

  evaluate(): void {
    throw new RangeError('an implicit equation has no explicit stages');
  }

  /** Newton's method on y' and on the algebraic components of y, from the slope that the point holds. */
  complete(point: Point, h: number): void {
    const { algebraic, ahead, tolerance } = this;
    const { t, y, slope } = point;
    const differential = this.system.slots[0].re;
    let [delta, isFar] = [0, true];
    for (let j = 0; j < MAX_ITERATIONS; j++) {
      if (isFar || j > 3) {
        this.linearize(this.source, t, y, slope, h);
        delta = Math.sign(h) * SHARE * Math.min(shortestTime(this.source), Math.abs(h));
      }
      this.split(t, y, slope, delta);
      addScaled(slope, 1, differential);
      isFar = tolerance.measure(differential, y, y) > 0.1 * tolerance.measure(slope, y, y);
      // A large correction of y' leaks into the algebraic part, so y waits until y' is near.
      if (j === 0 || (isFar && j < MAX_ITERATIONS / 2)) continue;
      addScaled(y, delta, algebraic);
      const left = tolerance.measure(differential, y, y) / SHARE + tolerance.measure(algebraic, y, y);
      if (j < 2 || !(Math.abs(delta) * left <= 0.1)) continue;
      // φ = 0 leaves the slopes of the algebraic components free. They follow from φ = 0 a moment later.
      assign(ahead, y);
      addScaled(ahead, delta, slope);
      this.split(t + delta, ahead, slope, delta);
      addScaled(slope, 1, algebraic);
      this.split(t, y, slope, delta);
      addScaled(slope, 1, differential);
      point.hasSlope = true;
      return;
    }
    throw new StepFailure('divergence', "no y' was found that makes φ zero");
  }

  /** The Newton correction of y' with the matrix K − δJ: what K sees stays in the system, and the rest is algebraic. */
  private split(t: number, y: Float64Array, slope: Float64Array, delta: number): void {
    const { system, algebraic, space } = this;
    const x = system.slots[0].re;
    this.equation.phi(x, t, slope, y);
    space.work.fCalls++;
    space.work.sequentialFCalls++;
    system.solve(delta);
    assign(algebraic, x, -1);
    this.source.applyMass(x, algebraic);
    system.solve(delta);
    addScaled(algebraic, -1, x);
  }
}
