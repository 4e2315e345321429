import type { Tableau } from '../../methods/tableau.js';
import { blockFindings } from './block-findings.js';
import { answerOf, type Certificate } from './certificate.js';
import { type CertifyOptions, checkOptions } from './options.js';
import { rungeKuttaFindings, subjectFor } from './runge-kutta.js';

export { type CertifyOptions, MAX_CERTIFIED_ITERATIONS } from './options.js';

/** Decides order and stability in integer arithmetic. Each claim is proved, refuted, or undecided with the reason. */
export function certify(method: Tableau, options: CertifyOptions = {}): Certificate {
  checkOptions(method, options);
  const findings =
    method.kind === 'block'
      ? blockFindings(method, options)
      : rungeKuttaFindings(method, subjectFor(method, options), options);
  const { claims, coefficients, rho, ...rest } = findings;
  const { embeddedAStable, embeddedLStable } = claims;
  return {
    name: method.name,
    kind: method.kind,
    iterated: method.iteration !== undefined,
    ...rest,
    zeroStable: answerOf(claims.zeroStable),
    aStable: answerOf(claims.aStable),
    lStable: answerOf(claims.lStable),
    ...(embeddedAStable && { embeddedAStable: answerOf(embeddedAStable) }),
    ...(embeddedLStable && { embeddedLStable: answerOf(embeddedLStable) }),
    ...(claims.rhoBounded && { rho, rhoBounded: answerOf(claims.rhoBounded) }),
    claims,
    ...(coefficients && { coefficients }),
  };
}
