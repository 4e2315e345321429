import { parseRational, withoutRoots } from '../../exact/rational.js';
import { hasRoots } from '../../exact/root-text.js';
import { blockCorrector } from '../../methods/implicit-block.js';
import { coefficientTexts, type ErrorOf, largestError, uncertaintyOf } from '../../methods/precision.js';
import { type BlockTableau, blockTableau, type Coefficient, decimalText, isIterated } from '../../methods/tableau.js';
import { blockFigures } from '../block/properties.js';
import { weighStageOrder } from '../block/stage-order.js';
import { certifyBlock } from './block.js';
import { NOT_DAMPED, OUTSIDE } from './block-stability.js';
import type { Claims, Findings } from './certificate.js';
import { budgetFor, type Claim, ORIGIN, PROVED, pointOf, refuted, undecided, withinCap } from './claim.js';
import { doubtOf, largestRounding, withOtherOrders } from './doubt.js';
import { EnclosedBlock } from './enclosed-block.js';
import type { CertifyOptions } from './options.js';
import { certifyRootBlock, MAX_ROOT_BLOCK_SIZE } from './root-block.js';
import { completeBlock } from './rounded-block.js';
import { boundRho, subjectFor } from './runge-kutta.js';
import { describeSpelt, excessOfRoots } from './subject.js';

function mapTexts(
  { name, exact: { c, A, B, D }, uncertainty }: BlockTableau,
  convert: (text: string) => Coefficient,
): BlockTableau {
  const rows = (X: string[][]): Coefficient[][] => X.map((row) => row.map(convert));
  return { ...blockTableau(name, { c: c.map(convert), A: rows(A), B: rows(B), D: rows(D) }), uncertainty };
}

/** The method in decimals that carry the largest of these errors, and in fractions where there is none. */
const blurred = (method: BlockTableau, errorOf: ErrorOf): BlockTableau => ({
  ...mapTexts(method, (text) => (errorOf(text) > 0 ? decimalText(parseRational(text)) : parseRational(text))),
  uncertainty: largestError(method, errorOf),
});

/** Why square roots are taken as decimals of 40 digits, if they are. */
function rootLimitOf(method: BlockTableau): string | undefined {
  const isLarge = method.c.length > MAX_ROOT_BLOCK_SIZE && coefficientTexts(method).some(hasRoots);
  return isLarge ? `square roots are exact in block methods up to size ${MAX_ROOT_BLOCK_SIZE}` : excessOfRoots(method);
}

function asTyped(method: BlockTableau, basis: 'exact' | 'literal', options: CertifyOptions): Findings {
  const decide = coefficientTexts(method).some(hasRoots) ? certifyRootBlock : certifyBlock;
  const { order, stageOrder, ...claims } = decide(method, options);
  return { basis, subject: describeSpelt(method, basis), order, stageOrder, claims: { order: PROVED, ...claims } };
}

/** The claims of a stand-in, of whose refutations only those are kept that hold for all methods within the errors. */
function firmClaims(method: BlockTableau, errorOf: ErrorOf, claims: Claims, options: CertifyOptions): Claims {
  const all = new EnclosedBlock(method, errorOf, budgetFor('refutations', options));
  const firm = (claim: Claim, confirm: () => Claim | false | undefined): Claim => {
    if (claim.verdict !== 'refuted') return claim;
    const doubt = `it fails for this rational method (${claim.reason}), but rounding may be the cause`;
    return withinCap(() => confirm() || undecided(doubt));
  };
  const isExactA = method.exact.A.flat().every((text) => errorOf(text) === 0);
  const zeroStable = firm(claims.zeroStable, () =>
    isExactA ? claims.zeroStable : all.amplifiesAt(ORIGIN) && refuted(OUTSIDE, ORIGIN),
  );
  const aStable = firm(claims.aStable, () => {
    if (zeroStable.verdict === 'refuted') return zeroStable;
    const z = all.witness(claims.aStable.witness && pointOf(claims.aStable.witness));
    return z && refuted(OUTSIDE, z);
  });
  const lStable = firm(claims.lStable, () =>
    aStable.verdict === 'refuted' ? aStable : all.isUndamped() && refuted(NOT_DAMPED),
  );
  return { ...claims, zeroStable, aStable, lStable };
}

/** A rounded method is decided by a rational one that stands in for it. */
function methodFindings(method: BlockTableau, options: CertifyOptions): Findings {
  if (options.literal || options.uncertainty === 0) {
    return asTyped(method, largestRounding(method, uncertaintyOf(method)) > 0 ? 'literal' : 'exact', options);
  }
  const { readings, confirmed, report } = weighStageOrder(method, options.uncertainty);
  const [{ errorOf }] = readings;
  const widest = doubtOf(method, readings);
  if (largestRounding(method, widest) === 0) return asTyped(method, 'exact', options);

  const isRounded = largestRounding(method, errorOf) > 0;
  const completed = isRounded && confirmed >= 0 && completeBlock(method, confirmed, errorOf);
  const moved = completed && completed.move > 0 ? completed : undefined;
  const findings = asTyped(moved?.method ?? method, isRounded ? 'literal' : 'exact', options);
  const { order, stageOrder, claims } = findings;
  const meant = blockFigures(options.uncertainty ? blurred(method, errorOf) : method);
  const reason =
    meant.order > order
      ? `as far as the digits tell, the order meant is ${meant.order}`
      : meant.failedCondition === null && 'the digits do not tell whether the order meant is higher';
  const orderClaim = withOtherOrders(reason ? { ...PROVED, reason } : PROVED, stageOrder, report, 'stage order');
  findings.claims = { ...firmClaims(method, widest, claims, options), order: orderClaim };
  if (!moved) return findings;
  const subject =
    `a rational method of stage order ${stageOrder} that the decimals round; ` +
    `its entries differ from them by up to ${moved.move.toExponential(1)}`;
  return { ...findings, basis: 'completed', subject, coefficients: moved.method.exact };
}

export function blockFindings(method: BlockTableau, options: CertifyOptions): Findings {
  const limit = rootLimitOf(method);
  const findings = methodFindings(limit ? mapTexts(method, withoutRoots) : method, options);
  if (limit) findings.subject += `; the square roots are taken as decimals, since ${limit}`;
  const corrector = blockCorrector(method);
  if (!isIterated(corrector)) return findings;
  const { rho, claim } = boundRho(subjectFor(corrector, options), corrector, options);
  const subject = `${findings.subject}; T exactly as written`;
  return { ...findings, subject, rho, claims: { ...findings.claims, rhoBounded: claim } };
}
