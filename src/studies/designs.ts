import { closedForm } from '../methods/closed-forms.js';
import { namedCorrector } from '../methods/corrector.js';
import type { Predictor } from '../methods/predictors.js';
import { provenanceOf, type SearchedFor } from '../methods/provenance.js';
import type { IteratedTableau } from '../methods/tableau.js';
import { constructedSingleNewton } from '../papers/gauss/methods.js';
import type { Outcome, Reproduction, ReproductionContext } from '../papers/reproduction.js';
import { printedDiagonal } from '../papers/rkn/methods.js';
import { givesUp, MERIT_COLUMNS, meritsOf } from '../report/iteration-tables.js';
import type { Table } from '../report/report.js';

const ID = 'designs';
const TITLE = "Iteration matrices beside the papers' and qmat's";

/** Searches for one corrector, and the matrices that one would otherwise take for it. */
interface DesignGroup {
  specs: string[];
  rivals(): IteratedTableau[];
}

const gauss = (s: number): DesignGroup => ({
  specs: [
    `gauss-${s}-rkn-minimax-gamma`,
    `atlas-gauss-${s}-rkn-single-newton`,
    ...(s > 2 ? ['norm', 'rho-nilpotent', 'norm-nilpotent', 'rho-free', 'norm-free'] : []).map(
      (x) => `gauss-${s}-rkn-${x}`,
    ),
  ],
  rivals: () => [constructedSingleNewton(s)],
});

const radau = (s: number): DesignGroup => ({
  specs: [
    ...(s <= 8
      ? [`atlas-radau-iia-${s}-rk-diagonal`, `atlas-radau-iia-${s}-rk-triangular`]
      : [`radau-iia-${s}-rk-triangular`]),
    ...(s === 3 || s === 4 ? [`radau-iia-${s}-rk-triangular-nilpotent`] : []),
  ],
  rivals: () => ['LU', 'MIN-SR-S'].map((name) => closedForm(namedCorrector(`radau-iia:${s}`), name)),
});

const fewSolves = (id: string, predictor: Predictor, bounds: number[]): DesignGroup => ({
  specs: bounds.map((m1) => `${id}-rkn-m1-${m1}`),
  rivals: () => (['zarantonello', 'chebyshev'] as const).map((mode) => printedDiagonal(id, mode, predictor)),
});

const SECTIONS: [caption: string, contests: DesignGroup[]][] = [
  ["Single-Newton iteration of Gauss correctors, y'' = f", [2, 3, 4].map(gauss)],
  ["Diagonal and triangular iteration of Radau IIA, y' = f", [2, 3, 4, 5, 6, 7, 8, 10].map(radau)],
  [
    "Diagonal iteration under a bound on m₁, y'' = f",
    [
      fewSolves('radau-iia-3', 'II', [2, 3, 4]),
      fewSolves('radau-iia-4', 'II', [2, 4]),
      fewSolves('lagrange-4', 'I', [1]),
      fewSolves('lagrange-5', 'I', [6, 7]),
    ],
  ],
];

function goalText({ objective, maxM1, predictor, maxRhoInfinity, extraOrder }: SearchedFor): string {
  const goal = { zarantonello: 'least sup ρ', norm: 'least ρ₁*' }[objective as string] ?? 'minimax γ';
  const constraints = [
    maxM1 !== undefined && `m₁ ≤ ${maxM1} with predictor ${predictor}`,
    maxRhoInfinity !== undefined && `ρ(∞) = ${maxRhoInfinity}`,
  ];
  return [goal, ...constraints, extraOrder === false && 'without (2.21)'].filter(Boolean).join(', ');
}

async function run(context: ReproductionContext): Promise<Outcome> {
  const tables: Table[] = [];
  const tableaux: Outcome['tableaux'] = [];
  for (const [caption, contests] of SECTIONS) {
    const rows: Table['rows'] = [];
    for (const { specs, rivals } of contests) {
      const others = rivals().map((method) => meritsOf(method));
      rows.push(...others.map((merits) => ({ ...merits, goal: 'for comparison' })));
      for (const name of specs) {
        const method = (await context.search(name)) as IteratedTableau;
        const { spec = {} } = provenanceOf(method);
        const merits = meritsOf(method);
        const losses = [givesUp(merits, others), spec.extraOrder === false && 'the extra order'].filter(Boolean);
        rows.push({ ...merits, goal: goalText(spec), givesUp: losses.join(', ') || 'nothing' });
        tableaux.push({ group: name.startsWith('atlas-') ? 'atlas' : 'designs', method });
      }
    }
    const names = [
      { key: 'name', heading: 'tableau' },
      { key: 'goal', heading: 'goal' },
    ];
    tables.push({ caption, columns: [...names, ...MERIT_COLUMNS, { key: 'givesUp', heading: 'gives up' }], rows });
  }
  const introduction = [
    'Each row with a goal is the best found by the spec of that name, searched from nothing. It gives up a figure if it is more than 5% worse in it than the best of the rows for comparison above it.',
  ];
  const notes = [
    'sup ρ is the rate after many iterations. Where ρ₁* is large, the first iterations can make the error grow before it falls. With few iterations, prefer a small ρ₁*, ρ(∞) = 0 or a bound on m₁.',
    "The triangular T with the least sup ρ have nearly equal eigenvalues. They cannot be diagonalized, so an iteration takes k solves in sequence where Crout's takes one. The report `designs-in-practice` shows what these matrices do in integrations.",
    "A small m₁ gives stability, not accuracy: for y'' = f the order after m iterations is about 2m.",
  ];
  const summary = `${tableaux.length} searches, each with what it gives up.`;
  return { report: { id: ID, title: TITLE, summary, introduction, tables, notes }, tableaux };
}

export const designs: Reproduction = { id: ID, title: TITLE, run };
