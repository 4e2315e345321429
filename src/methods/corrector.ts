import { InputError } from '../base/errors.js';
import { unknownName } from '../base/suggest.js';
import { type Evaluated, evaluateExpression } from '../exact/expression.js';
import { bitLength } from '../exact/rational.js';
import { ExpressionError } from '../exact/tracked.js';
import { collocation } from './collocation.js';
import { toWorkingPrecision } from './digits.js';
import { NODE_FAMILIES } from './nodes.js';
import type { EquationOrder, RungeKuttaTableau } from './tableau.js';

export const MAX_CORRECTOR_STAGES = 12;

export const CORRECTOR_FAMILIES: string[] = [...Object.keys(NODE_FAMILIES), 'nodes'];

/** Whether a name has the form `family:argument`. One letter before the colon is a drive, not a family. */
export const looksLikeCorrector = (name: string): boolean => /^[a-z][a-z _-]+:/i.test(name.trim());

/** `gauss:3`, `radau-iia:4`, `lobatto-iiia:4`, `newton-cotes:5` or `nodes:0,3/4,1`. The count is of all stages. */
export function namedCorrector(name: string, equationOrder: EquationOrder = 1): RungeKuttaTableau {
  const [given, ...rest] = name.trim().toLowerCase().split(':');
  const [family, argument] = [given.trim().replace(/[ _]/g, '-'), rest.join(':').trim()];
  if (!CORRECTOR_FAMILIES.includes(family)) throw new InputError(unknownName('corrector', given, CORRECTOR_FAMILIES));
  if (family === 'nodes') {
    const texts = argument.split(',').map((text) => text.trim().replaceAll('−', '-'));
    if (texts.length > MAX_CORRECTOR_STAGES) {
      throw new InputError(`${texts.length} nodes are given; the limit is ${MAX_CORRECTOR_STAGES}.`);
    }
    const parsed = texts.map(parseNode);
    const values = parsed.map(({ value, exact }) => (exact ? value : toWorkingPrecision(value)));
    const exact = parsed.every((node) => node.exact);
    return collocation(`nodes:${texts.join(',')}`, { values, exact }, equationOrder);
  }
  const { leastStages, nodes } = NODE_FAMILIES[family];
  const stages = /^\d+$/.test(argument) ? Number(argument) : Number.NaN;
  if (!(stages >= leastStages && stages <= MAX_CORRECTOR_STAGES)) {
    const range = `from ${leastStages} to ${MAX_CORRECTOR_STAGES}`;
    throw new InputError(`"${name}": the number of stages must be a whole number ${range}, as in ${family}:3.`);
  }
  return collocation(`${family}:${stages}`, nodes(stages), equationOrder);
}

function parseNode(text: string): Evaluated {
  try {
    const node = evaluateExpression(text);
    const bits = Math.max(bitLength(node.value.n), bitLength(node.value.d));
    if (bits > (node.exact ? 340 : 700)) throw new ExpressionError('needs more than 100 digits, the limit for a node');
    return node;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new InputError(
      `The node "${text.slice(0, 40)}" ${error.message}. Write nodes as in nodes:0,3/4,1 or nodes:1-sqrt(2)/2,1.`,
    );
  }
}
