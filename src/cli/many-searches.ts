import { existsSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { tableauToJson } from '../formats/write.js';
import type { IteratedTableau, Tableau } from '../methods/tableau.js';
import { checkOutput, writeAtomically } from '../platform/atomic.js';
import { figuresOf } from '../report/iteration-tables.js';
import type { Job } from '../search/job.js';
import { workerPool } from '../search/runner/pool.js';
import { runJob } from '../search/runner/run.js';
import { interruptible } from './interrupt.js';
import { remark } from './output.js';
import type { ProgressDisplay } from './progress.js';

export interface Searches {
  search<Method extends Tableau>(job: Job, label: string): Promise<Method>;
  /** Throws once the user has interrupted. */
  check(): void;
  display: ProgressDisplay;
}

/** Runs work that makes several searches on one pool. An interrupt ends it, and no partial result is used. */
export function withSearches(
  workers: number | undefined,
  work: (searches: Searches) => Promise<number>,
): Promise<number> {
  return interruptible(async (signal, display) => {
    const pool = workerPool(workers ?? availableParallelism());
    const check = (): void => {
      if (signal.aborted) throw new Error('Interrupted. Every file that was written is whole.');
    };
    const search = async <Method extends Tableau>(job: Job, label: string): Promise<Method> => {
      const run = runJob(job, { pool, signal, onProgress: display.of(label), wantsPartial: false });
      return (await run.finally(check)).method as Method;
    };
    try {
      return await work({ search, check, display });
    } finally {
      pool.close();
    }
  });
}

export const tableauPath = (folder: string, { name }: Tableau): string =>
  join(folder, `${name.replace(/[^\w.+-]+/g, '_')}.json`);

/** Refuses, before any search, a folder that cannot be written to or that holds files already. */
export function checkFolder(folder: string, force: boolean): void {
  checkOutput(join(folder, 'tableau.json'), true);
  if (!force && existsSync(folder) && readdirSync(folder).length > 0) {
    throw new InputError(`${folder} is not empty. Pass --force to write into it, or choose another folder.`);
  }
}

export function writeTableaux(folder: string | undefined, rows: { method?: IteratedTableau }[]): void {
  if (folder === undefined) return;
  const distinct = [...new Set(rows.flatMap(({ method }) => method ?? []))];
  for (const method of distinct) writeAtomically(tableauPath(folder, method), tableauToJson(method, figuresOf(method)));
  remark(`Wrote ${distinct.length} tableaux to ${folder}`);
}
