import type { Tally } from '../report/report.js';

/** One unit in the last place of a figure as it is printed. */
export const lastPlace = (printed: number): number => 10 ** -(String(printed).split('.')[1]?.length ?? 0);

export const tallyOf = (verdicts: boolean[]): Tally => ({
  agree: verdicts.filter(Boolean).length,
  differ: verdicts.filter((agrees) => !agrees).length,
  notRerun: 0,
});

export const agreementText = ({ agree, differ }: Tally): string =>
  `${agree} of ${agree + differ} printed figures agree with their recomputation`;
