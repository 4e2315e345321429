import { supremumOfRadius } from '../../analysis/iteration/radius.js';
import { correctorEigenvalues } from '../../analysis/preconditioning/design.js';
import { liesInB } from '../../analysis/waveform/conditions.js';
import { croutIteration } from '../../methods/closed-forms.js';
import { MAX_CORRECTOR_STAGES, namedCorrector } from '../../methods/corrector.js';
import type { IteratedTableau } from '../../methods/tableau.js';
import { modulus } from '../../numeric/complex-matrix.js';
import { tallyOf } from '../agreement.js';
import type { Outcome, Reproduction } from '../reproduction.js';

const [ID, TITLE] = ['waveform-crout', 'The Crout matrix (4.1) of the waveform paper'];

const WAVEFORM_REFERENCE =
  'P.J. van der Houwen and W.A. van der Veen, Waveform relaxation methods for implicit differential equations, ' +
  'CWI report NM-R9617 (1996)';

const PRINTED_T = [
  [0.11299947932312],
  [0.23438399574745, 0.29050212926461],
  [0.2166817846232, 0.48341807916606, 0.30825766001501],
  [0.22046221117877, 0.46683683945825, 0.44141588145851, 0.11764705882353],
];
const PRINTED_CONSTANT = 0.56;
/** One unit in the last printed place. */
const LAST_PLACE = 1e-14;

const leastCosine = (method: IteratedTableau): number =>
  Math.min(...correctorEigenvalues(method).map((alpha) => alpha.re / modulus(alpha)));

function run(): Outcome {
  const crout = (stages: number): IteratedTableau => croutIteration(namedCorrector(`radau-iia:${stages}`));
  const method = crout(4);
  const entries = PRINTED_T.flatMap((row, i) =>
    row.map((printed, j) => {
      const computed = method.iteration.T[i][j];
      const difference = Number((printed - computed).toPrecision(2));
      return { entry: `T${i + 1}${j + 1}`, printed, computed, difference, agrees: Math.abs(difference) <= LAST_PLACE };
    }),
  );
  const family = Array.from({ length: MAX_CORRECTOR_STAGES - 1 }, (_, i) => {
    const member = crout(i + 2);
    const supRho = supremumOfRadius(member).value;
    return { stages: i + 2, supRho, inB: liesInB(member, supRho), cosine: leastCosine(member) };
  });
  const tally = tallyOf(entries.map(({ agrees }) => agrees));
  const worst = entries.reduce((p, q) => (Math.abs(q.difference) > Math.abs(p.difference) ? q : p));
  const outside = family.filter(({ inB }) => !inB).map(({ stages }) => stages);
  const report = {
    id: ID,
    title: TITLE,
    summary:
      `${tally.agree} of ${entries.length} entries agree in all 14 printed places; ` +
      `the largest difference is ${worst.difference}, in ${worst.entry}.`,
    introduction: ['T is the lower Crout factor of the Butcher matrix A of four-stage Radau IIA.'],
    tables: [
      {
        caption: 'The printed T beside ours',
        columns: [
          { key: 'entry', heading: 'Entry' },
          { key: 'printed', heading: 'Printed', decimals: 14 },
          { key: 'computed', heading: 'Computed', decimals: 14 },
          { key: 'difference', heading: 'Difference', digits: 2 },
          { key: 'agrees', heading: 'Agrees' },
        ],
        rows: entries,
      },
      {
        caption: 'The Crout factor for other stage counts',
        columns: [
          { key: 'stages', heading: 'Stages' },
          { key: 'supRho', heading: 'sup ρ, sampled', decimals: 4 },
          { key: 'inB', heading: 'T lies in B(A)' },
          { key: 'cosine', heading: 'min Re α/|α|', decimals: 4 },
        ],
        rows: family,
      },
    ],
    notes: [
      'The first column of a Crout factor is that of A, which the paper prints with other last digits.',
      `The inner iteration diverges for some stable problems with ${outside.join(', ')} stages.`,
      `The right side of condition (3.6c) is printed as ${PRINTED_CONSTANT} for four stages. It is ` +
        `${leastCosine(method).toFixed(4)}, so the printed figure is rounded to the unsafe side.`,
    ],
    tally,
  };
  const provenance = { reference: WAVEFORM_REFERENCE, place: '(4.1), recomputed', corrector: method.name };
  return { report, tableaux: [{ group: 'published', method: { ...method, name: 'waveform-crout', provenance } }] };
}

export const croutReproduction: Reproduction = { id: ID, paper: 'waveform', title: TITLE, run: async () => run() };
