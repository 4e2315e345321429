import { expect, test } from 'vitest';
import { namedCorrector } from '../../dist/methods/corrector.js';
import { correctDigits, runExperiment } from '../../dist/papers/experiment.js';
import { TABLE_4_2 } from '../../dist/papers/waveform/printed-experiments.js';
import { REPRODUCTIONS } from '../../dist/reproduce/catalogue.js';
import { testProblem } from '../../dist/solver/problems/registry.js';
import { solve } from '../../dist/solver/solve.js';

const progress = async () => {};

/** The figures that agree with the print, for each measure of a table. */
const AT_LEAST = {
  'rkn-5': [30],
  'rkn-6': [28],
  'rkn-8': [36, 33],
  'rkn-9': [27, 25],
  'rkn-10': [36, 29],
  'rkn-11': [40, 35],
  'block-2': [46],
  'block-3': [48],
  'block-4': [12],
  'block-5': [48],
  'gauss-4.1': [24],
  'gauss-5.1': [24, 24],
  'gauss-5.2': [23, 20],
  'gauss-5.3': [4, 8],
  'gauss-5.4': [4, 8],
  'gauss-5.5': [8, 8],
  'gauss-5.6': [18, 10],
  'waveform-4.1a': [118],
  'waveform-4.1b': [99],
  'preconditioning-3': [21],
  'preconditioning-4': [19],
  'preconditioning-5': [8],
  'preconditioning-6': [25],
};

test.each(Object.entries(AT_LEAST))('%s agrees with the paper in %j figures', async (id, counts) => {
  const { report } = await REPRODUCTIONS.find((entry) => entry.id === id).run({ progress, timings: false });
  for (const [i, least] of counts.entries()) {
    const rows = report.tables[i].rows.filter(({ label }) => !label.includes('not counted'));
    expect(rows.flatMap(({ agrees }) => agrees).filter(Boolean).length).toBeGreaterThanOrEqual(least);
  }
});

test('the transistor amplifier follows the first row of Table 4.2', () => {
  const printed = TABLE_4_2['1 1 1'].split(' ');
  for (const sweeps of [3, 7, 11]) {
    const options = { scheme: 'crout', waveform: { splitting: 'gauss-seidel', sweeps } };
    const { digits } = solve(namedCorrector('radau-iia:4'), testProblem('transistor-semi-explicit'), options);
    expect(Math.abs(digits - Number(printed[(sweeps - 3) / 2]))).toBeLessThan(0.3);
  }
});

test('a report counts and lists what differs, and skips blanks and asides', async () => {
  const rows = () => [
    { label: 'counted', printed: '1.0 - * *', run: (x) => [x] },
    { label: 'aside', printed: '9.0', run: (x) => [x], isAside: true },
  ];
  const experiment = {
    id: 'x-1',
    title: '',
    introduction: [],
    rowHeading: '',
    columns: [1.1, 2, -3, 4],
    heading: String,
    measures: [correctDigits(0.2)],
    rows,
  };
  const { tally, tables } = await runExperiment(experiment, progress);
  expect(tally).toEqual({ agree: 2, differ: 1, notRerun: 0 });
  expect(tables[1].rows).toEqual([
    { row: 'counted', column: '4', measure: 'digits', shown: '4.00', printed: '*', cause: 'Not known.' },
  ]);
});
