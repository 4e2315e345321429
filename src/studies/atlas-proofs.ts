import type { Reproduction } from '../papers/reproduction.js';
import { bracketRho, longProofs } from '../papers/rkn/design-proofs.js';

/** The explicit stages of each family. */
const FAMILIES = { gauss: 0, 'radau-iia': 0, 'lobatto-iiia': 1 };
const SIZES = [2, 3, 4, 5, 6];

export const atlasProofs: Reproduction = longProofs(
  {
    id: 'atlas-proofs',
    title: 'The diagonal matrices of the atlas: proved brackets',
    proves: 'atlas',
    claim: 'No positive diagonal D has sup ρ below the lower bound, and a known one has at most the upper bound.',
  },
  bracketRho,
  ['rk', 'rkn'].flatMap((kind) =>
    Object.entries(FAMILIES).flatMap(([family, explicit]) =>
      SIZES.map((k) => ({
        spec: `atlas-${family}-${k + explicit}-${kind}-diagonal`,
        corrector: `${family}:${k + explicit}`,
      })),
    ),
  ),
);
