// The public API. Whatever is exported here is kept in every later release; nothing else in the package is.
import type { Tableau } from './methods/tableau.js';
import type { PageOptions } from './report/method-page.js';

export { amplificationRadius } from './analysis/block/amplification.js';
export { volterraRegion } from './analysis/block/volterra.js';
export type { Certificate } from './analysis/certify/certificate.js';
export { type CertifyOptions, certify } from './analysis/certify/certify.js';
export type { Claim } from './analysis/certify/claim.js';
export { radiusAlongAxis } from './analysis/convergence.js';
export { stabilityMatrix } from './analysis/iterated-stability.js';
export { iteratedOrder } from './analysis/order/iterated.js';
export { orderProperties } from './analysis/order/order.js';
export { designPreconditioner, type PreconditionerOptions } from './analysis/preconditioning/design.js';
export { type AnalyzeOptions, analyze, type Properties } from './analysis/properties.js';
export { waveformConvergence } from './analysis/waveform/conditions.js';
export { type ExportOptions, exportMethod } from './formats/export/export.js';
export { EXPORT_FORMATS, type ExportFormat } from './formats/export/names.js';
export { type LoadOptions, loadMethod, type ReadOptions, readTableau } from './formats/load.js';
export { InputError, RunError } from './io/errors.js';
export { multistepTableau } from './methods/multistep.js';
export { type PredictorCoefficients, predictorCoefficients } from './methods/predictors.js';
export {
  type BlockTableau,
  type IteratedTableau,
  isIterated,
  type Predictor,
  type RungeKuttaTableau,
  type Tableau,
} from './methods/tableau.js';
export { unroll } from './methods/unroll.js';
export { InfeasibleError, type SearchResult } from './search/conclude.js';
export { type MatrixDesign, matrixFamily } from './search/iteration/matrix-family.js';
export type { Family, FamilyContext, MatrixObjective, ModuleExport } from './search/job.js';
export { type Candidate, INFEASIBLE, type SearchProblem, type StartContext, type Verified } from './search/problem.js';
export { type Progress, type SearchOptions, search } from './search/run.js';
export { designSecondOrder } from './search/second-order.js';
export type { SpecInput } from './search/spec.js';
export type { SolveOptions } from './solver/options.js';
export type { Problem } from './solver/problem.js';
export { testProblem } from './solver/problems/registry.js';
export { type Solution, SolveError } from './solver/solution.js';
export { solve } from './solver/solve.js';
export type { PageOptions };

/** The HTML page of `odesmith report`. It is asynchronous because the plotting library is loaded on first use. */
export async function methodPage(methods: Tableau[], options?: PageOptions): Promise<string> {
  return (await import('./report/method-page.js')).methodPage(methods, options);
}
