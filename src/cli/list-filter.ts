import { InputError } from '../base/errors.js';
import { unknownName } from '../base/suggest.js';
import { MAX_CORRECTOR_STAGES, namedCorrector } from '../methods/corrector.js';
import { equationOrderArgument, textArgument } from './arguments.js';
import type { Arguments } from './command.js';
import type { Stored } from './listing.js';

export const LISTED_FAMILIES: string[] = ['diagonal', 'triangular', 'single-newton', 'block'];

const SAME_ENTRY = 1e-9;

const orderOf = ({ kind, equationOrder = 1 }: Stored): number => (kind === 'rkn' ? 2 : equationOrder);

const matrices = new Map<string, number[][]>();

function matrixOf(corrector: string, order: number): number[][] {
  const key = `${order} ${corrector}`;
  const A = matrices.get(key) ?? namedCorrector(corrector, order === 2 ? 2 : 1).A;
  matrices.set(key, A);
  return A;
}

/** Compares coefficients, so that every spelling of a corrector finds the same files. A family alone means any size. */
function correctorTest(name: string): (stored: Stored) => boolean {
  const sized = (stages: number): string => (/:\s*[\d.]/.test(name) ? name : `${name}:${stages}`);
  const isNystrom = namedCorrector(sized(2)).kind === 'rkn';
  return (stored) => {
    const order = orderOf(stored);
    if (stored.kind === 'block' || (isNystrom && order !== 2)) return false;
    const A = stored.corrector ? matrixOf(stored.corrector, order) : stored.A;
    if (!A || A.length < 2 || A.length > MAX_CORRECTOR_STAGES) return false;
    const wanted = matrixOf(sized(A.length), order);
    const isSame = (row: number[], i: number): boolean => row.every((x, j) => Math.abs(x - A[i][j]) <= SAME_ENTRY);
    return wanted.length === A.length && wanted.every(isSame);
  };
}

/** What `--corrector`, `--family` and `--equation-order` ask of a bundled tableau or spec. */
export function listFilter(args: Arguments): (stored: Stored) => boolean {
  const [corrector, family] = [textArgument(args, 'corrector'), textArgument(args, 'family')?.toLowerCase()];
  if (family !== undefined && !LISTED_FAMILIES.includes(family))
    throw new InputError(unknownName('family', family, LISTED_FAMILIES));
  const order = equationOrderArgument(args);
  const hasCorrector = corrector === undefined ? () => true : correctorTest(corrector);
  return (stored) =>
    (family === undefined || family === (stored.family ?? stored.iteration?.type ?? stored.kind)) &&
    (order === undefined || order === orderOf(stored)) &&
    hasCorrector(stored);
}
