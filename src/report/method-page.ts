import { MAX_ITERATION_SIZE } from '../analysis/analyze.js';
import { MAX_CERTIFIED_ITERATIONS } from '../analysis/certify/certify.js';
import { InputError } from '../base/errors.js';
import { type EquationOrder, equationOrderOf, isIterated, type Tableau } from '../methods/tableau.js';
import type { Problem } from '../solver/problem/problem.js';
import { testProblem } from '../solver/problems/registry.js';
import { coefficientCard } from './pages/coefficients.js';
import { certificateCard, figureTable, orReason } from './pages/findings.js';
import { figure, grid, page } from './pages/html.js';
import type { Chart, Remark } from './plots/chart.js';
import { axisName, convergenceChart, type Shown } from './plots/convergence.js';
import { eigenvaluePathChart } from './plots/eigenvalue-paths.js';
import { iterationCountChart } from './plots/iteration-counts.js';
import { stabilityCharts } from './plots/stability.js';
import { stabilityAxisChart } from './plots/stability-axis.js';
import { stepFactors } from './plots/step-factors.js';
import { workPrecisionChart } from './plots/work-precision.js';

const MAX_PAGE_METHODS = 8;

export interface PageOptions {
  /** The count of iterations for the stability plots, the certificate and the runs. */
  iterations?: number;
  /** For work against precision. Default: two test problems for each kind of equation. */
  problems?: Problem[];
}

type PageItem = Chart | Remark;

const USUAL_PROBLEMS: Record<EquationOrder, string[]> = {
  1: ['kaps', 'rotation'],
  2: ['prothero-robinson', 'fehlberg'],
};

/** A plot that a method does not allow gives way to the reason, and the rest of the page is still made. */
function attempt(id: string, title: string, draw: (id: string) => PageItem | PageItem[]): PageItem[] {
  return orReason(
    () => [draw(id)].flat(),
    (reason) => [{ id, title, caption: `Not drawn: ${reason}` }],
  );
}

const byEquation = (shown: Shown[]): [EquationOrder, Shown[]][] =>
  ([1, 2] as const)
    .map((order): [EquationOrder, Shown[]] => [order, shown.filter(({ method }) => equationOrderOf(method) === order)])
    .filter(([, group]) => group.length > 0);

function axisFigures(order: EquationOrder, group: Shown[]): PageItem[] {
  const iterated = group.flatMap(({ method, colour }) => (isIterated(method) ? [{ method, colour }] : []));
  // An RKN method has this plot under "Stability".
  const plain = group.filter(({ method }) => !isIterated(method) && method.kind !== 'rkn');
  const title = `Along ${axisName(group[0].method)}`;
  const amplification = (id: string): Chart => {
    const curves = plain.map(({ method, colour }) => ({ colour, label: method.name, factors: stepFactors(method) }));
    return stabilityAxisChart(id, plain[0].method, curves);
  };
  return [
    ...(iterated.length > 0 ? attempt(`rho-${order}`, title, (id) => convergenceChart(id, iterated)) : []),
    ...(plain.length > 0 ? attempt('amplification', title, amplification) : []),
  ];
}

function workFigures(shown: Shown[], { iterations, problems }: PageOptions): PageItem[] {
  const cases = problems
    ? problems.map((problem) => ({ problem, group: shown }))
    : byEquation(shown).flatMap(([order, group]) =>
        USUAL_PROBLEMS[order].map((name) => ({ problem: testProblem(name), group })),
      );
  return cases.map(({ problem, group }, i) =>
    workPrecisionChart(`work-precision-${i + 1}`, group, problem, iterations),
  );
}

/** Methods that share a name are told apart by a number. */
function distinctlyNamed(methods: Tableau[]): Tableau[] {
  const isShared = ({ name }: Tableau): boolean => methods.filter((other) => other.name === name).length > 1;
  return methods.map((method, i) => (isShared(method) ? { ...method, name: `${method.name} (${i + 1})` } : method));
}

/** One self-contained HTML page on a method, or on several side by side. The same methods give the same text. */
export function methodPage(given: Tableau[], options: PageOptions = {}): string {
  const { iterations } = options;
  if (!(given.length >= 1 && given.length <= MAX_PAGE_METHODS)) {
    throw new InputError(`A page shows from 1 to ${MAX_PAGE_METHODS} methods, not ${given.length}.`);
  }
  if (iterations !== undefined && !given.some(isIterated)) {
    throw new InputError('A count of iterations is given, but none of the methods has an iteration matrix.');
  }
  const large = given.find((method) => isIterated(method) && method.iteration.T.length > MAX_ITERATION_SIZE);
  if (large)
    throw new InputError(`${large.name}: an iteration is shown for up to ${MAX_ITERATION_SIZE} implicit stages.`);
  if (
    iterations !== undefined &&
    !(Number.isInteger(iterations) && iterations >= 1 && iterations <= MAX_CERTIFIED_ITERATIONS)
  ) {
    throw new InputError(
      `The count of iterations must be a whole number from 1 to ${MAX_CERTIFIED_ITERATIONS}, not ${iterations}.`,
    );
  }
  const methods = distinctlyNamed(given);
  const shown = methods.map((method, colour) => ({ method, colour }));
  const each = (name: string, draw: (id: string, method: Tableau) => PageItem | PageItem[]): PageItem[] =>
    methods.flatMap((method, i) => attempt(`${name}-${i + 1}`, method.name, (id) => draw(id, method)));
  const plots = (id: string, heading: string, figures: PageItem[]) => ({
    id,
    heading,
    body: grid(figures.map((one) => figure(one))),
  });
  return page(methods.map(({ name }) => name).join(' · '), '', [
    { id: 'tableau', heading: 'Tableau', body: grid(methods.map(coefficientCard)) },
    { id: 'figures', heading: 'Figures', body: figureTable(methods) },
    {
      id: 'certificate',
      heading: 'Certificate',
      body: grid(methods.map((method) => certificateCard(method, iterations))),
    },
    plots(
      'axis',
      'ρ(z) along the axis',
      byEquation(shown).flatMap(([order, group]) => axisFigures(order, group)),
    ),
    plots('paths', 'Eigenvalue paths', each('eigenvalues', eigenvaluePathChart)),
    plots(
      'stability',
      'Stability',
      each('stability', (id, method) => stabilityCharts(id, method, iterations)),
    ),
    plots(
      'counts',
      'Iterations for stability',
      each('iterations', (id, method) => (isIterated(method) ? iterationCountChart(id, method) : [])),
    ),
    plots('work', 'Work against precision', workFigures(shown, options)),
  ]);
}
