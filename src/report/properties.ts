import { hasGroup, type Properties } from '../analysis/analyze.js';
import type { StabilityAngles } from '../analysis/angles.js';
import type { BlockProperties } from '../analysis/block/properties.js';
import { describeDomain, domainOf } from '../analysis/iteration/domain.js';
import type { IterationProperties } from '../analysis/iteration/properties.js';
import type { SecondOrderRates } from '../analysis/preconditioning/second-order.js';
import { equationOrderOf, isIterated, type Tableau } from '../methods/tableau.js';
import { formatNumber } from './report.js';

export type Line = [label: string, text: string];
type Lines = (Line | false | undefined | null)[];

const figure = (x: number): string => formatNumber(x, { digits: 6 });
const figures = (values: number[]): string => values.map((x) => formatNumber(x)).join(', ');
const yesNo = (holds: boolean | undefined): string => (holds ? 'yes' : 'no');

/** Just below 90° must not be shown as 90°, which would read as A-stable. */
const angle = (alpha: number): string => (alpha < 90 && alpha > 89.9999 ? 'above 89.9999°' : `${figure(alpha)}°`);

function pointText(at: [number, number] | null | undefined): string {
  if (!at) return ', since I − zT is singular there';
  const [re, im] = at;
  if (!Number.isFinite(re) || !Number.isFinite(im)) return ' at z = ∞';
  const parts = [re !== 0 && formatNumber(re), im !== 0 && `${formatNumber(im)}i`].filter(Boolean);
  return ` at z = ${parts.join(' + ') || 0}`;
}

function orderLines(p: Properties, prefix: string): Lines {
  const failed = p.failedCondition;
  const assumptions = Object.entries(p.simplifyingAssumptions ?? {}).map(([name, count]) => `${name}(${count})`);
  return [
    [`${prefix}order`, failed === null ? `at least ${p.order}` : String(p.order)],
    failed && [
      'first failing condition',
      `${failed.condition} (order ${failed.order}), residual ${figure(failed.residual)}`,
    ],
    ['stage order', String(p.stageOrder)],
    assumptions.length > 0 && ['simplifying assumptions', assumptions.join(', ')],
  ];
}

function stabilityLines(p: Properties, prefix: string): Lines {
  const R = p.stabilityFunction;
  const coefficients = (key: 'numerator' | 'denominator'): string => {
    const exact = R?.exact?.[key].join(', ');
    return exact && exact.length <= 100 ? exact : figures(R?.[key] ?? []);
  };
  return [
    p.aStable !== undefined && [`${prefix}A-stable`, yesNo(p.aStable)],
    p.lStable !== undefined && [`${prefix}L-stable`, yesNo(p.lStable)],
    hasGroup<StabilityAngles>(p, 'alpha') && ['α, β, γ', `${angle(p.alpha)}, ${figures([p.beta, p.gamma])}`],
    R && ['R(z), lowest power first', `(${coefficients('numerator')}) / (${coefficients('denominator')})`],
    p.rInfinity !== undefined && ['R(∞)', figure(p.rInfinity)],
    p.stabilityBoundary !== undefined && ['stability boundary', figure(p.stabilityBoundary)],
    p.epsilonBound && [
      'ε-preconditioning',
      `σ = ${p.epsilonBound.sigma}, ε ≥ ${figure(p.epsilonBound.coefficient)} h^${2 * p.epsilonBound.sigma}`,
    ],
  ];
}

function iterationLines(method: Tableau, p: Properties): Lines {
  if (!hasGroup<SecondOrderRates>(p, 'supRho')) return [];
  if (!hasGroup<IterationProperties>(p, 'averagedRates'))
    return [['sup ρ and ρ(∞), preconditioned', figures([p.supRho, p.rhoInfinity])]];
  const domain = p.domain ?? domainOf(equationOrderOf(method));
  const count = p.m1 === null ? `none up to ${p.m1Cap}` : `${p.m1} (stable from ${p.m0} to ${p.m1Cap} iterations)`;
  const relaxation = p.chebyshev?.relaxation ?? [];
  return [
    ['z runs over', describeDomain(domain)],
    ['sup ρ', `${figure(p.supRho)}${pointText(p.supRhoAt)}`],
    ['ρ(∞)', p.rhoInfinity === 0 ? '0 (nilpotent)' : figure(p.rhoInfinity)],
    ['ρ(M − T)', figure(p.nonstiffRadius)],
    p.sequenceRate !== undefined && [
      'mean rate of the sequence',
      `${figure(p.sequenceRate)}, and ${figure(p.sequenceRateAtInfinity as number)} at ∞`,
    ],
    domain.sector === 0 && [
      'real interval [a, b]',
      p.interval ? `[${p.interval.map(figure).join(', ')}]` : 'none: the spectrum is not real',
    ],
    p.chebyshev && ['Chebyshev rates', `${figures(p.chebyshev.rates)}; limit ${formatNumber(p.chebyshev.limitRate)}`],
    ...relaxation
      .map((omegas, m): Line => [`relaxation for m = ${m + 1}`, omegas.map(figure).join(', ')])
      .filter((_, m) => m < 2 || m === relaxation.length - 1),
    ['averaged rates ρ₁*, ρ₂*, …', figures(p.averagedRates)],
    ['the same at ∞', figures(p.averagedRatesAtInfinity)],
    p.m1 !== undefined && [`m₁, predictor ${p.predictor}`, count],
    ['order after 1, 2, … iterations', figures(p.iteratedOrders)],
    ['LU factorizations', String(p.factorizations)],
    p.liesInB !== undefined && ['T lies in B(A)', yesNo(p.liesInB)],
    p.extraOrderResidual !== undefined && ['residual of (2.21)', formatNumber(p.extraOrderResidual, { digits: 3 })],
    p.predictorAmplification && ['predictor amplification', `${figures(p.predictorAmplification)} for order 1, 2, …`],
  ];
}

function blockLines(p: Properties): Lines {
  if (!hasGroup<BlockProperties>(p, 'errorVector')) return [];
  return [
    ['error vector E', figures(p.errorVector)],
    p.stageOrder !== p.order && ['stage error vector', figures(p.stageErrorVector)],
    ['error constant g', typeof p.errorConstant === 'number' ? figure(p.errorConstant) : 'none'],
    ['zero-stable', yesNo(p.zeroStable)],
    ['factors at 0', figures(p.factorsAtZero)],
    ['factors at ∞', p.factorsAtInfinity ? figures(p.factorsAtInfinity) : 'unbounded'],
    ['largest entry', figure(p.largestEntry)],
  ];
}

/** One line that says what kind of method this is. */
export function describeKind(method: Tableau): string {
  const count = method.c.length;
  if (method.kind === 'block') return `block method of size ${count}`;
  const base = `${count}-stage ${method.kind === 'rkn' ? "RKN method for y'' = f" : "RK method for y' = f"}`;
  return isIterated(method) ? `${base}, with ${method.iteration.type} iteration` : base;
}

/** The figures of a method in words. */
export function describeProperties(method: Tableau, properties: Properties): Line[] {
  const prefix = isIterated(method) ? 'corrector: ' : '';
  const lines: Lines = [
    ...iterationLines(method, properties),
    ...orderLines(properties, prefix),
    ...blockLines(properties),
    ...stabilityLines(properties, prefix),
    properties.rounding ? ['rounding', properties.rounding] : undefined,
    ...(properties.omitted ?? []).map((text): Line => ['left out', text]),
  ];
  return lines.filter((line): line is Line => Boolean(line));
}
