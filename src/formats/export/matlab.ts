import { mapNested } from '../../methods/tableau.js';
import { UNPRINTABLE } from '../write.js';
import * as contents from './contents.js';
import { type CoefficientField, type Exporter, linesToText, shapeOf } from './contents.js';

/** MATLAB has no escapes, so a control character is spliced in by its code. */
function stringOf(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  const spliced = quoted.replace(UNPRINTABLE, (control) => `' char(${control.charCodeAt(0)}) '`);
  return spliced === quoted ? quoted : `[${spliced}]`;
}

function assignments(
  target: string,
  { name, texts }: CoefficientField,
  convert: (text: string) => string,
  [open, close]: string,
) {
  const value = mapNested(texts, convert);
  const matrix = (rows: string[][]): string =>
    `${open}\n${rows.map((row) => `  ${row.join(', ')}\n`).join('')}${close}`;
  const rank = shapeOf(value).length;
  if (rank === 3) return (value as string[][][]).map((rows, j) => `${target}.${name}{${j + 1}} = ${matrix(rows)};`);
  const right =
    rank === 2 ? matrix(value as string[][]) : rank === 1 ? open + (value as string[]).join('; ') + close : value;
  return [`${target}.${name} = ${right};`];
}

export const toMatlab: Exporter = (method) => {
  const fields = contents.fieldsOf(method);
  return linesToText(
    contents.legendOf(method, '%'),
    '% This script defines the struct "method". Vectors are columns.',
    'method = struct();',
    contents.settingsOf(method).map(([name, text]) => `method.${name} = ${stringOf(text)};`),
    fields.flatMap((field) => assignments('method', field, contents.doubleText, '[]')),
    ['', '% The same entries with all their digits, for str2sym or vpa.'],
    fields.flatMap((field) => assignments('method.exact', field, stringOf, '{}')),
  );
};
