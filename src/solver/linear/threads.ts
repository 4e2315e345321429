import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { BOARD, MAX_TASKS, takeTasks, waitForChange } from './board.js';
import { type Batch, type Operation, runTask } from './tasks.js';

/** Below this dimension a factorization is over before another thread could help. */
export const PARALLEL_SIZE = 100;
/** The entries that make a band as much work as a dense matrix of that dimension. */
const PARALLEL_ENTRIES = PARALLEL_SIZE ** 2;

/**
 * Runs the factorizations and solves of the stages side by side, in shared memory. The calling thread takes tasks
 * too and never waits for a worker to start, so the calls are synchronous and a slow start costs nothing.
 */
export class StageThreads {
  private readonly board = new Int32Array(new SharedArrayBuffer(4 * (BOARD.tasks + MAX_TASKS)));
  private readonly batches: Batch[] = [];
  private readonly ports: MessagePort[] = [];

  constructor(private readonly limit: number) {}

  get count(): number {
    return this.ports.length + 1;
  }

  /** The tasks that workers have run. */
  get helped(): number {
    return Atomics.load(this.board, BOARD.helped);
  }

  /** Whether systems of this dimension go to the workers, and so must lie in shared memory. */
  shares(size: number): boolean {
    return this.limit > 1 && size >= PARALLEL_SIZE;
  }

  run(batch: Batch, operation: Operation, tasks: number[]): void {
    if (tasks.length < 2 || batch.matrices[0].re.length < PARALLEL_ENTRIES || !this.shares(batch.matrices[0].size)) {
      for (let at = 0; at < tasks.length; at++) runTask(batch, operation, tasks[at]);
      return;
    }
    while (this.count < Math.min(this.limit, tasks.length, MAX_TASKS)) this.startWorker();
    if (!this.batches.includes(batch)) {
      this.batches.push(batch);
      for (const port of this.ports) port.postMessage(batch);
    }
    for (let done = 0; done < tasks.length; done += MAX_TASKS) {
      this.runRound(batch, operation, tasks.slice(done, done + MAX_TASKS));
    }
  }

  close(): void {
    Atomics.store(this.board, BOARD.closed, 1);
    this.announce();
    for (const port of this.ports) port.close();
  }

  private runRound(batch: Batch, operation: Operation, tasks: number[]): void {
    const { board } = this;
    Atomics.store(board, BOARD.batch, this.batches.indexOf(batch));
    Atomics.store(board, BOARD.operation, operation);
    Atomics.store(board, BOARD.count, tasks.length);
    Atomics.store(board, BOARD.unfinished, tasks.length);
    for (const [i, task] of tasks.entries()) Atomics.store(board, BOARD.tasks + i, task + 1);
    this.announce();
    takeTasks(board, 0, () => batch);
    for (let left = Atomics.load(board, BOARD.unfinished); left > 0; left = Atomics.load(board, BOARD.unfinished)) {
      waitForChange(board, BOARD.unfinished, left);
    }
  }

  private announce(): void {
    Atomics.add(this.board, BOARD.round, 1);
    Atomics.notify(this.board, BOARD.round);
  }

  private startWorker(): void {
    const { port1, port2 } = new MessageChannel();
    const workerData = { board: this.board, thread: this.count, port: port2 };
    // Flags of the parent, such as --input-type, can keep a worker from starting.
    new Worker(new URL('./worker.js', import.meta.url), { workerData, transferList: [port2], execArgv: [] })
      .on('error', (error) => process.emitWarning(`A stage thread did not start: ${error.message}`))
      .unref();
    for (const batch of this.batches) port1.postMessage(batch);
    this.ports.push(port1);
  }
}
