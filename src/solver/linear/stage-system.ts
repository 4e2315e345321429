import { type Decoupling, decouple } from '../../methods/factorizations.js';
import type { IterationCoefficients } from '../../methods/tableau.js';
import * as dense from '../../numeric/matrix.js';
import { Linearization, realShifts, ShiftedSystems, type Workspace } from './shifted-systems.js';
import { addCombination, addScaled, assign, assignAll, mix, multiplyInto, type Vectors, vectors } from './vectors.js';

/** Overwrites R with the solution of (I ⊗ K − H T ⊗ J) X = R. */
export type StageSystem = (H: number, R: Vectors) => void;

/** All stages at once, in the basis of T's eigenvectors unless T is diagonal. */
function decoupled(space: Workspace, sources: Linearization[], { shifts, Q, inverse }: Decoupling): StageSystem {
  const systems = new ShiftedSystems(space, shifts, sources);
  const parts = systems.slots.flatMap(({ re, im }) => (im ? [re, im] : [re]));
  return (H, R) => {
    if (inverse) mix(parts, inverse, R);
    else assignAll(parts, R);
    if (systems.solve(H)) space.work.sequentialSystems++;
    if (Q) mix(R, Q, parts);
    else assignAll(R, parts);
  };
}

/** One stage after another, for a lower triangular T. HJx follows from the equation that x solves, without J. */
function cascade(space: Workspace, source: Linearization, T: dense.Matrix): StageSystem {
  const systems = new ShiftedSystems(space, realShifts(dense.diagonalOf(T)), [source]);
  const products = vectors(T.length, source.size);
  const rows = T.map((row, i) => ({ before: row.slice(0, i), only: [i] }));
  return (H, R) => {
    for (let i = 0; i < T.length; i++) {
      const x = systems.slots[i].re;
      addCombination(R[i], 1, rows[i].before, products);
      assign(x, R[i]);
      if (systems.solve(H, rows[i].only)) space.work.sequentialSystems++;
      if (T[i][i] === 0) multiplyInto(products[i], source.J, x, H);
      else {
        if (source.K) multiplyInto(products[i], source.K, x);
        else assign(products[i], x);
        addScaled(products[i], -1, R[i]);
        assign(products[i], products[i], 1 / T[i][i]);
      }
      assign(R[i], x);
    }
  };
}

/** One matrix of order k·d. */
function coupledSystem(space: Workspace, sources: Linearization[], T: dense.Matrix): StageSystem {
  const [k, d] = [T.length, sources[0].size];
  const whole = new Linearization(space, k * d, sources[0].K !== null);
  const systems = new ShiftedSystems(space, realShifts([1]), [whole]);
  const parts = T.map((_, i) => systems.slots[0].re.subarray(i * d, (i + 1) * d));
  const assemble = (i: number, j: number): void => {
    const { J, K } = sources[j] ?? sources[0];
    for (let row = 0; row < d; row++) {
      const at = (i * d + row) * k * d + j * d;
      for (let column = 0; column < d; column++) whole.J[at + column] = T[i][j] * J[row * d + column];
      if (K && i === j) whole.K?.set(K.subarray(row * d, (row + 1) * d), at);
    }
  };
  return (H, R) => {
    const revision = sources.reduce((total, source) => total + source.revision, 0);
    if (revision !== whole.revision) for (let at = 0; at < k * k; at++) assemble(Math.floor(at / k), at % k);
    whole.revision = revision;
    assignAll(parts, R);
    systems.solve(H);
    space.work.sequentialSystems++;
    assignAll(R, parts);
  };
}

export function stageSystem(space: Workspace, source: Linearization, form: IterationCoefficients<number>): StageSystem {
  const way = decouple(form);
  if (!way) return coupledSystem(space, [source], form.T);
  const { Q, inverse, triangle } = way;
  if (!triangle) return decoupled(space, [source], way);
  const solve = cascade(space, source, triangle);
  if (!Q || !inverse) return solve;
  const parts = vectors(Q.length, source.size);
  return (H, R) => {
    mix(parts, inverse, R);
    solve(H, parts);
    mix(R, Q, parts);
  };
}

/** The matrix of Newton's method proper, with a linearization for each stage. */
export function newtonSystem(space: Workspace, sources: Linearization[], M: dense.Matrix): StageSystem {
  if (!dense.isDiagonal(M)) return coupledSystem(space, sources, M);
  return decoupled(space, sources, { shifts: realShifts(dense.diagonalOf(M)) });
}
