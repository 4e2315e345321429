import { type BlockProperties, blockProperties } from '../../analysis/block/properties.js';
import { certifyBlock } from '../../analysis/certify/block.js';
import type { Claim } from '../../analysis/certify/claim.js';
import { parseRational, toDouble } from '../../exact/rational.js';
import { formatNumber, type Table } from '../../report/report.js';
import { tallyOf } from '../agreement.js';
import type { Outcome, ReproductionContext } from '../reproduction.js';
import { BLOCK_REFERENCE, PRINTED_BLOCK_IDS, printedBlockMethod } from './methods.js';

export const TABLE_1_TITLE = 'Error vectors and A(α, β, γ)-stability of block methods';

/** Table 1 as printed: order, E at order + 1, α in degrees, β and γ. */
const PRINTED: Record<string, [string, string, string, string, string]> = {
  BDF3: ['3', '0 0 1/4', '88.4', '1.94', '0.046'],
  '3.11': ['3', '0.20 -0.017', '90', '0', '0'],
  BDF4: ['4', '0 0 0 1/5', '73.2', '4.72', '0.191'],
  '3.14': ['4', '0.13 0.27 0.075', '90', '0', '0'],
  '3.16': ['4', '3.67 0.19 0.064', '90', '0', '0'],
  BDF5: ['5', '0 0 0 0 1/6', '51.8', '9.94', '0.379'],
  '3.17': ['5', '0.007 0.0038 -0.015', '>89.9', '0.16', '0.0000026'],
  '3.18': ['5', '0.004 -0.016 0.007', '>89.9', '0.30', '0.000069'],
};
const FIGURES = ['order', 'E', 'α', 'β', 'γ'];
const VERDICTS = ['agrees', 'agrees, rounded up', 'DIFFERS'] as const;

export const labelOf = (id: string): string => (id.startsWith('BDF') ? id : `(${id})`);

const verdictText = ({ verdict, witness }: Claim): string =>
  witness ? `${verdict} at z = ${witness.im === 0 ? witness.exact.re : `${witness.exact.im}i`}` : verdict;

/** An index into `VERDICTS`. A decimal may be rounded to the nearest or, as a bound, upwards; the rest is exact. */
function compare(printed: string, value: number): number {
  if (printed.startsWith('>')) return value > Number(printed.slice(1)) ? 0 : 2;
  const excess = toDouble(parseRational(printed)) - value;
  const unit = printed.includes('.') ? 10 ** -printed.split('.')[1].length : 0;
  if (Math.abs(excess) <= unit / 2) return 0;
  return excess > 0 && excess < unit ? 1 : 2;
}

function comparedRows(id: string, { order, errorVector, alpha, beta, gamma }: BlockProperties) {
  return [order, errorVector, alpha, beta, gamma].map((recomputed, j) => {
    const printed = PRINTED[id][j].split(' ');
    const verdict = VERDICTS[Math.max(...[recomputed].flat().map((value, i) => compare(printed[i], value)))];
    return { method: labelOf(id), figure: FIGURES[j], printed: printed.join(', '), recomputed, verdict };
  });
}

export async function reproduceTable1({ progress }: ReproductionContext): Promise<Outcome> {
  const analysed = [];
  for (const id of PRINTED_BLOCK_IDS) {
    const method = printedBlockMethod(id);
    analysed.push({ id, method, properties: blockProperties(method), certificate: certifyBlock(method) });
    await progress('block-1', analysed.length, PRINTED_BLOCK_IDS.length);
  }
  const propertiesOf = new Map(analysed.map(({ id, properties }) => [id, properties]));
  const rows = Object.keys(PRINTED).flatMap((id) => comparedRows(id, propertiesOf.get(id) as BlockProperties));
  const wrong = rows.filter(({ verdict }) => verdict === 'DIFFERS');
  const comparison: Table = {
    caption: 'Table 1, figure by figure. α is in degrees.',
    columns: [
      { key: 'method', heading: 'Method' },
      { key: 'figure', heading: 'Figure' },
      { key: 'printed', heading: 'Printed' },
      { key: 'recomputed', heading: 'Recomputed', digits: 7 },
      { key: 'verdict', heading: 'Verdict' },
    ],
    rows,
  };
  const proofs: Table = {
    caption: 'Every method of the paper. Orders and verdicts are decided in exact arithmetic.',
    columns: [
      { key: 'method', heading: 'Method' },
      { key: 'order', heading: 'Order' },
      { key: 'stageOrder', heading: 'Stage order' },
      { key: 'errorConstant', heading: 'g', digits: 5 },
      { key: 'parasiticRoot', heading: 'Parasitic root', decimals: 7 },
      { key: 'rhoInfinity', heading: 'ρ(∞)', decimals: 4 },
      { key: 'beta', heading: 'β' },
      { key: 'gamma', heading: 'γ' },
      { key: 'zeroStable', heading: 'Zero-stability' },
      { key: 'aStable', heading: 'A-stability' },
      { key: 'lStable', heading: 'L-stability' },
    ],
    rows: analysed.map(({ id, properties, certificate: { order, stageOrder, zeroStable, aStable, lStable } }) => ({
      method: labelOf(id),
      ...properties,
      order,
      stageOrder,
      zeroStable: zeroStable.verdict,
      aStable: verdictText(aStable),
      lStable: lStable.verdict,
    })),
  };
  const marginal = propertiesOf.get('3.10') as BlockProperties;
  const corrections = wrong.map(
    ({ method, figure, printed, recomputed }) =>
      `${figure} of ${method} is ${[recomputed].flat().map((x) => formatNumber(x))}, not ${printed}`,
  );
  return {
    report: {
      id: 'block-1',
      title: TABLE_1_TITLE,
      introduction: [
        `Table 1 of ${BLOCK_REFERENCE}.`,
        'A printed figure agrees if it is the recomputed one rounded to the nearest or, as suits a bound, upwards. ' +
          'α, β and γ are sampled and refined. (3.17) and (3.18) are rebuilt exactly from their c and D.',
      ],
      tables: [comparison, proofs],
      notes: [
        ...(wrong.length > 0 ? [`Wrong in print: ${corrections.join('; ')}.`] : []),
        `The paper calls (3.10) marginally A-stable. Its ρ(M(iy)) exceeds 1 for 0 < y < ${formatNumber(marginal.beta)}, ` +
          `by at most ${formatNumber(marginal.gamma, { digits: 3 })}.`,
      ],
      tally: tallyOf(rows.map(({ verdict }) => verdict !== 'DIFFERS')),
      summary: `${rows.length - wrong.length} of ${rows.length} printed figures agree.`,
    },
    tableaux: analysed.map(({ method }) => ({ group: 'published', method })),
  };
}
