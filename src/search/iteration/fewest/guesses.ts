import { implicitBlock } from '../../../methods/implicit-block.js';
import { equationOrderOf } from '../../../methods/tableau.js';
import { diagonal, type Matrix } from '../../../numeric/matrix.js';
import type { Random } from '../../../optimize/random.js';
import type { Setting } from '../setting.js';
import type { SequenceShape } from '../shapes/sequence-shape.js';

/** Nodes nearer 0 than this would give a diagonal entry too small to start from. */
const LEAST_NODE = 0.01;

/** The diagonal that agrees with a collocation matrix on tʲ⁻¹: diag(c)/j for y' = f. j need not be whole. */
function nodeDiagonal({ corrector }: Setting, j: number): Matrix {
  const factors = Array.from({ length: equationOrderOf(corrector) }, (_, n) => j + n);
  const entry = (node: number): number => factors.reduce((product, factor) => (product * node) / factor, 1);
  return diagonal(implicitBlock(corrector).c.map((node) => entry(Math.max(LEAST_NODE, Math.abs(node)))));
}

/** Where a start begins: the family's closed forms, and for diagonals also those after diag(c)/2j and diag(c)/j. */
export function guesses(setting: Setting, shape: SequenceShape, closedForms: Float64Array[]): Float64Array[] {
  const { k, matrices } = setting;
  if (shape.structure !== 'diagonal') return closedForms;
  const tail = closedForms[0] ?? shape.withMatrices(new Float64Array(shape.dimension), () => nodeDiagonal(setting, k));
  const led = (stride: number): Float64Array =>
    shape.withMatrices(tail, (n) => (n + 1 < matrices ? nodeDiagonal(setting, stride * (n + 1)) : undefined));
  return matrices === 1 ? [tail, ...closedForms.slice(1)] : [tail, led(2), led(1)];
}

/** A point in another valley. Those of diagonal sequences differ in which iteration removes which error. */
export function hopFrom(x: Float64Array, setting: Setting, shape: SequenceShape, random: Random): Float64Array {
  const { k, matrices } = setting;
  const shaken = (point: Float64Array, size: number): Float64Array =>
    point.map((value) => value + size * random.normal());
  const move = shape.structure === 'diagonal' && matrices > 1 ? random.uniform() : 0;
  if (move < 0.2) return shaken(x, (random.uniform() < 0.5 ? 0.1 : 0.3) * (shape.structure === 'full' ? 0.5 : 1));
  const chosen = random.below(matrices);
  if (move < 0.5) return shaken(shape.swapped(x, chosen, (chosen + 1 + random.below(matrices - 1)) % matrices), 0.02);
  const order = equationOrderOf(setting.corrector);
  const fresh =
    move < 0.75
      ? nodeDiagonal(setting, 1 + (2 * k - 1) * random.uniform())
      : diagonal(setting.M.map(() => setting.unit * Math.exp(order * (2.4 * random.uniform() - 1.4))));
  return shaken(
    shape.withMatrices(x, (n) => (n === chosen ? fresh : undefined)),
    0.02,
  );
}
