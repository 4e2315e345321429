import { namedCorrector } from './corrector.js';
import { equationOrderOf, type RungeKuttaTableau } from './tableau.js';

/** Loose enough for a tableau that was typed with seven decimals. */
const TOLERANCE = 1e-6;

/** Whether two methods have the same stage equations, so that an iteration of one serves the other. */
export const isSameCorrector = (p: RungeKuttaTableau, q: RungeKuttaTableau): boolean =>
  equationOrderOf(p) === equationOrderOf(q) &&
  p.A.length === q.A.length &&
  p.A.every((row, i) => row.every((x, j) => Math.abs(x - q.A[i][j]) < TOLERANCE));

/** The one of these named correctors for y' = f that a method is, however it was given. */
export const nameAmong = (method: RungeKuttaTableau, names: string[]): string | undefined =>
  names.find((name) => name.endsWith(`:${method.c.length}`) && isSameCorrector(method, namedCorrector(name)));
