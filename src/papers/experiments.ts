import { blockExperiments } from './block/experiments.js';
import { blockTimings } from './block/timings.js';
import { gaussExperiments } from './gauss/experiments.js';
import { designsInPractice } from './practice/report.js';
import { preconditioningExperiments } from './preconditioning/experiments.js';
import type { Reproduction } from './reproduction.js';
import { rknExperiments } from './rkn/experiments.js';
import { waveformExperiments } from './waveform/experiments.js';

/** Every table of the five papers that an integration gives, and our own designs in integrations. */
export const reproductions: Reproduction[] = [
  ...rknExperiments,
  ...blockExperiments,
  blockTimings,
  ...gaussExperiments,
  ...waveformExperiments,
  ...preconditioningExperiments,
  designsInPractice,
];
