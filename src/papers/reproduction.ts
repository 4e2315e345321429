import type { Proof } from '../analysis/optimality/cover.js';
import type { Tableau } from '../methods/tableau.js';
import type { Report } from '../report/report.js';

export interface ReproductionContext {
  /** Runs the bundled spec of this name, live and from nothing, on the worker pool. */
  search(specName: string): Promise<Tableau>;
  /** Advances the progress bar of work that is not a search, and lets an interrupt through. */
  progress(label: string, done: number, total: number): Promise<void>;
  /** Whether to measure timings, which are never part of committed reports. */
  timings: boolean;
  /** Threads for proofs. Default: one a core. */
  workers?: number;
}

export interface Outcome {
  report: Report;
  /** Each is written to `tableaux/<group>/<its name>.json`. */
  tableaux?: { group: string; method: Tableau }[];
}

/** One table of a paper, or one report of our own. */
export interface Reproduction {
  /** A paper's table is `<paper>-<number>`, as in `gauss-3.1`. */
  id: string;
  /** Absent for a report of our own, which runs only when it is named. */
  paper?: 'rkn' | 'block' | 'gauss' | 'waveform' | 'preconditioning';
  title: string;
  /** For a report of long proofs: the table with which `--prove` runs it. */
  proves?: string;
  run(context: ReproductionContext): Promise<Outcome>;
}

/** Runs a proof with a progress bar, and lets an interrupt through between its rounds. */
export async function carriedOut<Result>(
  proof: Proof<Result>,
  label: string,
  context: ReproductionContext,
): Promise<Result> {
  for (let next = proof.next(); ; next = proof.next()) {
    if (next.done) return next.value;
    const [done, total, detail] = next.value;
    await context.progress(`${label}: ${detail}`, done, total);
  }
}
