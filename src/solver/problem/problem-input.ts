import type { Problem, ProblemOf } from './problem.js';

/** A problem as its author writes it: the fields tell the kind, and `Implied` ones follow from the others. */
type Input<Kind, Implied extends keyof Problem = never> = Omit<ProblemOf<Kind>, 'kind' | Implied> &
  Partial<Pick<ProblemOf<Kind>, 'kind' | Implied>>;

export type FirstOrderInput = Input<'first-order'>;
export type SecondOrderInput = Input<'second-order'>;
export type HigherOrderInput = Input<'higher-order'>;
export type ImplicitInput = Input<'implicit'>;
export type VolterraInput = Input<'volterra'>;
export type VolterraIntegralInput = Input<'volterra-integral', 'y0'>;
export type DelayInput = Input<'delay', 'y0'>;

type ExplicitInput = FirstOrderInput | SecondOrderInput | HigherOrderInput;

/** Whatever `solve` takes. */
export type ProblemInput = ExplicitInput | ImplicitInput | VolterraInput | VolterraIntegralInput | DelayInput;

/** The library's type `Problem`. It has these four kinds for good, because programs switch over them. */
export type BasicProblem = ProblemOf<'first-order' | 'second-order' | 'implicit' | 'volterra'>;

/** The type of `solve`. Without a `kind`, only overloads let the compiler infer the arguments of a problem's functions. */
export interface Solve<Method, Options, Result> {
  (method: Method, problem: DelayInput, options?: Options): Result;
  (method: Method, problem: VolterraIntegralInput, options?: Options): Result;
  (method: Method, problem: VolterraInput, options?: Options): Result;
  (method: Method, problem: ImplicitInput, options?: Options): Result;
  (method: Method, problem: ExplicitInput, options?: Options): Result;
  (method: Method, problem: ProblemInput, options?: Options): Result;
  /** The last signature is the one that `Parameters<typeof solve>` gives, and programs take that for a `Problem`. */
  (method: Method, problem: BasicProblem, options?: Options): Result;
}

/** The type of `testProblem`. */
export interface NamedProblems<Parameters> {
  (name: `delay-${string}`, parameters?: Parameters): ProblemOf<'delay'>;
  (name: 'volterra-integral', parameters?: Parameters): ProblemOf<'volterra-integral'>;
  (name: 'higher-order', parameters?: Parameters): ProblemOf<'higher-order'>;
  (name: string, parameters?: Parameters): BasicProblem;
}
