import type { Reproduction } from '../reproduction.js';
import { gaussExperiments } from './experiments.js';
import { ratesTable } from './rates-table.js';

export const gaussTables: Reproduction[] = [ratesTable, ...gaussExperiments];
