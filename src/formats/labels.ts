import { folded } from './fields.js';

/**
 * What papers and programs call the fields of a tableau, folded. `bhat` and `dhat` are the embedded weights, or
 * their differences from b and d: the sum of a row tells which.
 */
const ALIASES: Record<string, string> = {
  a: 'amat amatrix matrix abar bara ā',
  b: 'bt b^t bᵀ bvec weights bsol bhigh y1 y_1',
  c: 'cvec nodes abscissae',
  d: "b' b′ bp bprime",
  bhat:
    'b^ b* b^* b̂ b̃ bh hatb bstar btilde tildeb bembed bembedded embeddedb embedded embeddedweights weightsembedded ' +
    'bhatvec blow yhat1 err berr berror evec',
  dhat: "d^ d* d̂ hatd dtilde embeddedd b̂' b'hat bhat' bphat bhatp bptilde",
  bbar: 'b̄ barb',
  gamma: 'γ',
  embeddedorder: 'orderembedded embeddingorder adaptiveorder errorestimatororder',
};

const FIELD_OF = new Map(
  Object.entries(ALIASES).flatMap(([field, names]) => names.split(' ').map((name) => [folded(name), field])),
);

/** The folded name of the field that a label stands for. */
export const fieldNamed = (label: string): string => FIELD_OF.get(folded(label)) ?? folded(label);
