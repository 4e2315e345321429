import { InputError, RunError } from '../../base/errors.js';
import { closedForm, NAMED_MATRICES } from '../../methods/closed-forms.js';
import { provenanceOf } from '../../methods/provenance.js';
import { type IteratedTableau, type RungeKuttaTableau, withPredictor } from '../../methods/tableau.js';
import type { Job } from '../job.js';
import { parseSpec } from '../spec/parse-spec.js';
import type { IterationSpec } from '../spec/spec.js';

/** Runs one search of several. */
export type Searcher = (job: Job, label: string) => Promise<IteratedTableau>;

/** A way to iterate a corrector, or the reason why it has none of this kind. */
export type Entrant = { label: string; method?: IteratedTableau; reason?: string };

const SEARCHED = Object.entries({
  diagonal: ['zarantonello', 'stiff'],
  triangular: ['zarantonello', 'norm'],
  'single-newton': ['zarantonello', 'norm', 'stiff', 'minimax-gamma'],
}).flatMap(([family, objectives]) => objectives.map((objective) => [family, objective]));

async function entrantOf(label: string, build: () => Promise<IteratedTableau>): Promise<Entrant> {
  try {
    return { label, method: await build() };
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return { label, reason: error.message };
  }
}

/** The closed forms and the main objectives of every family, for the corrector, domain and predictor of a job. */
export async function entrantsOf(job: Job, search: Searcher): Promise<Entrant[]> {
  const corrector = job.corrector as RungeKuttaTableau;
  const spec = job.spec as IterationSpec;
  const entrants: Entrant[] = [];
  for (const [family, objective] of SEARCHED) {
    const label = `${family}, ${objective}`;
    const starts = objective === 'zarantonello' || objective === 'norm' ? spec.starts : undefined;
    const run = () => search({ corrector, spec: parseSpec({ ...spec, family, objective, starts }) }, label);
    entrants.push(await entrantOf(label, run));
  }
  for (const { name, firstOrderOnly } of NAMED_MATRICES) {
    if (firstOrderOnly && corrector.kind === 'rkn') continue;
    const build = async (): Promise<IteratedTableau> => {
      const method = closedForm(corrector, name);
      return spec.predictor ? withPredictor(method, spec.predictor) : method;
    };
    entrants.push(await entrantOf(name, build));
  }
  return entrants;
}

export interface TradeOff {
  /** Infinity stands for the search with no bound. */
  maxM1: number;
  method?: IteratedTableau;
}

/** The best method found under each bound on m₁ in turn, and last with none. */
export async function tradeOff(job: Job, bounds: number[], search: Searcher): Promise<TradeOff[]> {
  const spec = job.spec as IterationSpec;
  if (!job.corrector) throw new InputError('A block method has no m₁. Choose a family of iteration matrices.');
  const objectiveOf = (method: IteratedTableau): number => provenanceOf(method).value ?? Number.NaN;
  const free = await search({ ...job, spec: { ...spec, maxM1: undefined } }, 'no bound');
  const rows: TradeOff[] = [];
  for (const maxM1 of bounds) {
    const bounded = { ...job, spec: { ...spec, maxM1, name: `${free.name}-m1-${maxM1}` } };
    const found = await entrantOf('', () => search(bounded, `m₁ ≤ ${maxM1}`));
    // What meets a tighter bound meets this one too.
    const options = [found.method, rows.at(-1)?.method].filter((x) => x !== undefined);
    const [method] = options.sort((p, q) => objectiveOf(p) - objectiveOf(q));
    rows.push({ maxM1, method });
    if (method && objectiveOf(method) <= objectiveOf(free) * (1 + 1e-6)) break;
  }
  return [...rows, { maxM1: Infinity, method: free }];
}
