import { InputError } from '../../base/errors.js';
import { diagonal } from '../../exact/matrix.js';
import { parseRational, type Rational } from '../../exact/rational.js';
import { hermiteBlock, type RationalBlock } from '../../methods/block-conditions.js';
import { bdf } from '../../methods/multistep.js';
import { type BlockCoefficients, type BlockTableau, blockTableau, type Coefficient } from '../../methods/tableau.js';

export const BLOCK_REFERENCE =
  'B.P. Sommeijer, W. Couzy and P.J. van der Houwen, A-stable parallel block methods for ordinary and ' +
  'integro-differential equations, Applied Numerical Mathematics 9 (1992) 267–281';

interface Printed {
  c: string;
  d: string;
  /** Absent where the paper gives c and D only. */
  rows?: { A: string[]; B: string[] };
  /** A and B are printed to 14 digits; c, D and the order fix them exactly. */
  rounded?: true;
}

const PRINTED: Record<string, Printed> = {
  '3.8': { c: '0 1', d: '0 2/3', rows: { A: ['0 1', '-1/3 4/3'], B: ['0 0', '0 0'] } },
  '3.10': { c: '0.917387 1', d: '0.319523 0.347067' },
  '3.11': { c: '21/10 1', d: '7/10 13/6', rows: { A: ['0 1', '0 1'], B: ['147/220 161/220', '-50/33 23/66'] } },
  '3.14': {
    c: '5 13/4 1',
    d: '16939/28160 277/234 16001/23040',
    rows: {
      // The first entry is printed as "a − 1".
      A: ['-1 1/2 3/2', '1/2 1 -1/2', '-1 1/2 3/2'],
      B: ['2795/2048 15161/3168 103501/92160', '-73/126 -467/378 -259/702', '80345/129024 54419/30240 41927/55296'],
    },
  },
  '3.16': {
    c: '3 5 1',
    d: '8/5 8/5 8/5',
    rows: {
      A: ['141/80 -183/1600 -1037/1600', '-71/16 -3423/1600 12123/1600', '-51/80 -1607/1600 4227/1600'],
      B: ['-199/200 -23/100 -177/400', '3141/200 -23/100 2143/400', '549/200 17/25 507/400'],
    },
  },
  '3.17': {
    c: '-2.747 -2.122 1',
    d: '0.261 0.581 0.832',
    rounded: true,
    rows: {
      A: [
        '-0.37354856915573 1.3772028209449 -0.0036542517891531',
        '0.45636214490330 0.58957191150098 -0.045934056404276',
        '-71.558907928027 69.945110840701 2.6137970873262',
      ],
      B: [
        '-0.089579683013023 -0.020791477924637 0.0023118793010643',
        '0.037434812789650 0.78549538208108 0.024702269787981',
        '-18.279469309687 -29.674965823418 -1.6401568285440',
      ],
    },
  },
  '3.18': {
    c: '1.6153 4.7871 1',
    d: '0.57487 0.83102 0.2618',
    rounded: true,
    rows: {
      A: [
        '0.58694824150708 -0.042737729478577 0.45578948797150',
        '73.394943213338 2.5499812910344 -74.944924504372',
        '1.3881897627759 -0.0035265226034516 -0.38466324017241',
      ],
      B: [
        '0.78434821208875 0.023439431423946 0.033345158796322',
        '-30.332265183768 -1.5938561820999 -18.934741340575',
        '-0.012761141648945 0.0022604702667178 -0.092097195902230',
      ],
    },
  },
};

export const PRINTED_BLOCK_IDS: readonly string[] = [
  ...Object.keys(PRINTED),
  ...[1, 2, 3, 4, 5, 6].map((steps) => `BDF${steps}`),
];

const words = (row: string): string[] => row.split(' ');
const exactly = (row: string): Rational[] => words(row).map(parseRational);

/**
 * A method of the block paper by its equation number, such as `3.11`, or `BDF1` to `BDF6`.
 * (3.17) and (3.18) are rebuilt exactly from c and D, unless `coefficients` is `printed`: then they have the paper's
 * 14 digits and the name `block-3.17-printed`. The other methods are the same either way.
 */
export function printedBlockMethod(id: string, coefficients: 'exact' | 'printed' = 'exact'): BlockTableau {
  if (!PRINTED_BLOCK_IDS.includes(id)) {
    throw new InputError(`The block paper has no method ${id}. Choose from ${PRINTED_BLOCK_IDS.join(', ')}.`);
  }
  if (id.startsWith('BDF')) {
    const place = 'section 3.3: the backward differentiation formula in block form';
    return { ...bdf(Number(id.slice(3))), provenance: { reference: BLOCK_REFERENCE, place } };
  }
  const { rows, rounded, ...points } = PRINTED[id];
  const [c, d] = [exactly(points.c), exactly(points.d)];
  const described = (name: string, source: BlockCoefficients<Coefficient>, remark: string): BlockTableau => ({
    ...blockTableau(name, source),
    provenance: { reference: BLOCK_REFERENCE, place: `(${id})${remark}` },
  });
  if (!rows || (rounded && coefficients === 'exact')) {
    return described(`block-${id}`, hermiteBlock(c, d) as RationalBlock, ', with A and B solved exactly from c and D');
  }
  const source = { c, A: rows.A.map(words), B: rows.B.map(words), D: diagonal(d) };
  return rounded ? described(`block-${id}-printed`, source, ', as printed') : described(`block-${id}`, source, '');
}
