import { type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { BOARD, takeTasks, waitForChange } from './board.js';
import type { Batch } from './tasks.js';

const { board, thread, port } = workerData as { board: Int32Array; thread: number; port: MessagePort };
const batches: Batch[] = [];

/** A batch is posted before any of its tasks, so it is waiting at the port. */
function batchAt(index: number): Batch {
  while (batches.length <= index) batches.push(receiveMessageOnPort(port)?.message);
  return batches[index];
}

for (let round = Atomics.load(board, BOARD.round); !Atomics.load(board, BOARD.closed); ) {
  takeTasks(board, thread, batchAt);
  waitForChange(board, BOARD.round, round);
  round = Atomics.load(board, BOARD.round);
}
port.close();
