import type { Tableau } from '../methods/tableau.js';
import type { Cell, Report, Table } from '../report/report.js';
import type { SolveOptions } from '../solver/options.js';
import type { Problem } from '../solver/problem/problem.js';
import { type Solution, SolveError } from '../solver/solution.js';
import { solve } from '../solver/solve.js';
import { tallyOf } from './agreement.js';
import type { Reproduction, ReproductionContext } from './reproduction.js';

/** A recomputed figure. Null stands for an integration that broke down. */
export type Figure = number | number[] | null;

/** One kind of figure in a table, and when it counts as agreeing with the printed text. */
export interface Measure {
  name: string;
  /** The rule, in words. */
  criterion: string;
  show(figure: Figure): string;
  agrees(figure: Figure, printed: string): boolean;
}

export interface Row<Column> {
  label: string;
  /** The cells as printed, apart by spaces. `/` parts the measures of a cell, and `-` is a blank. */
  printed: string;
  /** One figure for each measure. */
  run(column: Column): Figure[];
  /** A variant that is shown for comparison. Its cells are counted in another row. */
  isAside?: boolean;
}

/** Where a differing figure stands. */
export interface Place<Column> {
  row: string;
  column: Column;
  measure: string;
}

/** A table of a paper that integrations give. */
export interface Experiment<Column> {
  id: string;
  title: string;
  introduction: string[];
  rowHeading: string;
  columns: Column[];
  heading(column: Column): string;
  measures: Measure[];
  rows(): Row<Column>[];
  /** What is known of why a figure differs. */
  cause?(place: Place<Column>): string | undefined;
  /** Printed figures that cannot be rerun. */
  notRerun?: { count: number; reason: string };
  notes?: string[];
}

/** Runs to the end however large the values grow. Null where the integration breaks down. */
export function attempt(method: Tableau, problem: Problem, options: SolveOptions): Solution | null {
  try {
    return solve(method, problem, { threads: 1, limit: Infinity, ...options });
  } catch (error) {
    if (error instanceof SolveError) return null;
    throw error;
  }
}

export const digitsOf = (method: Tableau, problem: Problem, options: SolveOptions): number | null =>
  attempt(method, problem, options)?.digits ?? null;

/** Correct digits. The papers print `*` where there are none. */
export const correctDigits = (tolerance: number): Measure => ({
  name: 'digits',
  criterion: `within ${tolerance}, and none correct where * is printed`,
  show: (figure) => (figure === null ? 'diverges' : Number(figure).toFixed(2)),
  agrees: (figure, printed) =>
    printed === '*'
      ? figure === null || Number(figure) < 0
      : figure !== null && Math.abs(Number(figure) - Number(printed)) <= tolerance,
});

interface ComparedCell<Column> extends Place<Column> {
  figure: Figure;
  shown: string;
  printed: string;
  agrees: boolean;
  isAside: boolean;
}

function compareRow<Column>({ columns, measures }: Experiment<Column>, row: Row<Column>): ComparedCell<Column>[] {
  return row.printed.split(/ +/).flatMap((cell, j) => {
    if (cell === '-') return [];
    const figures = row.run(columns[j]);
    return cell.split('/').map((printed, i) => ({
      row: row.label,
      column: columns[j],
      measure: measures[i].name,
      figure: figures[i],
      shown: measures[i].show(figures[i]),
      printed,
      agrees: measures[i].agrees(figures[i], printed),
      isAside: row.isAside === true,
    }));
  });
}

/** The paper's grid for one measure. The JSON form also holds each row's figures as numbers. */
function grid<Column>(experiment: Experiment<Column>, measure: Measure, all: ComparedCell<Column>[]): Table {
  const { columns, heading, rowHeading } = experiment;
  const own = all.filter((entry) => entry.measure === measure.name);
  const rows = [...new Set(own.map(({ row }) => row))].map((label) => {
    const cells = columns.map((column) => own.find((entry) => entry.row === label && entry.column === column));
    const each = (read: (entry: ComparedCell<Column>) => Cell): Cell[] =>
      cells.map((cell) => (cell ? read(cell) : null));
    const texts = each(({ shown, printed, agrees }) => `${shown} (${printed})${agrees ? '' : ' ≠'}`);
    return {
      label,
      ...Object.fromEntries(texts.map((text, j) => [`cell${j + 1}`, text])),
      computed: each(({ figure }) => (typeof figure === 'number' ? Number(figure.toPrecision(4)) : figure)),
      printed: each(({ printed }) => printed),
      agrees: each(({ agrees }) => agrees),
    };
  });
  return {
    caption: measure.name[0].toUpperCase() + measure.name.slice(1),
    columns: [
      { key: 'label', heading: rowHeading },
      ...columns.map((column, j) => ({ key: `cell${j + 1}`, heading: heading(column) })),
    ],
    rows,
  };
}

function differences<Column>(experiment: Experiment<Column>, differing: ComparedCell<Column>[]): Table {
  const headings = {
    row: experiment.rowHeading,
    column: 'Column',
    measure: 'Figure',
    shown: 'Computed',
    printed: 'Printed',
    cause: 'Cause',
  };
  return {
    caption: 'Figures that differ',
    columns: Object.entries(headings).map(([key, heading]) => ({ key, heading })),
    rows: differing.map((entry) => {
      const { row, measure, shown, printed } = entry;
      const cause = experiment.cause?.(entry) ?? 'Not known.';
      return { row, column: experiment.heading(entry.column), measure, shown, printed, cause };
    }),
  };
}

export async function runExperiment<Column>(
  experiment: Experiment<Column>,
  progress: ReproductionContext['progress'],
): Promise<Report> {
  const { id, title, measures, notRerun } = experiment;
  const rows = experiment.rows();
  const all: ComparedCell<Column>[] = [];
  for (const [i, row] of rows.entries()) {
    all.push(...compareRow(experiment, row));
    await progress(id, i + 1, rows.length);
  }
  const counted = all.filter(({ isAside }) => !isAside);
  const differing = counted.filter(({ agrees }) => !agrees);
  const tally = { ...tallyOf(counted.map(({ agrees }) => agrees)), notRerun: notRerun?.count ?? 0 };
  const scores = measures.map(({ name }) => {
    const own = counted.filter(({ measure }) => measure === name);
    return `${name}: ${own.filter(({ agrees }) => agrees).length} of ${own.length} agree`;
  });
  const summary = `${[...scores, ...(notRerun ? [`${notRerun.count} not rerun`] : [])].join('; ')}.`;
  const criteria = measures.map(({ name, criterion }) => `${name} ${criterion}`).join('; ');
  return {
    id,
    title,
    summary: summary[0].toUpperCase() + summary.slice(1),
    introduction: [
      ...experiment.introduction,
      `Each cell is the computed figure, with the printed one in brackets; ≠ marks a difference. Agreement means: ${criteria}.`,
    ],
    tables: [
      ...measures.map((measure) => grid(experiment, measure, all)),
      ...(differing.length > 0 ? [differences(experiment, differing)] : []),
    ],
    notes: [...(notRerun ? [`Not rerun: ${notRerun.reason}`] : []), ...(experiment.notes ?? [])],
    tally,
  };
}

export function reproductionOf<Column>(experiment: Experiment<Column>): Reproduction {
  const { id, title } = experiment;
  return {
    id,
    paper: id.split('-')[0] as Reproduction['paper'],
    title,
    run: async ({ progress }) => ({ report: await runExperiment(experiment, progress) }),
  };
}
