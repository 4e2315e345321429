import type { Reproduction } from '../reproduction.js';
import { RECORDS_TITLE, reproduceRecords } from './records.js';
import { reproduceTable1, TABLE_1_TITLE } from './table-1.js';

export const reproductions: Reproduction[] = [
  { id: 'block-1', paper: 'block', title: TABLE_1_TITLE, run: reproduceTable1 },
  { id: 'block-records', title: RECORDS_TITLE, run: reproduceRecords },
];
