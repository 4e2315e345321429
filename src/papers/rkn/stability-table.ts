import { instabilityFinder, M1_CAP, M1_TOLERANCE, stabilityCount } from '../../analysis/iteration/stability-count.js';
import { predictorSolves } from '../../methods/predictors.js';
import { type IteratedTableau, predictorOf } from '../../methods/tableau.js';
import { formatNumber } from '../../report/report.js';
import { agreementText, tallyOf } from '../agreement.js';
import type { Outcome, Reproduction, ReproductionContext } from '../reproduction.js';
import { printedDiagonal, SELECTED_NAMES, selectedMethod } from './methods.js';
import { PRINTED_ROWS } from './printed.js';

const ID = 'rkn-7';
const TITLE = 'RKN paper, Table 7: the stability count m₁';
const PRINTED_CAP = 10;
const TOLERANCES = [1e-3, 1e-4, 1e-6, 1e-8, 1e-10];

const COLUMNS = [
  ['zarantonello', 'I'],
  ['zarantonello', 'II'],
  ['chebyshev', 'I'],
  ['chebyshev', 'II'],
] as const;

const countText = (m1: number | null, cap: number): string => (m1 === null ? `> ${cap}` : String(m1));

/** Why a printed count is too low: a later iteration that is unstable, or an excess that a loose test lets through. */
function explain(method: IteratedTableau, printed: number, m0: number | null): string {
  const counts = TOLERANCES.map((tolerance) => stabilityCount(method, { tolerance }).m1);
  const instability = instabilityFinder(method);
  const claimed = printed - predictorSolves(predictorOf(method));
  const peakText = (m: number): string => {
    const { at, value } = instability(m) ?? { at: Number.NaN, value: Number.NaN };
    return `m = ${m} has the radius 1 + ${formatNumber(value - 1, { digits: 2 })} at z = −${formatNumber(at)}`;
  };
  if (counts[0] !== counts.at(-1)) {
    const listed = TOLERANCES.map((tolerance, i) => `${countText(counts[i], M1_CAP)} at ${tolerance.toExponential(0)}`);
    return `${peakText(claimed)}. The excess only shrinks with m, so the count depends on the tolerance: ${listed.join(', ')}.`;
  }
  const first = instability(claimed) ? '' : `m = ${claimed} is stable, but stability is not monotone in m: `;
  return `${first}${peakText(m0 === null ? M1_CAP : m0 - 1)}.`;
}

async function run({ progress }: ReproductionContext): Promise<Outcome> {
  const cells = [];
  for (const [index, row] of PRINTED_ROWS.entries()) {
    await progress(ID, index, PRINTED_ROWS.length);
    for (const [column, [mode, predictor]] of COLUMNS.entries()) {
      const method = printedDiagonal(row.id, mode, predictor);
      const [printed, { m1, m0 }] = [row.m1[column], stabilityCount(method)];
      const agrees = printed === null ? m1 === null || m1 > PRINTED_CAP : m1 === printed;
      const cause = agrees ? undefined : explain(method, printed ?? PRINTED_CAP + 1, m0);
      cells.push({ corrector: row.corrector, mode, predictor, printed, recomputed: m1, agrees, cause });
    }
  }
  const tally = tallyOf(cells.map(({ agrees }) => agrees));
  const identity = ['corrector', 'mode', 'predictor'].map((key) => ({ key, heading: key }));
  const counts = [
    { key: 'printed', heading: 'printed', blank: `> ${PRINTED_CAP}` },
    { key: 'recomputed', heading: 'recomputed', blank: `> ${M1_CAP}` },
  ];
  return {
    report: {
      id: ID,
      title: TITLE,
      summary: `${agreementText(tally)}; the paper has ${tally.differ} wrong.`,
      introduction: [
        `m₁ is the number of sequential solves from which on the iterated method, with the printed D and ω = 1, is stable on the whole negative axis. A radius up to 1 + ${M1_TOLERANCE} counts as stable, and every m up to ${M1_CAP} is tested. Predictor II costs one solve.`,
      ],
      tables: [
        {
          caption: 'The cells that differ',
          columns: [...identity, ...counts, { key: 'cause', heading: 'cause' }],
          rows: cells.filter(({ agrees }) => !agrees),
        },
        { caption: 'All cells', columns: [...identity, ...counts, { key: 'agrees', heading: 'agrees' }], rows: cells },
      ],
      notes: [
        'The Lobatto and Newton–Cotes correctors do not damp, so any iteration error can make them slightly unstable. A finite m₁ for them says when that excess falls below the tolerance.',
      ],
      tally,
    },
    tableaux: SELECTED_NAMES.map((name) => ({ group: 'published', method: selectedMethod(name) })),
  };
}

export const stabilityTable: Reproduction = { id: ID, paper: 'rkn', title: TITLE, run };
