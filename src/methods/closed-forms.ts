import { toDouble } from '../exact/rational.js';
import { RunError } from '../io/errors.js';
import { croutFactor } from './crout.js';
import { derivedPrecision } from './derived-precision.js';
import { exactImplicitBlock, inverseOfBlock } from './implicit-block.js';
import { type IteratedTableau, type RungeKuttaTableau, withIteration } from './tableau.js';

/** T is the lower Crout factor of M, which qmat calls LU. */
export function croutIteration(corrector: RungeKuttaTableau): IteratedTableau {
  inverseOfBlock(corrector);
  const { round, text } = derivedPrecision(corrector);
  const L = croutFactor(exactImplicitBlock(corrector).M, round);
  if (!L?.every((row, i) => toDouble(row[i]) > 0)) {
    throw new RunError(`${corrector.name}: M has no Crout factor with a positive diagonal.`);
  }
  return withIteration(corrector, { type: 'triangular', T: L.map((row) => row.map(text)) });
}
