import { existsSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { InputError } from '../base/errors.js';
import { nearestName } from '../base/suggest.js';
import { parseJson } from '../formats/json-reader.js';
import { loadMethod, readTableau } from '../formats/load.js';
import { equationOrderOf, type RungeKuttaTableau, type Tableau, withoutIteration } from '../methods/tableau.js';
import type { Matrix } from '../numeric/matrix.js';
import { bundledFiles, findBundled } from '../platform/bundled.js';
import { readTextFile } from '../platform/text-file.js';
import type { SearchProblem } from './problem.js';
import { parseSpec, specFields } from './spec/parse-spec.js';
import { isBlockSpec, type Spec } from './spec/spec.js';

/** A function that worker processes can load for themselves. */
export interface ModuleExport {
  /** A file URL, such as `import.meta.resolve('./mine.js')`, or a path. */
  module: string | URL;
  export: string;
}

export interface FamilyContext {
  spec: Spec;
  /** The spec's corrector, in the form for its equation order. */
  corrector?: RungeKuttaTableau;
  objective?: MatrixObjective;
  /** The values of z that the spec's `spectrum` or `problem` gives, in the upper half plane. */
  spectrum?: [re: number, im: number][];
}

export type Family = (context: FamilyContext) => SearchProblem;

/** An objective of the user's for an iteration matrix T and the implicit block M. Lower is better. */
export type MatrixObjective = (T: Matrix, M: Matrix) => number;

/** A spec with the methods that it names read in, so that workers, shards and checkpoints need no other file. */
export interface Job {
  spec: Spec;
  corrector?: RungeKuttaTableau;
  start?: Tableau;
  spectrum?: FamilyContext['spectrum'];
  family?: Family | ModuleExport;
  objective?: MatrixObjective | ModuleExport;
}

export interface JobOptions extends Pick<Job, 'family' | 'objective'> {
  /** Fields that replace those of the spec. */
  overrides?: Record<string, unknown>;
  onWarning?: (message: string) => void;
}

function specPath(source: string): string {
  const path = existsSync(source) ? source : findBundled('searches', source)?.path;
  if (path) return path;
  const names = bundledFiles('searches').map(({ name }) => name);
  const nearest = nearestName(source, names);
  const hint = nearest ? `Did you mean "${nearest}"?` : 'See "odesmith list specs".';
  throw new InputError(`${source} is neither a file nor a bundled spec. ${hint}`);
}

/** From a spec, or the path or bundled name of one. Files that a spec file names are looked for beside it first. */
export function loadJob(source: object | string, options: JobOptions = {}): Job {
  const { overrides = {}, family, objective, onWarning } = options;
  const path = typeof source === 'string' ? specPath(source) : undefined;
  const where = typeof source === 'string' ? source : 'The spec';
  const written = specFields(path ? parseJson(readTextFile(path), where) : source, where);
  const changes = specFields(overrides, where);
  const changesProblem = Object.keys(changes).some((key) => !['seed', 'starts', 'target', 'maxSeconds'].includes(key));
  if (changesProblem) written.name = undefined;
  else if (path && basename(path) !== 'spec.json') written.name ??= basename(path, extname(path));
  const given: Record<string, object> = {};
  for (const key of path ? [] : ['corrector', 'start']) {
    if (typeof written[key] !== 'object') continue;
    given[key] = written[key] as object;
    written[key] = (given[key] as Tableau).name ?? key;
  }
  const spec = parseSpec({ ...written, ...changes }, where, family !== undefined);

  const load = (key: 'corrector' | 'start', name: string, equationOrder?: 1 | 2): Tableau => {
    if (given[key]) return readTableau(given[key], { name, equationOrder, onWarning });
    const beside = path && !(key in changes) ? resolve(dirname(path), name) : undefined;
    return loadMethod(beside && existsSync(beside) ? beside : name, { equationOrder, onWarning });
  };
  const job: Job = { spec, family, objective };
  if (!isBlockSpec(spec) && spec.corrector !== undefined) {
    const corrector = load('corrector', spec.corrector, spec.equationOrder);
    if (corrector.kind === 'block') {
      throw new InputError(`${where}: the corrector ${spec.corrector} is a block method. Give an RK or RKN method.`);
    }
    job.corrector = withoutIteration(corrector);
    job.spec = parseSpec({ ...spec, equationOrder: equationOrderOf(corrector) }, where, family !== undefined);
  }
  if (spec.start !== undefined) job.start = load('start', spec.start);
  return job;
}
