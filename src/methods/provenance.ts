/** The fields of a search's spec that are read outside the search. */
export interface SearchedFor {
  family?: string;
  corrector?: string;
  objective?: string;
  power?: number;
  maxM1?: number;
  maxRhoInfinity?: number;
  extraOrder?: boolean;
  iterations?: number;
  predictor?: string;
  target?: number;
  /** The domain of z that the search used, which `analyze` then takes by default. */
  maxZ?: number;
  sector?: number;
  [field: string]: unknown;
}

/** A found diagonal, rounded to short fractions. */
export interface ShortFractions {
  D: string[];
  /** The objective of the rounded matrix, and what it breaks where no rounding that was tried keeps the constraints. */
  value: number;
  unmet?: string;
  supRho: number;
  rhoInfinity: number;
  interval?: [number, number] | null;
  m1?: number | null;
}

/** What the program itself records of a method's origin. */
export interface KnownProvenance {
  reference?: string;
  place?: string;
  corrector?: string;
  spec?: SearchedFor;
  /** The objective, and how many starts reached it. */
  value?: number;
  starts?: number;
  startsAtBest?: number;
  interrupted?: boolean;
  stoppedBy?: string;
  /** What was known without a search and stayed the best, such as LU or the spec's start. */
  unbeaten?: string;
  /** Where no start ended at a feasible point: what the best of them breaks. */
  nearestMiss?: string;
  /** The values of z that the design is for. */
  spectrum?: [re: number, im: number][];
  /** The positive diagonals that make a limit nilpotent. */
  solutions?: { D: number[]; supRho: number }[];
  solutionsAreAll?: boolean;
  shortFractions?: ShortFractions;
}

/** Where a method comes from. A file may hold any fields here; the program reads those of `KnownProvenance`. */
export type Provenance = Record<string, unknown>;

export const provenanceOf = (method: { provenance?: Provenance }): KnownProvenance => method.provenance ?? {};
