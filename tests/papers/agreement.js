import { expect } from 'vitest';
import { REPRODUCTIONS } from '../../src/reproduce/catalogue.ts';
import DIFFERING from './differing-cells.json' with { type: 'json' };

export const EXPERIMENTS = Object.keys(DIFFERING);
/** The tables that take well under a second. */
export const isQuick = (id) => /^(block-[24]|gauss-(4\.1|5\.[125])|preconditioning)/.test(id);

/** Every cell of the table must agree with the print, but for those that are listed. */
export async function expectAgreement(id) {
  const { report } = await REPRODUCTIONS.find((entry) => entry.id === id).run({ progress: async () => {} });
  const rows = report.tables.find(({ caption }) => caption === 'Figures that differ')?.rows ?? [];
  const differing = rows.map(({ row, column, measure }) => `${row} | ${column} | ${measure}`);
  expect(report.tally.agree).toBeGreaterThan(0);
  expect(differing.filter((cell) => !DIFFERING[id].includes(cell))).toEqual([]);
}
