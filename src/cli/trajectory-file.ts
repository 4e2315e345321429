import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, RunError } from '../base/errors.js';

const FLUSH_CHARACTERS = 1 << 16;
const FLUSH_MILLISECONDS = 1000;

/** A CSV file that grows with the integration, so that a long run needs no memory for it and an interrupt loses little. */
export class TrajectoryFile {
  private pending = '';
  private rows = 0;
  private flushed = Date.now();
  private descriptor?: number;

  constructor(private readonly path: string) {}

  add(t: number, y: Float64Array, dy: Float64Array | undefined): void {
    if (this.rows++ === 0) {
      const names = (prefix: string): string[] => Array.from(y, (_, i) => `${prefix}${i + 1}`);
      this.pending = `${['t', ...names('y'), ...(dy ? names('dy') : [])].join(',')}\n`;
    }
    this.pending += `${t},${y.join(',')}${dy ? `,${dy.join(',')}` : ''}\n`;
    // Input can still be refused in the first step, and an older file must survive that.
    const isDue = this.pending.length > FLUSH_CHARACTERS || Date.now() - this.flushed > FLUSH_MILLISECONDS;
    if (this.rows > 1 && isDue) this.flush();
  }

  close(): void {
    this.flush();
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private flush(): void {
    try {
      if (this.descriptor === undefined) {
        mkdirSync(dirname(this.path), { recursive: true });
        this.descriptor = openSync(this.path, 'w');
      }
      writeFileSync(this.descriptor, this.pending);
    } catch (error) {
      throw new RunError(`Cannot write ${this.path}: ${messageOf(error)}.`);
    }
    this.pending = '';
    this.flushed = Date.now();
  }
}
