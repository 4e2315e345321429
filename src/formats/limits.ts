import { MAX_NESTING } from '../exact/expression.js';

/** The newest version of the tableau file that is read, and the one that is written. */
export const FORMAT_VERSION = 1;

/** What the readers accept, beside the limits on an entry. Each is checked before the work that it bounds. */
export const LIMITS = {
  stages: 256,
  nesting: MAX_NESTING,
  lines: 100_000,
  /** Matrices in `sequence`, and values in `relaxation`. */
  iterations: 1000,
  nameLength: 1000,
} as const;

/** A piece of input, shortened and quoted for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 48 ? `${text.slice(0, 45)}…` : text);

export const count = (n: number, one: string, many = `${one}s`): string => `${n} ${n === 1 ? one : many}`;

/** The name of the input for messages, and where its warnings go. */
export interface Source {
  label: string;
  warn(message: string): void;
}
