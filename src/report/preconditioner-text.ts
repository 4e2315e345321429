import type { IntervalFitting, PreconditionerDesign, StiffFitting } from '../analysis/preconditioning/design.js';
import type { ComplexValue } from '../numeric/complex-matrix.js';
import { formatCell, formatNumber as number } from './report.js';
import { alignColumns } from './terminal.js';

const section = (heading: string, rows: string[][]): string => `${heading}\n${alignColumns(rows).replace(/^/gm, '  ')}`;

const conjugatePair = ({ re, im }: ComplexValue): string => (im > 0 ? `${number(re)} ± ${number(im)}i` : number(re));

function stiffText(stiff: StiffFitting | null): string {
  if (!stiff) return 'Stiff problems: no T = τI converges for all z.';
  return section('Stiff problems, T = τI', [
    ['', 'τ', 'h^ν ω', 'sup ρ'],
    ['unfitted', number(stiff.tau), '0', number(stiff.factor)],
    ['fitted at ω', ...[stiff.fitted.tau, stiff.fitted.point, stiff.fitted.factor].map((x) => number(x))],
  ]);
}

function fittingText({ interval, step, tau, unfitted, chebyshev, tuned }: IntervalFitting, damping: number): string {
  const heading = `Eigenvalues in [${interval.join(', ')}], h = ${step}, τ = ${number(tau)}`;
  const table = section(heading, [
    ['', 'averaged factor', 'points ω'],
    ['unfitted', number(unfitted)],
    ['Chebyshev', number(chebyshev.factor), formatCell(chebyshev.points)],
    ['best found', number(tuned.factor), formatCell(tuned.points)],
  ]);
  const limit = chebyshev.largestStep === Infinity ? 'for every h' : `up to h = ${number(chebyshev.largestStep)}`;
  return `${table}\n  The Chebyshev points give a factor of at most ${damping} ${limit}.`;
}

export function designText({ name, eigenvalues, damping, stiff, boundaries, fitting }: PreconditionerDesign): string {
  const rows = boundaries.map(({ shape, center, unfitted, theta, sigma, boundary }) => [
    center === undefined ? shape : `${shape}, θ₀ = ${center}`,
    ...[unfitted, theta, sigma, boundary].map((x) => number(x)),
  ]);
  const pairs = eigenvalues.filter(({ im }) => im >= 0).map(conjugatePair);
  return [
    `${name}: M has the eigenvalues ${pairs.join(', ')}.`,
    stiffText(stiff),
    section(`Nonstiff problems, T = 0: the largest h^ν ρ(J) with a factor of at most ${damping}`, [
      ['spectrum', 'unfitted', 'θ', 'σ(θ)', 'fitted at −θρ'],
      ...rows,
    ]),
    ...(fitting ? [fittingText(fitting, damping)] : []),
  ].join('\n\n');
}
