import { Budget } from '../exact/budget.js';

export interface WorkOptions {
  /** Multiplies the cap on exact work, which each part of the analysis has for itself. Default: 1. */
  effort?: number;
  /** Told from time to time which part is under way, and how many percent of its cap it has used. */
  onProgress?: (done: number, total: number, detail: string) => void;
}

/** Announces a part of the analysis, and gives it its cap. */
export function begin(part: string, { effort, onProgress }: WorkOptions): Budget {
  const report = (share: number): void => onProgress?.(Math.floor(100 * share), 100, `of the cap on work: ${part}`);
  report(0);
  return new Budget(effort, report);
}

export const pastCap = (part: string, { effort = 1 }: WorkOptions): string =>
  `${part}, which passes the cap on exact work at effort ${effort}; a larger "effort" raises the cap`;
