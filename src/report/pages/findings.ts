import { claimText, statementsOf } from '../../analysis/certify/certificate.js';
import { certify } from '../../analysis/certify/certify.js';
import { InputError, RunError } from '../../io/errors.js';
import { isIterated, type Tableau } from '../../methods/tableau.js';
import { hasIteratedStability, stableCountOf } from '../plots/iteration-counts.js';
import { escapeMarkup } from '../plots/markup.js';
import { table } from './html.js';

/** What `compute` gives, or the reason why the method does not allow it. */
export function orReason<Result>(compute: () => Result, explain: (reason: string) => Result): Result {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) return explain(error.message);
    throw error;
  }
}

/** An iterated method is certified at the given count, or else at the one from which on it is stable. */
export function certificateCard(method: Tableau, given: number | undefined): string {
  const body = orReason(
    () => {
      const isCounted = isIterated(method) && hasIteratedStability(method);
      const certificate = certify(method, {
        iterations: isCounted ? (given ?? stableCountOf(method) ?? undefined) : undefined,
      });
      const rows = statementsOf(certificate).map(([statement, claim]) => [statement, claimText(claim)]);
      return `${table(['Claim', 'Verdict'], rows)}<p class="soft">Decided in exact arithmetic for ${escapeMarkup(certificate.subject)}.</p>`;
    },
    (reason) => `<p class="soft">Not certified: ${escapeMarkup(reason)}</p>`,
  );
  return `<div><h3>${escapeMarkup(method.name)}</h3>${body}</div>`;
}
