import { InputError } from '../../../base/errors.js';
import { Evaluations } from '../../../optimize/minimizer.js';
import type { Candidate, SearchProblem, StartContext } from '../../problem.js';
import type { MatrixDescent } from '../descent.js';
import { candidateOf, sharpen } from '../explore.js';
import { closedFormsOf, incumbentsOf, startParameters } from '../incumbents.js';
import { Landscape } from '../landscape.js';
import { verify } from '../problem.js';
import type { Setting } from '../setting.js';
import { type SequenceShape, sequenceShape } from '../shapes/sequence-shape.js';
import type { Shape } from '../shapes/shape.js';
import type { FewestGoal } from './goal.js';
import { guesses, hopFrom } from './guesses.js';
import { STABILITY_WEIGHT } from './stability-model.js';

/** The smoothing of the constraints, which also sets how far a descent goes: in a hop, in comparing, and at the end. */
const [ROUGH, COARSE, FINE, FINEST] = [0.08, 0.02, 1e-3, 1e-6];
/** A hop is followed down if its rough value comes this near the best. */
const PROMISING = 0.05;
/** Polishing raises the weight of P to each of these in turn, as long as J loses no more than MAX_LOSS in all. */
const FIRM_WEIGHTS = [1e3, 1e4];
const MAX_LOSS = 0.02;

function hopsOf({ k, matrices }: Setting, { structure }: Shape): number {
  if (structure === 'diagonal') return 2 * Math.min(k, 6) * Math.min(matrices, 6);
  return matrices === 1 ? 4 : 12;
}

/** Basin hopping from the family's closed forms, or from the spec's `start`. */
class FewestSearch {
  readonly landscape: Landscape;
  private readonly descent: MatrixDescent;
  private readonly goal: FewestGoal;
  private firstPoints?: Float64Array[];

  constructor(
    private readonly setting: Setting,
    private readonly shape: SequenceShape,
  ) {
    this.landscape = new Landscape(setting, shape);
    this.descent = this.landscape.descent as MatrixDescent;
    this.goal = this.landscape.scorer as FewestGoal;
  }

  explore(context: StartContext, given?: Float64Array): Candidate {
    const { setting, shape, landscape, descent } = this;
    const { random, shouldStop } = context;
    this.firstPoints ??= guesses(
      setting,
      shape,
      closedFormsOf(setting, shape).map(({ x }) => x),
    );
    const first = given ? [given] : this.firstPoints;
    let [x, lowest] = [first[0] ?? shape.sample(random), Infinity];
    const best = new Evaluations(landscape.score, x);
    for (let run = 0; run < first.length + hopsOf(setting, shape) && !(run > 0 && shouldStop(best.value)); run++) {
      descent.begin(
        first[run] ?? (lowest < Infinity ? hopFrom(x, setting, shape, random) : shape.sample(random)),
        ROUGH,
      );
      if (!(descent.value < lowest + PROMISING)) continue;
      descent.sharpen(COARSE);
      if (!(descent.value < lowest - 1e-4)) continue;
      [x, lowest] = [descent.x, descent.value];
      best.evaluate(landscape.project(x), Infinity);
    }
    if (!shouldStop(best.value)) {
      descent.begin(x, COARSE / 2);
      sharpen(landscape, descent, landscape.isConstrained ? FINE / 10 : FINE, best, context);
    }
    landscape.reset();
    return candidateOf(best);
  }

  polish(start: Float64Array, context: StartContext): Candidate {
    const { landscape, descent, goal } = this;
    const areaAt = (x: Float64Array): number => goal.area.value(landscape.matricesAt(x));
    let [x, weight] = [start, STABILITY_WEIGHT];
    // A target is set for the usual weight, which a firmer one would miss.
    for (const firmer of this.setting.spec.target === undefined ? FIRM_WEIGHTS : []) {
      goal.weight = firmer;
      descent.resume(x, FINE);
      descent.sharpen(FINE);
      if (!(areaAt(descent.x) <= areaAt(start) + MAX_LOSS)) break;
      [x, weight] = [descent.x, firmer];
    }
    goal.weight = weight;
    const best = new Evaluations(landscape.score, x);
    best.evaluate(landscape.project(x), Infinity);
    descent.resume(x, FINE);
    sharpen(landscape, descent, landscape.isConstrained ? FINEST : FINE / 4, best, context);
    goal.weight = STABILITY_WEIGHT;
    const found = best.result(true).x;
    return { x: Array.from(found), score: landscape.score(found) };
  }
}

/** The search for a sequence of matrices of one shape that needs few iterations. */
export function fewestProblem(setting: Setting, single: Shape): SearchProblem {
  const { matrices, spec } = setting;
  if (spec.iterations !== undefined && matrices > spec.iterations + 1) {
    throw new InputError(
      `${spec.iterations} iterations use at most ${spec.iterations} matrices, and one more may follow them; not ${matrices}.`,
    );
  }
  const shape = sequenceShape(setting, single);
  const search = new FewestSearch(setting, shape);
  const { landscape } = search;
  return {
    sample: shape.sample,
    score: landscape.score,
    explore: (context, given) => [search.explore(context, given)],
    verify: (candidate, context) => verify(landscape, candidate, context, (x) => search.polish(x, context)),
    parametersOf: startParameters(setting, shape),
    incumbents: incumbentsOf(landscape),
    defaultStarts: 4,
    finalists: 2,
  };
}
