import { parseRational, toDouble } from '../../exact/rational.js';
import { equationOrderOf, isIterated, predictorOf, type Tableau } from '../../methods/tableau.js';
import { escapeMarkup } from '../plots/markup.js';

const SHORT_ENTRY = 13;
const SHOWN_DIGITS = 6;
/** A larger array is of no use to the eye. */
const MAX_SHOWN_STAGES = 48;

type Format = (text: string) => string;

const whole: Format = (text) => text.replace(/(?<!e)-/g, '−').replace(/\*?sqrt\((\d+)\)/g, '√$1');
const rounded: Format = (text) =>
  whole(whole(text).length <= SHORT_ENTRY ? text : toDouble(parseRational(text)).toPrecision(SHOWN_DIGITS));

const cells = (row: string[], format: Format): string => row.map((text) => `<td>${format(text)}</td>`).join('');
const scrolling = (kind: string, rows: string[]): string =>
  `<div class="scroll"><table class="${kind}">${rows.join('')}</table></div>`;

/** A matrix of numbers beside its symbol, which is markup. */
export function matrix(name: string, rows: string[][], format: Format = whole): string {
  const label = `<th rowspan="${rows.length}">${name}</th>`;
  return scrolling(
    'matrix',
    rows.map((row, i) => `<tr>${i === 0 ? label : ''}${cells(row, format)}</tr>`),
  );
}

function correctorArrays(method: Tableau, format: Format): string {
  if (method.kind === 'block') {
    const { c, A, B, D } = method.exact;
    return Object.entries({ c: [c], A, B, D })
      .map(([name, rows]) => matrix(name, rows, format))
      .join('');
  }
  const { c, A, b, d, embedded } = method.exact;
  const weights = Object.entries({ b, d, b̂: embedded?.b, d̂: embedded?.d }).map(([name, row], i) =>
    row ? `<tr${i === 0 ? ' class="weights"' : ''}><td><i>${name}</i></td>${cells(row, format)}</tr>` : '',
  );
  return scrolling('matrix butcher', [...A.map((row, i) => `<tr>${cells([c[i], ...row], format)}</tr>`), ...weights]);
}

function iterationArrays(method: Tableau, format: Format): string {
  if (!method.exact.iteration) return '';
  const { T, gamma, S, L, sequence = [], relaxation } = method.exact.iteration;
  const arrays: [string, string[][] | undefined][] = [
    ...sequence.map((rows, j): [string, string[][]] => [`T<sub>${j + 1}</sub>`, rows]),
    [sequence.length > 0 ? `T<sub>${sequence.length + 1}, …</sub>` : 'T', T],
    ['γ', gamma === undefined ? undefined : [[gamma]]],
    ['S', S],
    ['L', L],
    ['ω', relaxation && [relaxation]],
  ];
  return arrays.map(([name, rows]) => (rows ? matrix(name, rows, format) : '')).join('');
}

function description(method: Tableau): string {
  const kind = {
    rk: `Runge–Kutta, for ${equationOrderOf(method) > 2 ? `equations of order ${equationOrderOf(method)}` : "y' = f"}`,
    rkn: "Runge–Kutta–Nyström, for y'' = f",
    block: "Block method, for y' = f",
  };
  const iteration = isIterated(method)
    ? `; ${method.iteration.type} iteration with predictor ${predictorOf(method)}`
    : '';
  const { reference, place } = method.provenance ?? {};
  const source =
    typeof reference === 'string' ? ` From ${reference}${typeof place === 'string' ? `: ${place}` : ''}.` : '';
  return escapeMarkup(`${kind[method.kind]}${iteration}.${source}`);
}

/** The coefficients, rounded for reading, with all their digits one click away. */
export function coefficientCard(method: Tableau): string {
  const opening = `<h3>${escapeMarkup(method.name)}</h3><p class="soft">${description(method)}</p>`;
  if (method.c.length > MAX_SHOWN_STAGES) {
    return `<div>${opening}<p>It has ${method.c.length} stages. <code>odesmith export</code> writes its coefficients.</p></div>`;
  }
  const [short, long] = [rounded, whole].map(
    (format) => correctorArrays(method, format) + iterationArrays(method, format),
  );
  const more =
    short === long ? '' : `<details><summary>Rounded to ${SHOWN_DIGITS} digits. Show all</summary>${long}</details>`;
  return `<div${method.c.length > 4 ? ' class="wide"' : ''}>${opening}${short}${more}</div>`;
}
