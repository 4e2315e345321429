import type { Reading } from '../../methods/readings.js';
import type { Tableau } from '../../methods/tableau.js';
import { weighStageOrder } from '../block/stage-order.js';
import { weighOrder } from '../order/order.js';

/** Every plausible reading of a method's coefficients, the likeliest first. With `uncertainty` there is only one. */
export const readingsOf = (method: Tableau, uncertainty?: number): Reading[] =>
  (method.kind === 'block' ? weighStageOrder(method, uncertainty) : weighOrder(method, uncertainty)).readings;
