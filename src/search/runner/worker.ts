import { messageOf } from '../../base/errors.js';
import { problemOf } from '../families.js';
import type { SearchProblem } from '../problem.js';
import { runTask, type Task, type TaskResult } from './tasks.js';

export type Reply = { result: TaskResult } | { failure: { name: string; message: string } };

const parent = process.ppid;
let nextCheck = 0;
let current: { key: string; problem: SearchProblem } | undefined;

function leaveIfOrphaned(): void {
  if (Date.now() < nextCheck) return;
  nextCheck = Date.now() + 200;
  if (process.ppid !== parent) process.exit(1);
}

// Ctrl-C reaches the whole process group. The parent ends its workers; dying here would look like a crash.
process.on('SIGINT', () => {});
process.on('disconnect', () => process.exit(0));
process.on('error', () => process.exit(1));

/** The one export that worker-farm calls. */
export async function work(task: Task, done: (error: null, reply: Reply) => void): Promise<void> {
  try {
    const key = JSON.stringify(task.job);
    if (current?.key !== key) current = { key, problem: await problemOf(task.job) };
    done(null, { result: runTask(current.problem, task, leaveIfOrphaned) });
  } catch (error) {
    done(null, { failure: { name: (error as Error)?.name, message: messageOf(error) } });
  }
}
