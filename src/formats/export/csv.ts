import { unicodeEscape } from '../write.js';
import {
  type CoefficientField,
  correctorFields,
  type Exporter,
  iterationFields,
  linesToText,
  shapeOf,
} from './contents.js';

const quoted = (cell: string): string => (/[",;|\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** Text that a spreadsheet could take for a formula, or the reader could change, is written as JSON. */
function settingCell(value: unknown): string {
  if (typeof value === 'string' && /^[a-z][\w.:,/+-]*(?: [\w.:,/+-]+)*$/i.test(value)) return value;
  return JSON.stringify(value).replace(/[^ -~]|[#%&$|]/g, (character) =>
    /[\p{L}\p{N}]/u.test(character) ? character : unicodeEscape(character),
  );
}

function labelledRows({ name, texts }: CoefficientField): string[][] {
  const rank = shapeOf(texts).length;
  const rows = (
    rank === 0 ? [[texts]] : rank === 1 ? [texts] : rank === 2 ? texts : (texts as string[][][]).flat()
  ) as string[][];
  return rows.map((row) => [name, ...row]);
}

/** The Butcher array as it is printed, and a labelled row for everything else. All rows are equally long. */
export const toCsv: Exporter = (method) => {
  const { type, predictor, stepValue, preconditioner } = method.iteration ?? ({} as never);
  const settings = (fields: object): string[][] =>
    Object.entries(fields).flatMap(([key, value]) => (value === undefined ? [] : [[key, settingCell(value)]]));
  const { c, A } = method.exact;
  const fields = correctorFields(method);
  const array =
    method.kind === 'block'
      ? fields.flatMap(labelledRows)
      : [...A.map((row, i) => [c[i], ...row]), ...fields.slice(2).flatMap(labelledRows)];
  const rows = [
    ...settings({
      name: method.name,
      kind: method.kind,
      equationOrder: method.kind === 'block' ? undefined : method.equationOrder,
    }),
    ...array,
    ...iterationFields(method).flatMap(labelledRows),
    ...settings({ type, predictor, stepValue, preconditioner }),
    ...settings({ uncertainty: method.uncertainty, provenance: method.provenance }),
  ];
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return linesToText(rows.map((row) => Array.from({ length: width }, (_, j) => quoted(row[j] ?? '')).join(',')));
};
