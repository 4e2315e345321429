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
  /** Tokens passed and entries copied in reading a paste. */
  pasteSteps: 20_000_000,
  nameLength: 1000,
} as const;
