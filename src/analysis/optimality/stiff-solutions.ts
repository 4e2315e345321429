import { Algebra } from '../../exact/algebra.js';
import type { Interval } from '../../exact/arithmetic.js';
import { absolute } from '../../exact/polynomial.js';
import { fromDouble, quotientToDouble, toDouble } from '../../exact/rational.js';
import { implicitBlock } from '../../methods/implicit-block.js';
import { diagonal, inverse } from '../../numeric/matrix.js';
import { membersOf } from '../../numeric/minors.js';
import type { Subject } from '../certify/subject.js';
import { domainOf } from '../iteration/domain.js';
import { radiusPeaks } from '../iteration/radius.js';
import { Attained } from './attained.js';
import { Cover, type Proof } from './cover.js';
import { binomial } from './cuts.js';
import { outward } from './decimals.js';
import { type Enclosure, encloseExpansion } from './expansion.js';
import type { Box } from './vertices.js';

const MAX_BOXES = 2_000_000;
const NEWTON_STEPS = 6;
/** A solution is shown to be alone within 2⁻ⁿ of each entry, relatively, for the first of these n that serves. */
const NEIGHBOURHOODS = [7n, 11n, 15n, 19n];
const DIGITS = 6;

export interface StiffSolutions {
  /** Each listed D is near exactly one true solution, those are distinct, and there is no other positive one. */
  isComplete: boolean;
  /** For each, proved bounds on the sup ρ of the true solution; null where there are none. */
  brackets: ([lower: number, upper: number] | null)[];
  boxes: number;
}

/** The equations of `CutMaker.nilpotent` at D or, with `by`, their derivatives by that entry. */
function equations({ numbers, intervals, expansion: { k, sizes } }: Enclosure, D: Interval[], by?: number): Interval[] {
  const algebra = new Algebra(numbers);
  const terms = intervals.map(([minor], U) => {
    const members = membersOf(U, k);
    if (by !== undefined && !members.includes(by)) return algebra.zero;
    return members.reduce((product, i) => (i === by ? product : numbers.multiply(product, D[i])), minor);
  });
  const last = (a: number): Interval => numbers.multiply(algebra.integer(binomial(k, a)), terms[terms.length - 1]);
  return D.map((_, a) => numbers.subtract(algebra.total(terms.filter((_, U) => sizes[U] === a)), last(a)));
}

/**
 * Krawczyk's test. If x − Yf(x) halves distances on a box about x₀, and moves x₀ by ε of its radius with 2ε ≤ 1, the box
 * holds exactly one solution, and that is within 2ε. Returns the solution, and a box in which it is alone.
 */
function isolate(enclosure: Enclosure, guess: number[]): { solution: Interval[]; box: Box } | null {
  const { numbers } = enclosure;
  const algebra = new Algebra(numbers);
  const double = (x: bigint): number => quotientToDouble(x, algebra.one.middle);
  const point = ({ middle }: Interval): Interval => ({ middle, radius: 0n });
  const size = ({ middle, radius }: Interval): bigint => absolute(middle) + radius;
  const jacobian = (D: Interval[]): Interval[][] => {
    const columns = D.map((_, i) => equations(enclosure, D, i));
    return D.map((_, a) => columns.map((column) => column[a]));
  };
  let centre = guess.map((d) => point(numbers.of(fromDouble(d))));
  const Y = inverse(jacobian(centre).map((row) => row.map(({ middle }) => double(middle))))?.map((row) =>
    row.map((y) => numbers.of(fromDouble(y))),
  );
  if (!Y) return null;
  const move = (): Interval[] => Y.map((row) => algebra.dot(row, equations(enclosure, centre)));
  for (let step = 0; step < NEWTON_STEPS; step++) centre = move().map((x, i) => point(numbers.subtract(centre[i], x)));
  if (!centre.every(({ middle }, i) => Math.abs(double(middle) / guess[i] - 1) < 1e-6)) return null;

  // Distances are relative to the entries of the centre, and the solution is within 2⁻ⁿ for the n of `tight`.
  const around = (n: bigint): Interval[] => centre.map(({ middle }) => ({ middle, radius: (middle >> n) + 1n }));
  const moves = move().map(size);
  const tight = [160n, 120n, 80n, 40n].find((n) => moves.every((x, i) => 2n * x <= centre[i].middle >> n));
  const wide = NEIGHBOURHOODS.find((n) =>
    algebra.product(Y, jacobian(around(n))).every((row, i) => {
      const slopes = row.map((x, j) => numbers.subtract(i === j ? algebra.one : algebra.zero, x));
      return 2n * slopes.reduce((sum, x, j) => sum + size(numbers.multiply(x, centre[j])), 0n) <= centre[i].middle;
    }),
  );
  if (!tight || !wide) return null;
  const ends = [-0.9, 0.9].map((part) => 1 + part / 2 ** Number(wide));
  const box = centre.flatMap(({ middle }) => ends.map((factor) => 1 / (1 + 1 / (factor * double(middle)))));
  return { solution: around(tight), box };
}

const areApart = (first: Interval[], second: Interval[]): boolean =>
  first.some((x, i) => absolute(x.middle - second[i].middle) > x.radius + second[i].radius);

/** Proves that the listed D are all the positive ones that make I − D⁻¹M nilpotent, and brackets sup ρ for y'' = f. */
export function* proveStiffSolutions(subject: Subject, listed: number[][], threads?: number): Proof<StiffSolutions> {
  const enclosure = encloseExpansion(subject, subject.method);
  const { expansion } = enclosure;
  const inUnits = listed.map((D) => D.map((d) => d / expansion.unit));
  const isolated = inUnits.map((D) => isolate(enclosure, D));
  const brackets = isolated.map((found, i): [number, number] | null => {
    if (!found || subject.method.kind !== 'rkn') return null;
    const [peak] = radiusPeaks(implicitBlock(subject.method).M, diagonal(listed[i]), domainOf(2));
    const [lower, upper] = ([-1, 1] as const).map((side) => outward(peak.value * (1 + side * 1e-7), DIGITS, side));
    const attained = new Attained(enclosure, found.solution);
    const holds = attained.staysWithin(upper) && attained.exceeds(lower, 1 / (peak.at * expansion.unit));
    return holds ? [toDouble(lower), toDouble(upper)] : null;
  });
  const found = isolated.filter((entry) => entry !== null);
  const areDistinct = found.every((p, i) => found.slice(0, i).every((q) => areApart(p.solution, q.solution)));
  const cover = new Cover(expansion, threads);
  yield* cover.advance({ kind: 'nilpotent', known: found.map(({ box }) => box) }, MAX_BOXES, 'no other solution');
  cover.close();
  return {
    isComplete: cover.isComplete && areDistinct && found.length === listed.length,
    brackets,
    boxes: cover.boxes,
  };
}
