import type { Reproduction } from '../reproduction.js';
import { designTables } from './design-tables.js';
import { rknExperiments } from './experiments.js';
import { sdirknTables } from './sdirkn-table.js';
import { stabilityTable } from './stability-table.js';

export const rknTables: Reproduction[] = [...designTables, stabilityTable, ...sdirknTables, ...rknExperiments];
