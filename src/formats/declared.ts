import { amplificationOf } from '../analysis/block/amplification.js';
import { blockOrder } from '../analysis/block/order.js';
import { type OrderProperties, orderProperties } from '../analysis/order/order.js';
import { InputError, RunError } from '../base/errors.js';
import { quote } from '../base/wording.js';
import type { Tableau } from '../methods/tableau.js';

/** The orders that a file claims, as it writes them. */
export type DeclaredOrders = Partial<Record<keyof typeof WORDS, string>>;

const WORDS = { order: 'order', stageOrder: 'stage order', embeddedOrder: 'embedded order' };
/** Opening a file should be quick, and the order of a larger block method is not. */
const MAX_BLOCK_SIZE = 12;

export const DECLARED_KEYS = Object.keys(WORDS) as (keyof DeclaredOrders)[];

interface Computed {
  order: number;
  isBound?: boolean;
  reading?: OrderProperties['reading'];
}

function computed(method: Tableau, key: keyof DeclaredOrders): Computed | string {
  if (key === 'embeddedOrder') {
    if (method.kind === 'block' || !method.embedded) return 'there are no embedded weights';
    const { embeddedOrder = 0, embeddedFailedCondition, embeddedReading } = orderProperties(method);
    return { order: embeddedOrder, isBound: !embeddedFailedCondition, reading: embeddedReading };
  }
  if (method.kind === 'block') {
    if (method.c.length > MAX_BLOCK_SIZE) return 'the method is large; "odesmith analyze" computes it';
    return { order: blockOrder(method, amplificationOf(method).principal)[key] };
  }
  const properties = orderProperties(method);
  return {
    order: properties[key],
    isBound: !properties.failedCondition,
    ...(key === 'order' && { reading: properties.reading }),
  };
}

function doubtAbout(method: Tableau, key: keyof DeclaredOrders, text: string): string | undefined {
  if (!/^\d{1,3}$/.test(text))
    return `the declared ${WORDS[key]} ${quote(text)} is no whole number, and is not checked.`;
  const opening = `the declared ${WORDS[key]} is ${text}`;
  try {
    const found = computed(method, key);
    if (typeof found === 'string') return `${opening}, which is not checked: ${found}.`;
    const { order, isBound, reading } = found;
    if (order <= Number(text) && Number(text) <= (reading?.orderAtMost ?? order)) return undefined;
    const other = reading?.alternatives.find((alternative) => alternative.order === Number(text));
    const remark = other ? ` It is ${text} if the coefficients are read as ${other.assumed}.` : '';
    return `${opening}, but the computed ${WORDS[key]} is ${isBound ? 'at least ' : ''}${order}.${remark}`;
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError)) throw error;
    return `${opening}, which is not checked. ${error.message}`;
  }
}

/** A warning for each declared order that the coefficients do not bear out. `4(3)` declares both orders of a pair. */
export function orderDoubts(method: Tableau, declared: DeclaredOrders): string[] {
  const [, order, embeddedOrder] = /^(\d+)\s*\((\d+)\)$/.exec(declared.order ?? '') ?? [];
  const claims = order ? { embeddedOrder, ...declared, order } : declared;
  return DECLARED_KEYS.flatMap((key) => {
    const text = claims[key];
    return (text !== undefined && doubtAbout(method, key, text.replace(/^(\d+)\.0*$/, '$1'))) || [];
  });
}
