import { checkFields, must, POSITIVE, whole } from '../../base/checks.js';
import { InputError } from '../../base/errors.js';
import { Budget } from '../../exact/budget.js';
import { parseRational, type Rational, signOf } from '../../exact/rational.js';
import { inverseOfBlock } from '../../methods/implicit-block.js';
import { largestUncertainty } from '../../methods/precision.js';
import {
  type BlockTableau,
  type IteratedTableau,
  isIterated,
  type RungeKuttaTableau,
  type Tableau,
} from '../../methods/tableau.js';
import { blockProperties } from '../block/properties.js';
import { supremumOfRadius } from '../iteration/radius.js';
import { certifyBlock } from './block.js';
import { answerOf, type Certificate, type Claims } from './certificate.js';
import { type CertifyLimits, type Claim, exactText, PROVED, undecided } from './claim.js';
import { decideRhoBound } from './rho-bound.js';
import { completeBlock } from './rounded-block.js';
import { decideCorrector, decideIterated } from './step-stability.js';
import { EXACT_DESCRIPTION, LITERAL_DESCRIPTION, type Subject, subjectOf } from './subject.js';

export const MAX_CERTIFIED_ITERATIONS = 100;
const ITERATIONS = must(
  `a whole number from 1 to ${MAX_CERTIFIED_ITERATIONS}`,
  (m) => !whole(1)(m) && Number(m) <= MAX_CERTIFIED_ITERATIONS,
);

export interface CertifyOptions extends CertifyLimits {
  /** The bound on sup ρ of an iterated method, as a decimal or `p/q`. Default: the sampled supremum, rounded up. */
  rho?: number | string;
  /** Decide the stability of the iterated method after this many iterations. */
  iterations?: number;
  /** Take every decimal as exact. */
  literal?: boolean;
}

type Findings = Omit<Certificate, 'name' | 'kind' | 'iterated' | 'zeroStable' | 'aStable' | 'lStable' | 'rhoBounded'>;

function blockFindings(method: BlockTableau, { literal, effort }: CertifyOptions): Findings {
  const isExact = largestUncertainty(method) === 0;
  const sampled = isExact || literal ? undefined : blockProperties(method);
  const completed = sampled && sampled.order > 0 && completeBlock(method, sampled.stageOrder);
  const moved = completed && completed.move > 0 ? completed : undefined;
  const { order, stageOrder, ...decided } = certifyBlock(moved?.method ?? method, { effort });
  const firm = (key: keyof typeof decided): Claim =>
    decided[key].verdict === 'refuted' && sampled?.[key]
      ? undecided(`it fails for this rational method (${decided[key].reason}), but rounding may be the cause`)
      : decided[key];
  const lost = sampled && sampled.order > order;
  const orderClaim = lost
    ? { ...PROVED, reason: `as far as the digits tell, the order meant is ${sampled.order}` }
    : PROVED;
  const claims = {
    order: orderClaim,
    zeroStable: firm('zeroStable'),
    aStable: firm('aStable'),
    lStable: firm('lStable'),
  };
  if (!moved) {
    const subject = isExact ? EXACT_DESCRIPTION : LITERAL_DESCRIPTION;
    return { basis: isExact ? 'exact' : 'literal', subject, order, stageOrder, claims };
  }
  const subject =
    `a rational method of stage order ${stageOrder} that the decimals round; ` +
    `its entries differ from them by up to ${moved.move.toExponential(1)}`;
  return { basis: 'completed', subject, order, stageOrder, claims, coefficients: moved.method.exact };
}

function parseBound(rho: number | string): Rational {
  const text = String(rho).trim();
  try {
    const bound = parseRational(text);
    if (signOf(bound) >= 0 && text.length <= 200 && bound.n < 10n ** 200n && bound.d < 10n ** 200n) return bound;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new InputError(
    `The bound on sup ρ must be a decimal or a fraction, 0 or more, as in 0.47 or 1/3; not "${text}".`,
  );
}

/** The bound that was asked for, or else the best of 4, 3 or 2 decimals that can be proved. */
function boundRho(subject: Subject, method: IteratedTableau, { rho, effort }: CertifyOptions) {
  const peak = supremumOfRadius(method);
  const roundedUp = (places: number): string =>
    (Math.ceil(peak.value * 10 ** places + 0.01) / 10 ** places).toFixed(places);
  const bounds = rho !== undefined ? [rho] : peak.value < 1e6 ? [4, 3, 2].map(roundedUp) : [1];
  const budget = new Budget(effort);
  let outcome: { rho: string; claim: Claim } | undefined;
  for (const bound of bounds.map(parseBound)) {
    outcome = { rho: exactText(bound), claim: decideRhoBound(subject, method, bound, peak, budget) };
    if (outcome.claim.verdict === 'proved') break;
  }
  return outcome;
}

function rungeKuttaFindings(given: RungeKuttaTableau, options: CertifyOptions): Findings {
  const { literal = false, iterations, effort } = options;
  const subject = subjectOf(given, literal);
  const { c, A, b, d } = subject.method.exact;
  const method = { ...given, exact: { ...given.exact, c, A, b, d } };
  const coefficients = subject.basis === 'completed' ? subject.method.exact : undefined;
  const { basis, description, order, stageOrder } = subject;
  // A step at z = 0 is the exact one, whatever the coefficients.
  const claims: Claims = {
    order: subject.orderClaim,
    zeroStable: PROVED,
    ...decideCorrector(subject, new Budget(effort)),
  };
  if (!isIterated(method)) return { basis, subject: description, order, stageOrder, claims, coefficients };
  inverseOfBlock(method);
  if (iterations !== undefined) {
    claims.correctorAStable = claims.aStable;
    Object.assign(claims, decideIterated(subject, method, iterations, literal, new Budget(effort)));
  }
  const bound =
    method.iteration.preconditioner && options.rho === undefined ? undefined : boundRho(subject, method, options);
  claims.rhoBounded = bound?.claim;
  const plain = method.iteration.preconditioner || method.iteration.sequence || method.iteration.relaxation;
  const words = `${description}; T exactly as written${plain && bound ? ', and sup ρ of plain iteration with it' : ''}`;
  return { basis, subject: words, order, stageOrder, iterations, rho: bound?.rho, claims, coefficients };
}

function checkOptions(method: Tableau, { rho, iterations, effort }: CertifyOptions): void {
  if ((rho !== undefined || iterations !== undefined) && !isIterated(method)) {
    throw new InputError(`${method.name} has no iteration matrix T, so neither rho nor iterations applies to it.`);
  }
  if (rho !== undefined) parseBound(rho);
  checkFields('certify', { iterations, effort }, { iterations: ITERATIONS, effort: POSITIVE });
}

/** Decides order and stability in integer arithmetic. Each claim is proved, refuted, or undecided with the reason. */
export function certify(method: Tableau, options: CertifyOptions = {}): Certificate {
  checkOptions(method, options);
  const findings = method.kind === 'block' ? blockFindings(method, options) : rungeKuttaFindings(method, options);
  const { claims, coefficients, rho, ...rest } = findings;
  return {
    name: method.name,
    kind: method.kind,
    iterated: isIterated(method),
    ...rest,
    zeroStable: answerOf(claims.zeroStable),
    aStable: answerOf(claims.aStable),
    lStable: answerOf(claims.lStable),
    ...(claims.rhoBounded && { rho, rhoBounded: answerOf(claims.rhoBounded) }),
    claims,
    ...(coefficients && { coefficients }),
  };
}
