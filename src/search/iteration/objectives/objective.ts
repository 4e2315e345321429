import type { Limit } from '../../../methods/nilpotent.js';
import type { IteratedTableau } from '../../../methods/tableau.js';
import type { SearchProblem } from '../../problem.js';
import type { Goal, Scorer } from '../goals/term.js';
import type { Setting } from '../setting.js';
import type { Shape } from '../shapes/shape.js';

/** An objective as the careful path finds it. */
export interface Measured {
  value: number;
  /** Points t of the boundary that the fast score must not miss. */
  peaks: number[];
  unmet?: string;
}

/** What a search for an iteration matrix minimises. */
export interface Objective {
  /** What the value is, where the objective's name does not say. */
  figure?: string;
  /** What the result should tell its reader. */
  advice?: string;
  /** The fields of a spec that belong to this objective alone. */
  fields?: string[];
  /** Whether it depends on the eigenvalues of Z(z) alone, and whether those must be real. */
  spectrum?: 'any' | 'real';
  /** The limit of Z(z) that it makes nilpotent. */
  nilpotent?: Limit;
  /** The answer, where equations give it for a family other than the diagonal. */
  construct?(setting: Setting): IteratedTableau;
  measure(method: IteratedTableau, setting: Setting): Measured;
  scorer(setting: Setting, shape: Shape, points: number[]): Scorer;
  /** A second goal, for a shape in which many T share one value. `pick` takes points at shares of the boundary. */
  tieBreak?(setting: Setting, shape: Shape, pick: (shares: number[]) => number[]): Goal | false | undefined;
  /** A search of its own, in place of the one for suprema. */
  problem?(setting: Setting, shape: Shape): SearchProblem;
  /** Whether it reads the predictor and the step value of an RK or RKN method. */
  followsSteps?: boolean;
  /** Above this number of stages a start is slow, so fewer are made. */
  slowAbove?: number;
}

export const short = (x: number): string => String(Number(x.toPrecision(6)));
