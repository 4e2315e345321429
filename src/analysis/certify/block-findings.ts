import { parseRational } from '../../exact/rational.js';
import { blockCorrector } from '../../methods/implicit-block.js';
import { type ErrorOf, largestError, largestUncertainty } from '../../methods/precision.js';
import { type BlockTableau, blockTableau, decimalText, isIterated } from '../../methods/tableau.js';
import { blockProperties } from '../block/properties.js';
import { weighStageOrder } from '../block/stage-order.js';
import { certifyBlock } from './block.js';
import type { Findings } from './certificate.js';
import { type Claim, PROVED, undecided } from './claim.js';
import type { CertifyOptions } from './options.js';
import { completeBlock } from './rounded-block.js';
import { boundRho, subjectFor } from './runge-kutta.js';
import { doubtOf, EXACT_DESCRIPTION, LITERAL_DESCRIPTION } from './subject.js';

/** The method in decimals that carry the largest of these errors, and in fractions where there is none. */
function blurred(method: BlockTableau, errorOf: ErrorOf): BlockTableau {
  const { c, A, B, D } = method.exact;
  const row = (texts: string[]) =>
    texts.map((text) => (errorOf(text) > 0 ? decimalText(parseRational(text)) : parseRational(text)));
  const tableau = blockTableau(method.name, { c: row(c), A: A.map(row), B: B.map(row), D: D.map(row) });
  return { ...tableau, uncertainty: largestError(method, errorOf) };
}

function asTyped(method: BlockTableau, basis: 'exact' | 'literal', options: CertifyOptions): Findings {
  const { order, stageOrder, ...claims } = certifyBlock(method, options);
  const subject = basis === 'exact' ? EXACT_DESCRIPTION : LITERAL_DESCRIPTION;
  return { basis, subject, order, stageOrder, claims: { order: PROVED, ...claims } };
}

/** A rounded method is decided by a rational one that stands in for it. */
function methodFindings(method: BlockTableau, options: CertifyOptions): Findings {
  if (options.literal || options.uncertainty === 0)
    return asTyped(method, largestUncertainty(method) > 0 ? 'literal' : 'exact', options);
  const { readings, confirmed } = weighStageOrder(method, options.uncertainty);
  const [{ errorOf }] = readings;
  const widest = doubtOf(method, readings);
  if (largestError(method, widest) === 0) return asTyped(method, 'exact', options);

  const isRounded = largestError(method, errorOf) > 0;
  const completed = isRounded && confirmed >= 0 && completeBlock(method, confirmed, errorOf);
  const moved = completed && completed.move > 0 ? completed : undefined;
  const findings = asTyped(moved?.method ?? method, isRounded ? 'literal' : 'exact', options);
  const { order, stageOrder, claims } = findings;
  const lenient = blockProperties(blurred(method, widest));
  const firm = (key: 'zeroStable' | 'aStable' | 'lStable'): Claim =>
    claims[key].verdict === 'refuted' && lenient[key]
      ? undecided(`it fails for this rational method (${claims[key].reason}), but rounding may be the cause`)
      : claims[key];
  const meant = blockProperties(options.uncertainty ? blurred(method, errorOf) : method).order;
  const orderClaim =
    meant > order ? { ...PROVED, reason: `as far as the digits tell, the order meant is ${meant}` } : PROVED;
  findings.claims = {
    order: orderClaim,
    zeroStable: firm('zeroStable'),
    aStable: firm('aStable'),
    lStable: firm('lStable'),
  };
  if (!moved) return findings;
  const subject =
    `a rational method of stage order ${stageOrder} that the decimals round; ` +
    `its entries differ from them by up to ${moved.move.toExponential(1)}`;
  return { ...findings, basis: 'completed', subject, coefficients: moved.method.exact };
}

export function blockFindings(method: BlockTableau, options: CertifyOptions): Findings {
  const findings = methodFindings(method, options);
  const corrector = blockCorrector(method);
  if (!isIterated(corrector)) return findings;
  const { rho, claim } = boundRho(subjectFor(corrector, options), corrector, options);
  const subject = `${findings.subject}; T exactly as written`;
  return { ...findings, subject, rho, claims: { ...findings.claims, rhoBounded: claim } };
}
