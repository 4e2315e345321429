import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import workerFarm from 'worker-farm';
import { InputError, messageOf, RunError } from '../../base/errors.js';
import { PACKAGE_ROOT } from '../../platform/bundled.js';
import type { SearchProblem } from '../problem.js';
import { runTask, type Task, type TaskResult } from './tasks.js';
import type { Reply } from './worker.js';

/** A task whose worker dies is given to a new one this many times. */
const MAX_RETRIES = 3;

export interface Pool {
  /** How many tasks run at once. */
  size: number;
  run(task: Task): Promise<TaskResult>;
  /** Ends the workers at once. Tasks that are under way never settle. */
  close(): void;
}

/** Runs tasks in this process. It yields before each, so that signals and timers are served. */
export const localPool = (problem: SearchProblem): Pool => ({
  size: 1,
  run: async (task) => {
    await setImmediate();
    return runTask(problem, task);
  },
  close: () => {},
});

/** Worker processes, started as tasks arrive. */
export function workerPool(size: number): Pool {
  const children = new Set<ChildProcess>();
  const waiting = new Set<(error: Error) => void>();
  let isClosed = false;
  let failure: RunError | undefined;
  const options = {
    maxConcurrentWorkers: size,
    maxConcurrentCallsPerWorker: 1,
    maxRetries: MAX_RETRIES,
    // The parent's flags are left out, since one such as --eval would run the caller's program again.
    workerOptions: { serialization: 'advanced' as const, execArgv: [] },
    onChild(child: ChildProcess): void {
      children.add(child);
      child.once('exit', () => children.delete(child));
      if (isClosed) queueMicrotask(close);
      // A process that never began has no exit either, which is all that the farm listens for.
      if (child.pid === undefined) child.once('error', giveUp);
    },
  };
  const farm = workerFarm(options, join(PACKAGE_ROOT, 'dist/search/runner/worker.js'), ['work']);

  function close(): void {
    isClosed = true;
    process.off('exit', close);
    for (const child of children) {
      // The farm answers an exit by starting another worker.
      child.removeAllListeners('exit').removeAllListeners('message').kill('SIGKILL');
    }
    children.clear();
  }
  process.on('exit', close);

  function giveUp(error: unknown): void {
    failure ??= new RunError(`A worker process could not be started: ${messageOf(error)}. Try fewer workers.`);
    for (const reject of waiting) reject(failure);
  }

  const run = (task: Task): Promise<TaskResult> =>
    new Promise((resolve, reject) => {
      waiting.add(reject);
      const settle = (error: Error | null, reply: Reply): void => {
        waiting.delete(reject);
        if (error)
          reject(new RunError(`A worker died ${MAX_RETRIES + 1} times on the same task, so the search stops.`));
        else if ('result' in reply) resolve(reply.result);
        else reject(new (reply.failure.name === 'InputError' ? InputError : RunError)(reply.failure.message));
      };
      try {
        if (failure) throw failure;
        farm.work(task, settle);
      } catch (error) {
        giveUp(error);
      }
    });
  return { size, run, close };
}
