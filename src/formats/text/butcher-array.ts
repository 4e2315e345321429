import { InputError } from '../../base/errors.js';
import { count } from '../../base/wording.js';
import { isMatrixShape, isTriangle } from '../coefficients.js';
import { LIMITS } from '../limits.js';
import { isNear, total } from '../plausibility.js';
import type { Source } from '../source.js';
import { inColumns, withZeroWeights } from './blanks.js';
import { type TextRow, valuesOf } from './rows.js';
import { withoutTouching } from './touching.js';

interface ButcherFields {
  c?: string[];
  A: string[][];
  b?: string[];
  d?: string[];
  bhat?: string[];
  dhat?: string[];
  order?: string;
  embeddedOrder?: string;
}

interface ArrayLayout {
  stages: TextRow[];
  /** Without the corner cell. */
  weights: TextRow[];
  hasNodes?: boolean;
}

const withoutFirst = (row: TextRow): TextRow => ({ ...row, cells: row.cells.slice(1), width: row.width - 1 });

/** With `orNystrom`, the sum may also be c²/2. */
function startsWithItsSum(row: TextRow, orNystrom = false): boolean {
  const [first, ...rest] = valuesOf(row);
  return isNear(first, total(rest)) || (orNystrom && isNear((first * first) / 2, total(rest)));
}

const hasOrder = (row: TextRow): boolean => /^\d\d?$/.test(row.cells[0]) && isNear(total(valuesOf(row).slice(1)), 1);

/** How many rows at the end leave the column of c blank, by an empty cell or by their indentation. */
function blankCorners(rows: TextRow[]): number {
  const empty = rows.length - 1 - rows.findLastIndex(({ cells }) => cells[0] !== '');
  if (empty > 0 || rows.some(({ barred }) => barred)) return empty;
  const column = rows.slice(0, Math.max(1, rows.length - 2));
  const edge = Math.max(...column.map(({ text }) => /^\s*[^\s,;&]*/.exec(text)?.[0].length ?? 0));
  const isIndented = ({ text, cells }: TextRow): boolean => text.search(/\S/) > edge && cells.length < rows.length;
  return rows.length - 1 - rows.findLastIndex((row) => !isIndented(row));
}

/** How many rows stand below the only rule. */
function rowsBelowRule(rows: TextRow[]): number {
  const rules = rows.flatMap(({ afterRule }, i) => (afterRule && i > 0 ? [i] : []));
  return rules.length === 1 ? rows.length - rules[0] : 0;
}

function findWeights(rows: TextRow[], label: string): ArrayLayout {
  const cut = (weights: number, hasNodes?: boolean): ArrayLayout => {
    const stages = rows.slice(0, -weights);
    const hasCorner = (row: TextRow): boolean =>
      row.barred ||
      row.cells[0] === '' ||
      (hasOrder(row) && row.cells[0] !== '0') ||
      (hasNodes === true && row.cells.length === stages.length + 1);
    return { stages, weights: rows.slice(-weights).map((row) => (hasCorner(row) ? withoutFirst(row) : row)), hasNodes };
  };
  const corners = blankCorners(rows);
  if (corners > 0 && corners < rows.length) return cut(corners, true);
  const last = rows[rows.length - 1];
  const ruled = rowsBelowRule(rows);
  if (ruled > 0) return cut(ruled, last.cells.length === rows.length - ruled + 1 || undefined);
  const extra = rows.length - last.cells.length;
  const [corner, ...weights] = valuesOf(last);
  const hasFilledCorner =
    extra === 0 &&
    rows.length > 1 &&
    isNear(total(weights), 1) &&
    (corner === 0 || (Number.isInteger(corner) && !startsWithItsSum(last)));
  // SUNDIALS writes the orders of a pair in the corners.
  const hasOrders = extra === 1 && rows.length > 2 && rows.slice(-2).every((row) => hasOrder(row));
  if (hasOrders && rows.slice(0, -2).every((row) => startsWithItsSum(row))) return cut(2, true);
  if (hasFilledCorner && rows.slice(0, -1).every((row) => startsWithItsSum(row))) return cut(1, true);
  if ((extra === 1 || extra === 2) && !last.barred && !hasOrders) return cut(extra);
  throw new InputError(
    `${label}: the weights cannot be found among ${count(rows.length, 'row')}, the last of ${count(last.cells.length, 'entry', 'entries')}. ` +
      'Write each stage as "c | row of A", and then the weights as "| b".',
  );
}

function hasNodeColumn(stages: TextRow[], label: string): boolean {
  const lengths = stages.map(({ cells }) => cells.length);
  if (
    stages.some(({ barred, text, width }) => barred || (text.includes('&') && width > stages.length)) ||
    lengths.some((n) => n > stages.length)
  )
    return true;
  if (lengths.every((n, i) => n === i + 2 || (i === 0 && n === 1)) && stages.length > 1) return true;
  if (!lengths.every((n, i) => n === i + 1) || valuesOf(stages[0])[0] !== 0) return false;
  if (stages.length > 2 && stages.every((row) => startsWithItsSum(row))) return true;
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
    if (hasPlaces && hasNodes && startsWithItsSum(stages[i], true)) return rows.map((_, j) => cells[j] || '0');
    const found = count(cells.filter(Boolean).length, 'entry', 'entries');
    throw new InputError(
      `${where}: this row of A has ${found}, but there ${size === 1 ? 'is' : 'are'} ${count(size, 'stage')}` +
        `${hasPlaces && hasNodes ? ', and the row does not sum to c' : ''}. ` +
        'Write the zeros too, or leave out just those of the upper triangle.',
    );
  });
}

