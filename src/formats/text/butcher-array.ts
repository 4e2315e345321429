import { InputError } from '../../base/errors.js';
import { count } from '../../base/wording.js';
import { isTriangle } from '../coefficients.js';
import { LIMITS } from '../limits.js';
import { total } from '../plausibility.js';
import type { Source } from '../source.js';
import { type TextRow, valuesOf } from './rows.js';

interface ButcherFields {
  c?: string[];
  A: string[][];
  b?: string[];
  d?: string[];
  bhat?: string[];
}

interface ArrayLayout {
  stages: TextRow[];
  /** Without the corner cell. */
  weights: TextRow[];
  hasNodes?: boolean;
}

/** Sums only tell layouts apart here, so this leaves room for coefficients of three digits. */
const isNear = (x: number, y: number): boolean => Math.abs(x - y) < 5e-3;
const withoutFirst = (row: TextRow): TextRow => ({ ...row, cells: row.cells.slice(1), width: row.width - 1 });

function startsWithItsSum(row: TextRow): boolean {
  const [first, ...rest] = valuesOf(row);
  return isNear(first, total(rest));
}

/** How many rows at the end leave the column of c blank, by an empty cell or by their indentation. */
function blankCorners(rows: TextRow[]): number {
  const empty = rows.length - 1 - rows.findLastIndex(({ cells }) => cells[0] !== '');
  if (empty > 0 || rows.some(({ barred }) => barred)) return empty;
  const column = rows.slice(0, Math.max(1, rows.length - 2));
  const edge = Math.max(...column.map(({ text }) => /^\s*[^\s,;&]*/.exec(text)?.[0].length ?? 0));
  const isIndented = ({ text, cells }: TextRow): boolean => text.search(/\S/) > edge && cells.length < rows.length;
  return rows.length - 1 - rows.findLastIndex((row) => !isIndented(row));
}

function findWeights(rows: TextRow[], label: string): ArrayLayout {
  const cut = (weights: number, hasNodes?: boolean): ArrayLayout => {
    const stages = rows.slice(0, -weights);
    const hasCorner = (row: TextRow): boolean =>
      row.barred || row.cells[0] === '' || (hasNodes === true && row.cells.length === stages.length + 1);
    return { stages, weights: rows.slice(-weights).map((row) => (hasCorner(row) ? withoutFirst(row) : row)), hasNodes };
  };
  const corners = blankCorners(rows);
  if (corners > 0 && corners < rows.length) return cut(corners, true);
  const last = rows[rows.length - 1];
  const rule = rows.findLastIndex(({ afterRule }) => afterRule);
  const ruled = rule > 0 && rows.filter(({ afterRule }, i) => afterRule && i > 0).length === 1 ? rows.length - rule : 0;
  if (ruled > 0) return cut(ruled, last.cells.length === rule + 1 || undefined);
  const extra = rows.length - last.cells.length;
  const [corner, ...weights] = valuesOf(last);
  const hasFilledCorner =
    extra === 0 && rows.length > 1 && isNear(total(weights), 1) && (corner === 0 || !startsWithItsSum(last));
  if (hasFilledCorner && rows.slice(0, -1).every(startsWithItsSum)) return cut(1, true);
  const twoCorners = extra === 1 && rows.length > 2 && rows.slice(-2).every((row) => valuesOf(row)[0] === 0);
  if ((extra === 1 || extra === 2) && !last.barred && !twoCorners) return cut(extra);
  throw new InputError(
    `${label}: the weights cannot be found among ${count(rows.length, 'row')}, the last of ${count(last.cells.length, 'entry', 'entries')}. ` +
      'Write each stage as "c | row of A", and then the weights as "| b".',
  );
}

function hasNodeColumn(stages: TextRow[], label: string): boolean {
  const lengths = stages.map(({ cells }) => cells.length);
  if (stages.some(({ barred }) => barred) || lengths.some((n) => n > stages.length)) return true;
  if (lengths.every((n, i) => n === i + 2 || (i === 0 && n === 1)) && stages.length > 1) return true;
  if (!lengths.every((n, i) => n === i + 1) || valuesOf(stages[0])[0] !== 0) return false;
  if (stages.length > 2 && stages.every(startsWithItsSum)) return true;
  throw new InputError(
    `${label}: the first column may be c, or the first column of A. Put a bar (|) after c, or write A with its zeros.`,
  );
}

/** Blanks are zeros in a lower triangle. Elsewhere they count as zeros only where c confirms the row. */
function matrixOf(stages: TextRow[], hasNodes: boolean): string[][] {
  const rows = hasNodes ? stages.map(withoutFirst) : stages;
  const size = rows.length;
  // Explicit methods are often printed with a lone 0 as their first row.
  const isRegular = isTriangle(rows.map(({ cells }, i) => (i === 0 && cells.join() === '0' ? 0 : cells.length)));
  return rows.map(({ cells, width, where }, i) => {
    if (!cells.includes('') && (isRegular || cells.length === size)) return rows.map((_, j) => cells[j] ?? '0');
    const hasPlaces = cells.length <= size && (isRegular || width >= size);
    if (hasPlaces && hasNodes && startsWithItsSum(stages[i])) return rows.map((_, j) => cells[j] || '0');
    const found = count(cells.filter(Boolean).length, 'entry', 'entries');
    throw new InputError(
      `${where}: this row of A has ${found}, but there ${size === 1 ? 'is' : 'are'} ${count(size, 'stage')}. ` +
        'Write the zeros too, or leave out just those of the upper triangle.',
    );
  });
}

function weightsOf(rows: TextRow[], size: number, isNystrom: boolean): Partial<ButcherFields> {
  if (rows.length > 2)
    throw new InputError(`${rows[0].where}: c is missing, or there are more than two rows of weights.`);
  const [b, d] = rows.map(({ cells, where }) => {
    if (cells.length === size && !cells.includes('')) return cells;
    const found = count(cells.filter(Boolean).length, 'weight');
    throw new InputError(`${where}: ${found} for ${count(size, 'stage')}. Give one for each stage, zeros included.`);
  });
  if (!d) return { b };
  const [first, second] = rows.map((row) => total(valuesOf(row)));
  if (isNystrom || (isNear(first, 0.5) && isNear(second, 1))) return { b, d };
  if (isNear(first, 1) && (isNear(second, 1) || isNear(second, 0))) {
    return { b, bhat: d };
  }
  throw new InputError(
    `${rows[1].where}: two rows of weights may be an RKN method or an embedded pair. Start them with b and d, or b and bhat.`,
  );
}

/** The rows of a Butcher array. `known` says what the labelled lines of the file have given already. */
export function readButcherArray(
  rows: TextRow[],
  known: { weights: boolean; nodes: boolean; isNystrom: boolean },
  source: Source,
): ButcherFields {
  const { label } = source;
  if (rows.length > LIMITS.stages + 2)
    throw new InputError(`${label} has more than ${LIMITS.stages} stages, the limit.`);
  const layout: ArrayLayout = known.weights ? { stages: rows, weights: [] } : findWeights(rows, label);
  const { stages, weights } = layout;
  const hasNodes = layout.hasNodes ?? (!known.nodes && hasNodeColumn(stages, label));
  const blank = hasNodes && stages.find(({ cells }) => cells[0] === '');
  if (blank) throw new InputError(`${blank.where}: c is missing at the start of this row.`);
  return {
    ...(hasNodes && { c: stages.map(({ cells }) => cells[0]) }),
    A: matrixOf(stages, hasNodes),
    ...(weights.length > 0 && weightsOf(weights, stages.length, known.isNystrom)),
  };
}
