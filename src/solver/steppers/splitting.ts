import { SPLITTINGS } from '../../analysis/waveform/splitting.js';
import { InputError } from '../../base/errors.js';
import { Linearization } from '../linear/linearization.js';
import { vectors } from '../linear/vectors.js';
import type { Workspace } from '../linear/workspace.js';
import type { WaveformOptions } from '../options.js';
import { Equation, fieldOf } from '../problem/equation.js';
import { ImplicitEquation } from '../problem/implicit-equation.js';
import type { FirstOrderProblem, ImplicitProblem } from '../problem/problem.js';
import { UserSplitting } from './splitting-function.js';

/** φ(t, y', y), and its matrices K = ∂φ/∂y' and J = −∂φ/∂y. */
interface Residual {
  phi(out: Float64Array, t: number, dy: Float64Array, y: Float64Array): void;
  linearize(target: Linearization, t: number, dy: Float64Array, y: Float64Array): void;
}

function residualOfExplicit(space: Workspace, problem: FirstOrderProblem): Residual {
  const field = fieldOf(problem);
  const equation = new Equation(space, problem.y0.length, field);
  return {
    phi(out, t, dy, y) {
      field.f(out, t, y, 0);
      for (let i = 0; i < out.length; i++) out[i] = dy[i] - out[i];
    },
    linearize: (target, t, _dy, y) => equation.linearize(target, t, y, 0),
  };
}

function boundsOf(problem: FirstOrderProblem | ImplicitProblem, waveform: WaveformOptions | undefined): number[] {
  const size = problem.y0.length;
  if (!waveform) return [0, size];
  const isOwn = !SPLITTINGS.some((name) => name === waveform.splitting);
  const blocks = waveform.blocks ?? (isOwn ? [size] : problem.blocks);
  if (!blocks) throw new InputError('Waveform relaxation needs blocks: the sizes of the subsystems, such as 4,4.');
  const bounds = [0];
  for (const block of blocks) bounds.push(bounds[bounds.length - 1] + block);
  if (bounds.at(-1) !== size) {
    throw new InputError(
      `The blocks ${blocks.join(', ')} add up to ${bounds.at(-1)}, but the problem has ${size} unknowns.`,
    );
  }
  return bounds;
}

function ownSplitting(
  space: Workspace,
  problem: FirstOrderProblem | ImplicitProblem,
  given?: WaveformOptions['splitting'],
) {
  if (typeof given === 'function') return new UserSplitting(space, problem, given);
  if (given !== 'psi') return undefined;
  if (problem.psi) return new UserSplitting(space, problem, problem.psi.bind(problem));
  throw new InputError('The splitting psi needs a problem with a function psi(t, du, dv, u, v).');
}

/**
 * The splitting function ψ of the waveform paper's (2.1), unless the user has given one. The equations of a block see the new values of that block
 * and, for Gauss–Seidel, of the blocks before it. All other values lag one sweep behind.
 */
export class Splitting {
  readonly size: number;
  private readonly bounds: number[];
  private readonly isJacobi: boolean;
  readonly hasMass: boolean;
  /** The block of each unknown. */
  private readonly blockOf: number[];
  private readonly residual: Residual;
  private readonly own?: UserSplitting;
  private readonly y: Float64Array;
  private readonly dy: Float64Array;
  private readonly value: Float64Array;

  constructor(
    readonly space: Workspace,
    private readonly problem: FirstOrderProblem | ImplicitProblem,
    waveform: WaveformOptions | undefined,
  ) {
    this.size = problem.y0.length;
    this.bounds = boundsOf(problem, waveform);
    this.blockOf = this.bounds.slice(1).flatMap((end, block) => new Array(end - this.bounds[block]).fill(block));
    this.isJacobi = waveform?.splitting === 'jacobi';
    this.own = ownSplitting(space, problem, waveform?.splitting);
    this.hasMass = problem.kind === 'implicit' || this.own !== undefined;
    this.residual =
      problem.kind === 'implicit' ? new ImplicitEquation(space, problem) : residualOfExplicit(space, problem);
    [this.y, this.dy, this.value] = vectors(3, this.size);
  }

  newLinearization(): Linearization {
    return new Linearization(this.space, this.size, {
      hasMass: this.hasMass,
      bounds: this.bounds,
      band: this.problem.band,
    });
  }

  /** K* and J*: the blocks of K and J that multiply new values. */
  linearize(target: Linearization, t: number, dy: Float64Array, y: Float64Array): void {
    const { blockOf, isJacobi } = this;
    if (this.own) {
      this.phi(this.value, t, dy, y);
      this.own.linearize(target, t, dy, y, this.value);
    } else this.residual.linearize(target, t, dy, y);
    if (this.bounds.length > 2)
      target.keep((i, j) => (isJacobi ? blockOf[j] === blockOf[i] : blockOf[j] <= blockOf[i]));
  }

  /** φ itself, which ψ equals where nothing lags. */
  phi(out: Float64Array, t: number, dy: Float64Array, y: Float64Array): void {
    this.space.work.fCalls++;
    this.residual.phi(out, t, dy, y);
  }

  psi(out: Float64Array, t: number, dy: Float64Array, y: Float64Array, oldDy: Float64Array, oldY: Float64Array): void {
    const { bounds, value, own } = this;
    own?.psi(out, t, dy, y, oldDy, oldY);
    if (own) return;
    for (let block = 1; block < bounds.length; block++) {
      const [start, end] = [bounds[block - 1], bounds[block]];
      for (let i = 0; i < out.length; i++) {
        const isNew = i < end && (i >= start || !this.isJacobi);
        this.y[i] = isNew ? y[i] : oldY[i];
        this.dy[i] = isNew ? dy[i] : oldDy[i];
      }
      this.phi(value, t, this.dy, this.y);
      for (let i = start; i < end; i++) out[i] = value[i];
    }
  }
}