function filledWeights(row: TextRow, size: number): string[] {
  const { cells, where } = withZeroWeights(row, size);
  if (cells.length === size && !cells.includes('')) return cells;
  const found = count(cells.filter(Boolean).length, 'weight');
  throw new InputError(`${where}: ${found} for ${count(size, 'stage')}. Give one for each stage, zeros included.`);
}

/** The rows of an RKN method are told apart by their sums: 1/2 for y and 1 for y'. */
function weightsOf(rows: TextRow[], size: number, isNystrom: boolean): Partial<ButcherFields> {
  const sums = rows.map((row) => total(valuesOf(row)));
  const having = (sum: number): TextRow[] => rows.filter((_, i) => isNear(sums[i], sum));
  const [forY, forSlope] = [having(0.5), having(1)];
  const hasNystromSums = forY[0] === rows[0] && forSlope.length > 0 && forY.length + forSlope.length === rows.length;
  if (rows.length > 2 && !(hasNystromSums && forY.length === 2 && forSlope.length <= 2)) {
    throw new InputError(`${rows[0].where}: c is missing, or there are more rows of weights than a pair has.`);
  }
  const filled = (row?: TextRow): string[] | undefined => row && filledWeights(row, size);
  if (hasNystromSums)
    return { b: filled(forY[0]), d: filled(forSlope[0]), bhat: filled(forY[1]), dhat: filled(forSlope[1]) };
  const [b, second] = rows.map(filled);
  if (isNystrom) return { b, d: second };
  if (!second || (sums[0] > 0.75 && forY.length === 0)) return { b, bhat: second };
  throw new InputError(
    `${rows[1].where}: two rows of weights may be an RKN method or an embedded pair. Start them with b and d, or b and bhat.`,
  );
}

/** Whole numbers in the corners are the orders, unless they are 1, the end of the step. */
function cornerOrders(rows: TextRow[], weights: TextRow[]): Partial<ButcherFields> {
  const corners = rows
    .slice(-weights.length)
    .filter((row, i) => row.cells.length > weights[i].cells.length && hasOrder(row));
  const [order, embeddedOrder] = corners.map(({ cells }) => cells[0]);
  return corners.length === weights.length &&
    corners.every(({ cells }) => Number(cells[0]) > 0) &&
    corners.some(({ cells }) => Number(cells[0]) > 1)
    ? { order, embeddedOrder }
    : {};
}

function apart(rows: TextRow[], suits: (lengths: number[]) => boolean, { warn }: Source): TextRow[] {
  const fits = (cells: string[][]): boolean => suits(cells.map(({ length }) => length));
  const parted = withoutTouching(
    rows.map(({ cells }) => cells),
    fits,
    (i) => rows[i].where,
    warn,
  );
  return rows.map((row, i) => ({ ...row, cells: parted[i] }));
}

/** A table that leaves its zeros blank may have nothing in its first row, or in the place of c₁. */
function withFirstStage(stages: TextRow[], size: number, { warn }: Source): TextRow[] {
  const [first, ...rest] = stages;
  if (first.cells[0] === '' && rest.length > 0 && startsWithItsSum(first)) {
    return [{ ...first, cells: first.cells.with(0, '0') }, ...rest];
  }
  if (!first.blankBefore || size !== stages.length + 1) return stages;
  if (!/[|&]/.test(first.blankBefore)) warn(`${first.where}: the empty row above is taken as a first stage of zeros.`);
  return [{ ...first, cells: ['0'], width: size + 1 }, ...stages];
}

/** The rows of a Butcher array. `known` says what the labelled lines of the file have given already. */
export function readButcherArray(
  given: TextRow[],
  known: { weights: boolean; nodes: boolean; isNystrom: boolean },
  source: Source,
): ButcherFields {
  const { label } = source;
  if (given.length > LIMITS.stages + 4)
    throw new InputError(`${label} has more than ${LIMITS.stages} stages, the limit.`);
  const below = known.weights ? 0 : blankCorners(given) || rowsBelowRule(given);
  const rows = below > 0 || known.weights ? inColumns(given, given.length - below) : given;
  const layout: ArrayLayout = known.weights ? { stages: rows, weights: [] } : findWeights(rows, label);
  const hasNodes = layout.hasNodes ?? (!known.nodes && hasNodeColumn(layout.stages, label));
  const widest = layout.weights.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const whole = hasNodes ? withFirstStage(layout.stages, widest, source) : layout.stages;
  const size = whole.length;
  const stages = apart(whole, (lengths) => isMatrixShape(lengths.map((n) => n - Number(hasNodes))), source);
  const weights = apart(layout.weights, (lengths) => lengths.every((n) => n === size), source);
  const blank = hasNodes && stages.find(({ cells }) => cells[0] === '');
  if (blank) throw new InputError(`${blank.where}: c is missing at the start of this row.`);
  return {
    ...(hasNodes && { c: stages.map(({ cells }) => cells[0]) }),
    A: matrixOf(stages, hasNodes),
    ...(weights.length > 0 && { ...weightsOf(weights, size, known.isNystrom), ...cornerOrders(rows, layout.weights) }),
  };
}
