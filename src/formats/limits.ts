import { MAX_NESTING } from '../exact/expression.js';

/** What the readers accept, beside the limits on an entry. Each is well above real use, and is checked before the work that it bounds. */
export const LIMITS = {
  stages: 256,
  nesting: MAX_NESTING,
  lines: 100_000,
  /** Matrices in `sequence`, and values in `relaxation`. */
  iterations: 1000,
} as const;

/** A piece of input, shortened and quoted for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 48 ? `${text.slice(0, 45)}…` : text);
