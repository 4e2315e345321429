import { averagedRatePeaks, averagedRatesAtInfinity } from '../../analysis/iteration/averaged-rates.js';
import { extraOrderResidual } from '../../analysis/iteration/properties.js';
import { supremumOfRadius } from '../../analysis/iteration/radius.js';
import { stiffLimit } from '../../analysis/iteration/stiff-limit.js';
import { packFactors } from '../../methods/single-newton.js';
import type { IteratedTableau } from '../../methods/tableau.js';
import { formatNumber, type Table } from '../../report/report.js';
import { agreementText, tallyOf } from '../agreement.js';
import type { Outcome, Reproduction } from '../reproduction.js';
import { constructedSingleNewton, printedSingleNewton } from './methods.js';

const ID = 'gauss-3.1';
const TITLE = 'Gauss paper, Table 3.1: averaged rates of single-Newton iteration';

/** ρⱼ* for j = 1 to 4, as printed. ρ₁(∞) is printed equal to ρ₁*, and the later ρⱼ(∞) as 0. */
const PRINTED: Record<number, number[]> = {
  2: [0.577, 0.28, 0.261, 0.256],
  3: [1.72, 0.83, 0.675, 0.613],
  4: [3.72, 1.17, 0.881, 0.803],
};
/** Printed entries of L⊞S have 16 digits. */
const ENTRY_TOLERANCE = 1e-12;

interface Pair {
  stages: number;
  printed: IteratedTableau;
  derived: IteratedTableau;
}

/** Within half a unit of the third significant digit. */
const rounds = (value: number, printed: number): boolean => Math.abs(value - printed) <= (printed < 1 ? 5e-4 : 5e-3);

const packed = ({ iteration: { S = [], L = [] } }: IteratedTableau): number[][] => packFactors(S, L);

function rateRows({ stages, printed, derived }: Pair): Table['rows'] {
  const ratesOf = (method: IteratedTableau): number[] => [
    ...[1, 2, 3, 4].map((j) => averagedRatePeaks(method, j)[0].value),
    ...averagedRatesAtInfinity(method, 4),
  ];
  const [fromPrinted, fromDerived] = [printed, derived].map(ratesOf);
  return [...PRINTED[stages], PRINTED[stages][0], 0, 0, 0].map((value, n) => ({
    stages,
    figure: `ρ${'₁₂₃₄'[n % 4]}${n < 4 ? '*' : '(∞)'}`,
    printed: value,
    derived: fromDerived[n],
    fromPrinted: fromPrinted[n],
    agrees: rounds(fromDerived[n], value),
    remark: !rounds(fromDerived[n], value) && rounds(fromPrinted[n], value) ? 'belongs to the wrong matrix' : '',
  }));
}

const entryRows = ({ stages, printed, derived }: Pair): Table['rows'] =>
  packed(derived).flatMap((row, i) =>
    row.flatMap((value, j) => {
      const given = packed(printed)[i][j];
      const entry = `${j < i ? 'L' : 'S'}${i + 1}${j + 1}`;
      return i === j
        ? []
        : { stages, entry, printed: given, derived: value, agrees: Math.abs(given - value) <= ENTRY_TOLERANCE };
    }),
  );

function run(): Outcome {
  const pairs = [2, 3, 4].map((stages) => ({
    stages,
    printed: printedSingleNewton(stages),
    derived: constructedSingleNewton(stages),
  }));
  const [rates, entries] = [pairs.flatMap(rateRows), pairs.flatMap(entryRows)];
  const matrices = pairs.map(({ stages, printed, derived }) => {
    const wrong = entries.filter((row) => row.stages === stages && !row.agrees).map(({ entry }) => entry);
    const residual = extraOrderResidual(printed);
    const fault = `wrong in ${wrong.join(', ')}; it misses (2.21) by ${formatNumber(residual, { digits: 3 })}`;
    return {
      stages,
      gamma: derived.iteration.gamma as number,
      supRho: supremumOfRadius(derived).value,
      printedRhoInfinity: stiffLimit(printed).rhoInfinity,
      residual,
      verdict: wrong.length > 0 ? fault : 'right',
    };
  });
  const faulty = matrices.filter(({ verdict }) => verdict !== 'right').map(({ stages }) => `s = ${stages}`);
  const tally = tallyOf(rates.map(({ agrees }) => agrees === true));
  const stagesColumn = { key: 'stages', heading: 's' };
  const report = {
    id: ID,
    title: TITLE,
    summary: `${agreementText(tally)}. The printed matrices for ${faulty.join(' and ')} are wrong.`,
    introduction: [
      "The matrices T = γS(I − L)⁻¹S⁻¹ are derived from the paper's stated conditions, and set beside those it prints. ρⱼ(z) = ‖Z(z)ʲ‖∞^(1/j), and ρⱼ* is its supremum on the negative axis. A rate agrees if the derived matrix gives its three printed digits.",
    ],
    tables: [
      {
        caption: 'The printed matrices',
        columns: [
          stagesColumn,
          { key: 'gamma', heading: 'γ', digits: 8 },
          { key: 'supRho', heading: 'sup ρ, derived', decimals: 4 },
          { key: 'printedRhoInfinity', heading: 'ρ(∞) from the printed L⊞S', decimals: 4 },
          { key: 'verdict', heading: 'the printed L⊞S is' },
        ],
        rows: matrices,
      },
      {
        caption: 'Averaged rates',
        columns: [
          stagesColumn,
          { key: 'figure', heading: 'figure' },
          { key: 'printed', heading: 'printed', digits: 3 },
          { key: 'derived', heading: 'from the derived L⊞S', decimals: 4 },
          { key: 'fromPrinted', heading: 'from the printed L⊞S', decimals: 4 },
          { key: 'agrees', heading: 'agrees' },
          { key: 'remark', heading: 'remark' },
        ],
        rows: rates,
      },
      {
        caption: 'L⊞S, entry by entry',
        columns: [
          stagesColumn,
          { key: 'entry', heading: 'entry' },
          { key: 'printed', heading: 'printed', digits: 15 },
          { key: 'derived', heading: 'derived', digits: 15 },
          { key: 'agrees', heading: 'agrees' },
        ],
        rows: entries,
      },
    ],
    notes: [
      'For s = 3 one entry is misprinted, and Table 3.1 belongs to the right matrix. For s = 4 the printed matrix is what the construction gives with the weights 1/4 ∓ √30/77 in place of 1/4 ∓ √30/72. It has the right spectral radius but breaks (2.21), and Table 3.1 belongs to it.',
    ],
    tally,
  };
  const methods = pairs.flatMap(({ printed, derived }) => [printed, derived]);
  return { report, tableaux: methods.map((method) => ({ group: 'published', method })) };
}

export const ratesTable: Reproduction = { id: ID, paper: 'gauss', title: TITLE, run: async () => run() };
