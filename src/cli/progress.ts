import { SingleBar } from 'cli-progress';
import type { Progress } from '../search/runner/run.js';
import { printable, remark } from './output.js';

/** Where stderr is a file or a pipe, a line is written this often instead of a bar. */
const LINE_MILLISECONDS = 3000;

function durationText(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A progress bar on stderr. */
export class ProgressDisplay {
  private bar?: SingleBar;
  private lineAt = Date.now();

  show(label: string, done: number, total: number, detail = ''): void {
    const text = printable(`${label}  ${done}/${total}${detail && `  ${detail}`}`);
    if (!process.stderr.isTTY) {
      if (Date.now() - this.lineAt < LINE_MILLISECONDS) return;
      this.lineAt = Date.now();
      remark(text);
      return;
    }
    if (!this.bar) {
      // With `linewrap` the bar cuts its line itself, and leaves the terminal's wrapping on.
      this.bar = new SingleBar({ format: '{bar} {text}', barsize: 20, clearOnComplete: true, linewrap: true });
      this.bar.start(1, 0, { text });
    }
    this.bar.update(done / Math.max(total, 1), { text });
    this.bar.render();
  }

  /** An `onProgress` for the search with this label. */
  of(label: string): (progress: Progress) => void {
    return ({ done, total, best, startsAtBest, secondsLeft }) => {
      const details = [
        best !== undefined ? `best ${best.toPrecision(6)} (${startsAtBest}×)` : done > 0 && 'nothing feasible yet',
        done === total ? 'verifying' : secondsLeft !== undefined && `${durationText(secondsLeft)} left`,
      ];
      this.show(label, done, total, details.filter(Boolean).join('  '));
    };
  }

  /** Takes the bar off the screen. A later `show` brings it back. */
  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
