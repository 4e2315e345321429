import type { Reproduction } from '../reproduction.js';
import { preconditioningExperiments } from './experiments.js';
import { theoryTable } from './theory-table.js';

export const preconditioningTables: Reproduction[] = [theoryTable, ...preconditioningExperiments];
