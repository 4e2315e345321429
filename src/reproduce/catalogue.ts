import { InputError } from '../base/errors.js';
import { unknownName } from '../base/suggest.js';
import { blockTables } from '../papers/block/tables.js';
import { gaussTables } from '../papers/gauss/tables.js';
import { preconditioningTables } from '../papers/preconditioning/tables.js';
import type { Reproduction } from '../papers/reproduction.js';
import { rknTables } from '../papers/rkn/tables.js';
import { waveformTables } from '../papers/waveform/tables.js';
import { STUDIES } from '../studies/studies.js';

export const PAPERS = ['rkn', 'block', 'gauss', 'waveform', 'preconditioning'] as const;

/** Tables of the papers that hold nothing to compute. */
const DESCRIPTIVE = ['rkn-1', 'gauss-2.1', 'preconditioning-1'];

const rank = ({ paper }: Reproduction): number => (paper ? PAPERS.indexOf(paper) : PAPERS.length);
const collator = new Intl.Collator('en', { numeric: true });

/** Every table of the papers in their order, and then our own reports. */
export const REPRODUCTIONS: Reproduction[] = [
  ...rknTables,
  ...blockTables,
  ...gaussTables,
  ...waveformTables,
  ...preconditioningTables,
  ...STUDIES,
].sort((p, q) => rank(p) - rank(q) || collator.compare(p.id, q.id));

/** The reproductions that table ids and paper names stand for. No name means every table of every paper. */
export function selectReproductions(names: string[]): Reproduction[] {
  const chosen = (names.length > 0 ? names : PAPERS).flatMap((given) => {
    const name = given.toLowerCase();
    if (DESCRIPTIVE.includes(name)) throw new InputError(`${name} only describes, and has no figure to compute.`);
    const found = REPRODUCTIONS.filter(({ id, paper }) => id === name || paper === name);
    if (found.length > 0) return found;
    const known = [...PAPERS, ...REPRODUCTIONS.map(({ id }) => id)];
    throw new InputError(`${unknownName('table', given, known)} See "odesmith list tables".`);
  });
  return REPRODUCTIONS.filter((reproduction) => chosen.includes(reproduction));
}
