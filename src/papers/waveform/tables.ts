import type { Reproduction } from '../reproduction.js';
import { croutReproduction } from './crout-table.js';
import { waveformExperiments } from './experiments.js';

export const waveformTables: Reproduction[] = [croutReproduction, ...waveformExperiments];
