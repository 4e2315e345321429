import type { IterationCoefficients } from '../../methods/tableau.js';
import * as dense from '../../numeric/matrix.js';
import { type Diagonalization, diagonalize } from './diagonalize.js';
import { Linearization, realShifts, ShiftedSystems, type Workspace } from './shifted-systems.js';
import { addCombination, addScaled, assign, assignAll, mix, multiplyInto, type Vectors, vectors } from './vectors.js';

/** Overwrites R with the solution of (I ⊗ K − H T ⊗ J) X = R. */
export type StageSystem = (H: number, R: Vectors) => void;

/** All stages at once, in the basis of T's eigenvectors unless T is diagonal. */
function decoupled(
  space: Workspace,
  sources: Linearization[],
  { shifts, Q, inverse }: Pick<Diagonalization, 'shifts'> & Partial<Diagonalization>,
): StageSystem {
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

/** (2.11) of the Gauss paper: in the basis S, T is γ(I − L)⁻¹, and one real LU serves all stages. */
function singleNewton(
  space: Workspace,
  source: Linearization,
  { gamma, S, L }: IterationCoefficients<number>,
): StageSystem | null {
  if (gamma === undefined || !S || !L?.every((row, i) => row.slice(i).every((x) => x === 0))) return null;
  const [inverse, lower] = [dense.inverse(S), dense.inverse(dense.subtract(dense.identity(L.length), L))];
  if (!inverse || !lower) return null;
  const triangle = lower.map((row, i) => row.map((x, j) => (j < i ? gamma * x : j === i ? gamma : 0)));
  const solve = cascade(space, source, triangle);
  const parts = vectors(L.length, source.size);
  return (H, R) => {
    mix(parts, inverse, R);
    solve(H, parts);
    mix(R, S, parts);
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

/** The cheapest way that the structure of T allows. */
export function stageSystem(space: Workspace, source: Linearization, form: IterationCoefficients<number>): StageSystem {
  const { T } = form;
  if (dense.isDiagonal(T)) return decoupled(space, [source], { shifts: realShifts(dense.diagonalOf(T)) });
  const factored = singleNewton(space, source, form);
  if (factored) return factored;
  const basis = diagonalize(T);
  if (basis) return decoupled(space, [source], basis);
  return dense.isLowerTriangular(T) ? cascade(space, source, T) : coupledSystem(space, [source], T);
}

/** The matrix of Newton's method proper, with a linearization for each stage. */
export function newtonSystem(space: Workspace, sources: Linearization[], M: dense.Matrix): StageSystem {
  if (!dense.isDiagonal(M)) return coupledSystem(space, sources, M);
  return decoupled(space, sources, { shifts: realShifts(dense.diagonalOf(M)) });
}
