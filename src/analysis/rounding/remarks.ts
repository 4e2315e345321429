import { shownError } from '../../methods/readings.js';
import type { ReadingReport } from './evidence.js';

/** What was assumed for an order, and what other readings give. `subject` names the order. */
export function orderRemarks(report: ReadingReport | undefined, subject: string): string[] {
  if (!report) return [];
  const { assumed, uncertainty, largestResidual, orderAtMost, alternatives } = report;
  const accepted = largestResidual > 0 ? `, and residuals up to ${shownError(largestResidual)} are accepted` : '';
  const errors = uncertainty > 0 && !assumed.startsWith('good to') ? ` (errors up to ${shownError(uncertainty)})` : '';
  return [
    `for the ${subject} the coefficients are read as ${assumed}${errors}${accepted}`,
    ...(orderAtMost === undefined
      ? []
      : [`the digits are too few to settle the ${subject}, which may be up to ${orderAtMost}`]),
    ...alternatives.map((other) =>
      other.largestResidual > 0
        ? `${subject} ${other.order} holds to ${shownError(other.largestResidual)}, if they are read as ${other.assumed}`
        : `the ${subject} is ${other.order} if they are read as ${other.assumed}`,
    ),
  ];
}

export const WITHIN_ROUNDING = 'A-stable only to within the rounding of the coefficients';
export const STABILITY_AS_TYPED = 'stability is that of the coefficients as typed, and with more digits it may differ';
