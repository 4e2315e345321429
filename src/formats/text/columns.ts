import { folded } from '../fields.js';
import { isEntry, type TextRow } from './rows.js';

/** c, b, d, or a numbered column of A such as `a2` or `a_{i2}`. */
const columnName = (cell: string): string => folded(cell).replace(/[{},]|(?<=^[abcd]\{?)[ij]/g, '');
const isColumnOfA = (name: string): boolean => /^a\d+$/.test(name);

function isHeading({ cells }: TextRow): boolean {
  const names = cells.map(columnName);
  return names.some(isColumnOfA) && names.every((name) => /^[bcd]?$/.test(name) || isColumnOfA(name));
}

/** Under a heading such as `a1,a2,b,c`, the columns are put in their usual order, and b and d become labelled rows. */
export function inUsualOrder(rows: TextRow[]): TextRow[] {
  const at = rows.findIndex(isHeading);
  if (at < 0) return rows;
  const names = rows[at].cells.map(columnName);
  const numbered = names.filter(isColumnOfA).sort((p, q) => Number(p.slice(1)) - Number(q.slice(1)));
  const usual = [...(names.includes('c') ? ['c'] : names[0] === '' ? [''] : []), ...numbered];
  if (usual.join() === names.join() || new Set(names).size < names.length) return rows;
  const below = rows.slice(at + 1);
  const end = below.findIndex(({ cells }) => cells.length < 2 && !isEntry(cells[0]));
  const table = end < 0 ? below : below.slice(0, end);
  const cellOf = (row: TextRow, name: string): string => row.cells[names.indexOf(name)] ?? '';
  const reordered = table.map((row) => {
    const cells = usual.map((name) => cellOf(row, name));
    return { ...row, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1), width: usual.length, barred: false };
  });
  const weights = ['b', 'd']
    .filter((name) => names.includes(name))
    .map((name) => ({ ...rows[at], cells: [name, ...table.map((row) => cellOf(row, name))] }));
  return [
    ...rows.slice(0, at),
    ...reordered.filter(({ cells }) => cells.length > 0),
    ...weights,
    ...below.slice(table.length),
  ];
}
