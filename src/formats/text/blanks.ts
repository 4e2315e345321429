import { InputError } from '../../base/errors.js';
import { isTriangle } from '../coefficients.js';
import { isNear, total } from '../plausibility.js';
import { type TextRow, valuesOf } from './rows.js';

type Span = [start: number, end: number];

/** Blanks among weights count as zeros only where the sum confirms the row. */
export function withZeroWeights(row: TextRow, size: number): TextRow {
  const { cells, width } = row;
  const isConfirmed =
    cells.length <= size && width >= size && [1, 0.5, 0].some((sum) => isNear(total(valuesOf(row)), sum));
  return isConfirmed ? { ...row, cells: Array.from({ length: size }, (_, j) => cells[j] || '0') } : row;
}

/** Where each entry after the bar stands, counted from the bar. */
function spansOf({ text, cells }: TextRow): Span[] | undefined {
  const bar = text.indexOf('|');
  let at = bar + 1;
  const spans = cells.slice(cells[0] === '' || bar >= 0 ? 1 : 0).map((cell): Span => {
    const start = text.indexOf(cell, at);
    at = start + cell.length;
    return start < 0 ? [Number.NaN, 0] : [start - bar, at - bar];
  });
  return spans.some(([start]) => Number.isNaN(start)) ? undefined : spans;
}

/** The stretches that overlapping entries cover together. */
function columnsOf(spans: Span[]): Span[] {
  const columns: Span[] = [];
  for (const [start, end] of spans.toSorted((p, q) => p[0] - q[0])) {
    const last = columns.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else columns.push([start, end]);
  }
  return columns;
}

/**
 * Rows whose entries stand in columns, with an empty cell for each place left blank. The rows come back as they
 * are unless the spaces show `count` columns, with at most one entry of a row in each.
 */
export function inColumns(rows: TextRow[], count: number): TextRow[] {
  const isBarred = rows.every(({ barred, text }) => barred && text.split('|').length === 2);
  if (rows.some(({ text }) => /[\t;&]|,(?!\d)/.test(text) || text.includes('|') !== isBarred)) return rows;
  const spans = rows.map(spansOf);
  if (!spans.every((row) => row !== undefined)) return rows;
  // An entry that is too wide for its column pushes the rest of its row along, so the starts are tried too.
  const layouts = [spans.flat(), spans.flat().map(([start]): Span => [start, start + 2])].map(columnsOf);
  const columns = layouts.find(({ length }) => length === count + Number(!isBarred)) ?? [];
  const places = spans.map((row) => row.map(([start]) => columns.findLastIndex(([left]) => left <= start)));
  if (columns.length === 0 || places.some((row) => new Set(row).size < row.length)) return rows;
  // A web page squeezes runs of spaces, which puts every entry in the first columns.
  const hasGap = rows.some(({ text }, i) => places[i].some((place, j) => place !== j) && /\S {2}|^ {2}/.test(text));
  const barsAlign = isBarred && new Set(rows.map(({ text }) => text.indexOf('|'))).size === 1;
  const isPacked = places.every((row) => row.every((place, j) => place === j));
  if (!(isPacked ? barsAlign : hasGap)) return rows;
  const lengths = places.slice(0, count).map((row) => row.length - Number(!isBarred));
  if (isTriangle(lengths) && places.slice(0, count).some((row) => row.some((place, j) => place !== j))) {
    const edges = spans.flat().flatMap(([start, end]) => [start, -end]);
    const isShared = (edge: number): boolean => edges.indexOf(edge) < edges.lastIndexOf(edge);
    if (
      !spans
        .slice(0, count)
        .flat()
        .every(([start, end]) => isShared(start) || isShared(-end))
    )
      return rows;
    throw new InputError(
      `${rows[0].where}: the rows make a triangle, but their spaces show other columns. Write the zeros too.`,
    );
  }
  return rows.map((row, i) => {
    const entries = row.cells.slice(row.cells.length - places[i].length);
    const cells = columns.map((_, j) => entries[places[i].indexOf(j)] ?? '');
    const all = isBarred ? [row.cells[0], ...cells] : cells;
    return { ...row, cells: all.slice(0, all.findLastIndex(Boolean) + 1), width: count + 1 };
  });
}
