import { hasGroup, type Properties } from '../analysis/analyze.js';
import type { StabilityAngles } from '../analysis/angles.js';
import type { BlockProperties } from '../analysis/block/properties.js';
import { isIterated, type Tableau } from '../methods/tableau.js';
import { iterationLines } from './iteration-lines.js';
import { figure, figures, type Line, type Lines, yesNo } from './lines.js';

export type { Line };

/** Just below 90° must not be shown as 90°, which would read as A-stable. */
const angle = (alpha: number): string => (alpha < 90 && alpha > 89.9999 ? 'above 89.9999°' : `${figure(alpha)}°`);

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
