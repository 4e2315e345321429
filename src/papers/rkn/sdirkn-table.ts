import { certify } from '../../analysis/certify/certify.js';
import { orderProperties } from '../../analysis/order/order.js';
import { nystromStability } from '../../analysis/stability/rk-stability.js';
import { tallyOf } from '../agreement.js';
import type { Outcome, Reproduction } from '../reproduction.js';
import { printedOrder, SDIRKN_NAMES, sdirknMethod } from './sdirkn.js';

const [ID, TITLE] = ['rkn-sdirkn', 'The five sequential SDIRKN methods of the RKN paper'];

function run(): Outcome {
  const methods = SDIRKN_NAMES.map(sdirknMethod);
  const rows = methods.map((method, i) => {
    const { order, stageOrder, failedCondition } = orderProperties(method);
    const { aStable, basis, claims } = certify(method);
    return {
      method: method.name,
      stages: method.c.length,
      printedOrder: printedOrder(SDIRKN_NAMES[i]),
      order,
      stageOrder,
      condition: failedCondition?.condition,
      residual: failedCondition?.residual,
      rInfinity: nystromStability(method).rInfinity,
      aStable,
      verdict: claims.aStable.verdict,
      basis,
    };
  });
  const tally = tallyOf(rows.flatMap((row) => [row.order === row.printedOrder, row.aStable === true]));
  const report = {
    id: ID,
    title: TITLE,
    summary: `${tally.agree} of ${2 * rows.length} printed claims, of order and of A-stability, hold.`,
    introduction: [
      'Section 1.2 lists these methods for comparison and calls each A-stable, which means ρ(M(z)) ≤ 1 for all ' +
        'z = h²λ ≤ 0. The order comes from Nyström trees, and the verdict from `odesmith certify`.',
    ],
    tables: [
      {
        columns: [
          { key: 'method', heading: 'Method' },
          { key: 'stages', heading: 'Stages' },
          { key: 'printedOrder', heading: 'Order, printed' },
          { key: 'order', heading: 'Order' },
          { key: 'stageOrder', heading: 'Stage order' },
          { key: 'condition', heading: 'First condition that fails' },
          { key: 'residual', heading: 'Its residual' },
          { key: 'rInfinity', heading: 'ρ(M(−∞))', decimals: 3 },
          { key: 'verdict', heading: 'A-stability' },
          { key: 'basis', heading: 'Basis' },
        ],
        rows,
      },
    ],
    notes: [
      'The basis `exact` means rational coefficients. `enclosure` means that the proof covers every method of this ' +
        "order whose coefficients round to the stored ones: 40 digits for Nørsett's methods, and the printed 10 for B4.",
    ],
    tally,
  };
  return { report, tableaux: methods.map((method) => ({ group: 'published', method })) };
}

export const sdirknTables: Reproduction[] = [{ id: ID, paper: 'rkn', title: TITLE, run: async () => run() }];
