import { type Batch, type Operation, runTask } from './tasks.js';

/** Places in the shared array through which threads take tasks. */
export const BOARD = { round: 0, closed: 1, batch: 2, operation: 3, count: 4, unfinished: 5, helped: 6, tasks: 7 };
export const MAX_TASKS = 256;
/** A place holds its task's number plus 1 until a thread takes it. */
const TAKEN = 0;
/** Looks before a thread sleeps. Waking takes about as long as a substitution, so a short wait is spent awake. */
const SPINS = 40_000;

export function waitForChange(board: Int32Array, place: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(board, place) !== value) return;
  Atomics.wait(board, place, value);
}

/**
 * Runs tasks until none is left to take. A thread starts at its own place, so that it meets the factors that are in
 * its cache. It reads the batch only after it has taken a task: until that task ends, the round cannot change.
 */
export function takeTasks(board: Int32Array, thread: number, batchAt: (index: number) => Batch): void {
  const count = Atomics.load(board, BOARD.count);
  for (let i = 0; i < count; i++) {
    const entry = Atomics.exchange(board, BOARD.tasks + ((thread + i) % count), TAKEN);
    if (entry === TAKEN) continue;
    runTask(batchAt(Atomics.load(board, BOARD.batch)), Atomics.load(board, BOARD.operation) as Operation, entry - 1);
    if (thread > 0) Atomics.add(board, BOARD.helped, 1);
    if (Atomics.sub(board, BOARD.unfinished, 1) === 1) Atomics.notify(board, BOARD.unfinished);
  }
}
