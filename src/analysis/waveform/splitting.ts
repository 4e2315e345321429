import * as is from '../../base/checks.js';
import { InputError } from '../../base/errors.js';
import { identity, type Matrix } from '../../numeric/matrix.js';

export const MAX_UNKNOWNS = 200;
export const SPLITTINGS = ['jacobi', 'gauss-seidel'] as const;

/** The linear problem Ky' = Jy, and the parts K* and J* of it that a sweep takes at the new iterate. */
export interface SplitJacobians {
  J: Matrix;
  /** Default: I. */
  K?: Matrix;
  /** Give J* and, unless it is K, K*. Or give `blocks`, from which both are cut. */
  JStar?: Matrix;
  KStar?: Matrix;
  /** The sizes of consecutive subsystems. */
  blocks?: number[];
  /** Default: `gauss-seidel`. */
  splitting?: (typeof SPLITTINGS)[number];
}

export type Pairs = Record<'J' | 'K' | 'JStar' | 'KStar', Matrix>;

function checkMatrix(name: string, matrix: unknown, size: number): void {
  if (!Array.isArray(matrix) || matrix.length !== size)
    throw new InputError(`${name} must be a list of ${size} rows, as J is.`);
  for (const [i, row] of matrix.entries()) {
    if (!Array.isArray(row) || row.length !== size)
      throw new InputError(`${name}, row ${i + 1}, must have ${size} entries.`);
    const bad = [...row].findIndex((x) => typeof x !== 'number' || !(Math.abs(x) <= 1e100));
    if (bad >= 0)
      throw new InputError(`${name}, row ${i + 1}, column ${bad + 1}, must be a number, at most 1e100 in size.`);
  }
}

/** Checks the matrices and fills in those that are implied. */
export function pairsOf({ J, K: givenK, JStar, KStar, blocks, splitting }: SplitJacobians): Pairs {
  if (!Array.isArray(J) || J.length === 0) throw new InputError('J, the Jacobian, must be given as a list of rows.');
  if (J.length > MAX_UNKNOWNS) throw new InputError(`J has ${J.length} rows; the limit is ${MAX_UNKNOWNS}.`);
  const K = givenK ?? identity(J.length);
  for (const [name, matrix] of Object.entries({ J, K, JStar, KStar })) {
    if (matrix !== undefined) checkMatrix(name, matrix, J.length);
  }
  if ((JStar || KStar) && (blocks || splitting))
    throw new InputError('Give JStar, or blocks and a splitting; not both.');
  if (JStar) return { J, K, JStar, KStar: KStar ?? K };
  if (!blocks) throw new InputError('Give JStar, or blocks: the sizes of the subsystems, such as 4,4.');
  is.checkFields('The splitting', { blocks, splitting }, { blocks: is.SIZES, splitting: is.oneOf(SPLITTINGS) });
  if (blocks.reduce((sum, size) => sum + size, 0) !== J.length) {
    throw new InputError(`The blocks must add up to ${J.length}, which ${blocks} do not.`);
  }
  const owner = blocks.flatMap((size, block) => new Array(size).fill(block));
  const isNew = (i: number, j: number): boolean =>
    splitting === 'jacobi' ? owner[j] === owner[i] : owner[j] <= owner[i];
  const cut = (matrix: Matrix): Matrix => matrix.map((row, i) => row.map((x, j) => (isNew(i, j) ? x : 0)));
  return { J, K, JStar: cut(J), KStar: cut(K) };
}
