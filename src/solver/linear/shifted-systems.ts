import { InputError } from '../../base/errors.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';
import { StepFailure, type Work } from '../solution.js';
import { type Batch, FACTORIZE, type ShiftedMatrix, type Slot, SOLVE } from './tasks.js';
import type { StageThreads } from './threads.js';

/** What all parts of one integration share. */
export interface Workspace {
  work: Work;
  threads: StageThreads;
}

function doubles({ threads }: Workspace, size: number, count: number): Float64Array {
  try {
    return new Float64Array(threads.allocate(size, 8 * count));
  } catch {
    throw new InputError(
      `There is no memory for a dense matrix of order ${size}. Use an explicit method or fewer unknowns.`,
    );
  }
}

/** The matrices of K y' = J y. Whoever writes to them raises `revision`, which makes their factors stale. */
export class Linearization {
  revision = 0;
  readonly J: Float64Array;
  /** Null stands for the identity. */
  readonly K: Float64Array | null;

  constructor(
    space: Workspace,
    readonly size: number,
    hasMass = false,
    readonly bounds: number[] = [0, size],
  ) {
    this.J = doubles(space, size, size * size);
    this.K = hasMass ? doubles(space, size, size * size) : null;
  }
}

/** Independent systems (K − H·shift·J) x = r. Equal matrices are factorized once, and only when they have changed. */
export class ShiftedSystems {
  readonly slots: Slot[];
  private readonly batch: Batch;
  /** The slots whose matrix is not the identity. */
  private readonly implicit: number[];
  private revision = -1;

  /** `sources` holds one linearization for all shifts, or one for each. */
  constructor(
    private readonly space: Workspace,
    shifts: ComplexValue[],
    private readonly sources: Linearization[],
  ) {
    const { size, bounds } = sources[0];
    const matrices: ShiftedMatrix[] = [];
    this.slots = shifts.map((shift, i) => {
      const { J, K } = sources[i] ?? sources[0];
      const parts = (count: number): Pick<Slot, 're' | 'im'> => ({
        re: doubles(space, size, count),
        im: shift.im === 0 ? null : doubles(space, size, count),
      });
      let matrix = matrices.findIndex((m) => m.J === J && m.shift.re === shift.re && m.shift.im === shift.im);
      if (matrix < 0 && (K || shift.re !== 0 || shift.im !== 0)) {
        const pivots = new Int32Array(space.threads.allocate(size, 4 * size));
        matrix = matrices.push({ size, shift, J, K, pivots, ...parts(size * size) }) - 1;
      }
      return { matrix, ...parts(size) };
    });
    this.implicit = [...this.slots.keys()].filter((i) => this.slots[i].matrix >= 0);
    this.batch = { bounds, matrices, slots: this.slots, state: doubles(space, size, 2) };
  }

  /** Overwrites the slots, all or those listed, with their solutions. Returns whether there was anything to solve. */
  solve(H: number, listed?: number[]): boolean {
    const tasks = listed ? listed.filter((i) => this.slots[i].matrix >= 0) : this.implicit;
    if (tasks.length === 0) return false;
    const { work, threads } = this.space;
    let revision = 0;
    for (const source of this.sources) revision += source.revision;
    if (revision !== this.revision || H !== this.batch.state[0]) this.factorize(H);
    this.revision = revision;
    threads.run(this.batch, SOLVE, tasks);
    work.solves += tasks.length;
    work.sequentialSolves++;
    return true;
  }

  private factorize(H: number): void {
    const { bounds, matrices, state } = this.batch;
    const { work, threads } = this.space;
    const blocks = bounds.length - 1;
    const tasks: number[] = [];
    while (tasks.length < matrices.length * blocks) tasks.push(tasks.length);
    state[0] = H;
    state[1] = 0;
    this.revision = -1;
    threads.run(this.batch, FACTORIZE, tasks);
    work.factorizations += tasks.length;
    for (const { im } of matrices) if (im) work.complexFactorizations += blocks;
    work.sequentialFactorizations++;
    if (state[1]) throw new StepFailure('singular', 'the Newton matrix is singular');
  }
}

export const realShifts = (values: number[]): ComplexValue[] => values.map((re) => ({ re, im: 0 }));
