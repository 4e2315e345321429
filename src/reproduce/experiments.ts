import { blockExperiments } from '../papers/block/experiments.js';
import { blockTimings } from '../papers/block/timings.js';
import { gaussExperiments } from '../papers/gauss/experiments.js';
import { preconditioningExperiments } from '../papers/preconditioning/experiments.js';
import type { Reproduction } from '../papers/reproduction.js';
import { rknExperiments } from '../papers/rkn/experiments.js';
import { waveformExperiments } from '../papers/waveform/experiments.js';
import { designsInPractice } from '../studies/practice/report.js';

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
