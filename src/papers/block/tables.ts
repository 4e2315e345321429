import type { Reproduction } from '../reproduction.js';
import { blockExperiments } from './experiments.js';
import { reproduceTable1, TABLE_1_TITLE } from './table-1.js';
import { blockTimings } from './timings.js';

export const blockTables: Reproduction[] = [
  { id: 'block-1', paper: 'block', title: TABLE_1_TITLE, run: reproduceTable1 },
  ...blockExperiments,
  blockTimings,
];
