import { subjectOf } from '../../analysis/certify/subject.js';
import { DEFAULT_GAP, proveOptimal } from '../../analysis/optimality/optimal.js';
import { bracketSpectralRatio } from '../../analysis/optimality/spectral-ratio.js';
import { proveStiffSolutions } from '../../analysis/optimality/stiff-solutions.js';
import { provenanceOf } from '../../methods/provenance.js';
import type { IteratedTableau } from '../../methods/tableau.js';
import type { Column, Table } from '../../report/report.js';
import { carriedOut, type Reproduction, type ReproductionContext } from '../reproduction.js';
import { type Mode, PRINTED_ROWS } from './printed.js';

/** Larger rows of Table 4 take minutes, so they have a report of their own. */
const QUICK_STAGES = 3;
const LONG_ID = 'rkn-4-proofs';
const GAP = `${100 * DEFAULT_GAP}%`;

/** The least value of an objective over all positive diagonal D lies from `lower` to `upper`. */
export interface Bracket {
  lower: number | null;
  upper: number | null;
  /** Whether the method was proved optimal, within the gap where there is one. */
  isOptimal: boolean;
  optimality: string;
}

type Prover = (method: IteratedTableau, context: ReproductionContext) => Promise<Bracket>;

const withinGap = (isOptimal: boolean) => ({ isOptimal, optimality: isOptimal ? `within ${GAP}` : 'not proved' });

export const bracketRho: Prover = async (method, context) => {
  const proof = proveOptimal(subjectOf(method, false), method, { workers: context.workers });
  const { optimal, lowerBound, upperBound, better } = await carriedOut(proof, method.name, context);
  const bracket = { lower: lowerBound, upper: better?.supRho ?? upperBound ?? null };
  return {
    ...bracket,
    ...withinGap(optimal === true),
    ...(better && { optimality: `no: D = ${better.D.join(', ')}` }),
  };
};

const bracketRatio: Prover = async (method, context) => {
  const proof = bracketSpectralRatio(subjectOf(method, false), method, DEFAULT_GAP, context.workers);
  const { lowerBound, upperBound, isWithinGap } = await carriedOut(proof, method.name, context);
  return { lower: lowerBound, upper: upperBound, ...withinGap(isWithinGap) };
};

const bracketStiff: Prover = async (method, context) => {
  const listed = (provenanceOf(method).solutions ?? []).map(({ D }) => D);
  const proof = proveStiffSolutions(subjectOf(method, false), listed, context.workers);
  const { isComplete, brackets } = await carriedOut(proof, method.name, context);
  const [best, ...others] = brackets;
  if (!isComplete || !best || !others.every((other) => other && other[0] > best[1])) {
    return { lower: null, upper: best?.[1] ?? null, ...withinGap(false) };
  }
  const optimality = others.length > 0 ? `best of all ${listed.length} solutions` : 'the only solution';
  return { lower: best[0], upper: best[1], isOptimal: true, optimality };
};

const BRACKET_COLUMNS: Column[] = [
  { key: 'lower', heading: 'proved lower bound', decimals: 6 },
  { key: 'upper', heading: 'proved upper bound', decimals: 6 },
  { key: 'optimality', heading: 'optimal' },
];

const RATIO_CLAIM =
  'No positive diagonal D has a real spectrum with b/a below the lower bound, and the best found D has one with b/a at most the upper bound.';

const PROOFS: Record<Mode, { prove: Prover; claim: string }> = {
  stiff: {
    prove: bracketStiff,
    claim:
      'The list of positive solutions is proved complete, and the bounds are on sup ρ of the exact solution that is taken.',
  },
  zarantonello: {
    prove: bracketRho,
    claim: 'No positive diagonal D has sup ρ below the lower bound, and the best found D has at most the upper bound.',
  },
  chebyshev: {
    prove: async (method, context) =>
      method.iteration.T.length <= QUICK_STAGES
        ? bracketRatio(method, context)
        : { lower: null, upper: null, isOptimal: false, optimality: `see ${LONG_ID}` },
    claim: `${RATIO_CLAIM} The rows with k > ${QUICK_STAGES} are in the report \`${LONG_ID}\`, which \`reproduce rkn-4 --prove\` writes.`,
  },
};

/** The proved brackets of one of Tables 2 to 4, for the methods that were found for its rows. */
export async function provedRows(
  mode: Mode,
  methods: IteratedTableau[],
  context: ReproductionContext,
): Promise<{ table: Table; summary: string; note: string }> {
  const rows = [];
  for (const [i, method] of methods.entries()) {
    const bracket = await PROOFS[mode].prove(method, context);
    rows.push({ corrector: PRINTED_ROWS[i].corrector, k: method.iteration.T.length, ...bracket });
  }
  const columns = [{ key: 'corrector', heading: 'corrector' }, { key: 'k', heading: 'k' }, ...BRACKET_COLUMNS];
  const proved = rows.filter(({ isOptimal }) => isOptimal).length;
  return {
    table: { caption: 'The proved brackets', columns, rows },
    summary: `${proved} rows are proved ${mode === 'stiff' ? 'the best solution there is' : `optimal within ${GAP}`}.`,
    note: `${PROOFS[mode].claim} The argument is in \`docs/background/optimality-proofs.md\`.`,
  };
}

/** A report of proofs that take long. Each entry names the spec of a method, and the cells that begin its row. */
export function longProofs(
  { id, title, proves, claim }: { id: string; title: string; proves: string; claim: string },
  prove: Prover,
  entries: { spec: string; corrector: string }[],
  wanted: (k: number) => boolean = () => true,
): Reproduction {
  const run: Reproduction['run'] = async (context) => {
    const rows = [];
    for (const { spec, corrector } of entries) {
      const method = (await context.search(spec)) as IteratedTableau;
      const [k, equation] = [method.iteration.T.length, method.kind === 'rk' ? "y' = f" : "y'' = f"];
      if (wanted(k)) rows.push({ corrector, equation, k, ...(await prove(method, context)) });
    }
    const named = (key: string): Column => ({ key, heading: key });
    const columns = [...['corrector', 'equation', 'k'].map(named), ...BRACKET_COLUMNS];
    const summary = `${rows.filter(({ isOptimal }) => isOptimal).length} of ${rows.length} matrices are proved optimal within ${GAP}.`;
    const introduction = [
      `${claim} \`reproduce ${proves} --prove\` writes this report. The argument is in \`docs/background/optimality-proofs.md\`.`,
    ];
    return { report: { id, title, summary, introduction, tables: [{ columns, rows }], notes: [] } };
  };
  return { id, title, proves, run };
}

export const chebyshevProofs: Reproduction = longProofs(
  { id: LONG_ID, title: 'RKN paper, Table 4: the long proofs', proves: 'rkn-4', claim: RATIO_CLAIM },
  bracketRatio,
  PRINTED_ROWS.map(({ id, corrector }) => ({ spec: `rkn-4-${id}`, corrector })),
  (k) => k > QUICK_STAGES,
);
