import type { ComplexValue } from '../../../numeric/complex-matrix.js';
import { conjugate, StraightLine, type Value } from './straight-line.js';

/** Which entries of an iteration matrix can differ from 0. */
export type Structure = 'diagonal' | 'triangular' | 'full';

/** What the generated code is specialised for. */
export interface ChainForm {
  k: number;
  structure: Structure;
  isComplex: boolean;
  /** How many linear functions of the error are read after each iteration. */
  rowCount: number;
  hasSource: boolean;
  hasSizes: boolean;
}

/** The arrays that the generated code works on. `Chain` describes them. */
export interface ChainData {
  w: ComplexValue;
  columns: number;
  /** The states kept for each column. */
  length: number;
  M: Float64Array;
  rows: Float64Array;
  source: Float64Array;
  resolvents: Float64Array;
  errors: Float64Array;
  sizes: Float64Array;
  sizeSlopes: Float64Array;
  readings: Float64Array;
  readingSlopes: Float64Array;
  adjoints: Float64Array;
}

/** Goes from state `from` to state `to`, or back, with the matrix that begins at `at` in T. */
export type Pass = (
  chain: ChainData,
  T: Float64Array,
  at: number,
  from: number,
  to: number,
  slopes: Float64Array,
) => void;

/** Writes the two passes. Matrices are held in locals, and a vector is its real parts and then its imaginary ones. */
class PassWriter {
  private readonly code = new StraightLine();
  private readonly stages: number[];
  private readonly parts: number;
  private readonly width: number;
  private readonly T: string[][];
  private readonly difference: string[][];
  private readonly rows: string[][];
  /** (wI − T)⁻¹ for a full T, and otherwise its diagonal alone. */
  private readonly resolvent: Value[][];

  constructor(private readonly form: ChainForm) {
    const { k, structure, isComplex, rowCount } = form;
    const { code } = this;
    this.stages = Array.from({ length: k }, (_, i) => i);
    this.parts = isComplex ? 2 : 1;
    this.width = this.parts * k;
    code.write('const { w, columns, length, M, rows, source, resolvents, errors, adjoints } = chain;');
    code.write('const { sizes, sizeSlopes, readings, readingSlopes } = chain;');
    this.T = this.table(k, (i, j) => (this.isFree(i, j) ? code.real(`T[at + ${i * k + j}]`) : '0'));
    this.difference = this.table(k, (i, j) => code.real(`M[${i * k + j}] - ${this.T[i][j]}`));
    this.rows = this.table(rowCount, (r, j) => code.real(`rows[${r * k + j}]`));
    this.resolvent = this.stages.map((i) => {
      if (structure === 'full') return this.load('resolvents', `2 * at + ${2 * k * i}`);
      const re = code.real(`w.re - ${this.T[i][i]}`);
      const size = code.real(`1 / (${re} * ${re} + w.im * w.im)`);
      return [code.scaled({ re, im: isComplex ? '-w.im' : undefined }, size)];
    });
  }

  /** E ← (wI − T)⁻¹((M − T)E + source), with the source in the first iteration only. */
  forward(): Pass {
    const { code, width, parts, form } = this;
    // The columns are independent, so in the inner loop the processor overlaps them.
    code.write('for (let m = from + 1; m <= to; m++) {');
    code.write('for (let column = 0, state = m; column < columns; column++, state += length) {');
    const error = this.load('errors', `(state - 1) * ${width}`);
    let right = this.difference.map((row) => this.combination(row, error));
    if (form.hasSource) {
      const [source, share] = [this.load('source', `column * ${width}`), code.real('m === 1 ? 1 : 0')];
      right = right.map((x, i) => this.combination([share], [source[i]], x));
    }
    const next = this.solve(right, false);
    this.store('errors', `state * ${width}`, next);
    if (form.hasSizes) code.write(`sizes[m] += ${next.map((x) => code.squaredSize(x)).join(' + ')};`);
    const readings = this.rows.map((row) => this.combination(row, next));
    this.store('readings', `state * ${parts * form.rowCount}`, readings);
    code.write('} }');
    return this.compile();
  }

  /** A change dT moves an iteration's result by (wI − T)⁻¹dT times that iteration's own increment. */
  backward(): Pass {
    const { code, width, parts, form, stages } = this;
    const free = stages.flatMap((i) => stages.filter((j) => this.isFree(i, j)).map((j) => [i, j]));
    for (const [i, j] of free) code.write(`let g${i}_${j} = 0;`);
    code.write('for (let column = 0; column < columns; column++) { let state = column * length + to;');
    const adjoint = this.variables('a', this.load('adjoints', `column * ${width}`));
    const error = this.variables('e', this.load('errors', `state * ${width}`));
    code.write('for (let m = to; m > from; m--) {');
    const seeds = this.load('readingSlopes', `state * ${parts * form.rowCount}`, form.rowCount);
    const weight = form.hasSizes ? [code.real('2 * sizeSlopes[m]')] : [];
    const total = stages.map((i) =>
      this.combination([...this.rows.map((row) => row[i]), ...weight], [...seeds, error[i]], adjoint[i]),
    );
    const solved = this.solve(total, true);
    code.write('state--;');
    const before = this.load('errors', `state * ${width}`);
    const increment = stages.map((i) => this.combination(['-1'], [before[i]], error[i]));
    for (const [i, j] of free) {
      const [x, y] = [solved[i], increment[j]];
      code.write(`g${i}_${j} += ${x.re} * ${y.re}${x.im ? ` + ${x.im} * ${y.im}` : ''};`);
    }
    const columnOf = (j: number): string[] => this.difference.map((row) => row[j]);
    this.assign(error, before);
    this.assign(
      adjoint,
      stages.map((j) => this.combination(columnOf(j), solved)),
    );
    code.write('}');
    this.store('adjoints', `column * ${width}`, adjoint);
    code.write('}');
    for (const [i, j] of free) code.write(`slopes[at + ${i * form.k + j}] += g${i}_${j};`);
    return this.compile();
  }

  /** (wI − T)⁻¹ times a vector, or its conjugate transpose times it. */
  private solve(right: Value[], isAdjoint: boolean): Value[] {
    const { code, stages, resolvent, T } = this;
    if (this.form.structure === 'full') {
      return stages.map((i) => {
        const terms = right.map((x, j) => code.product(isAdjoint ? conjugate(resolvent[j][i]) : resolvent[i][j], x));
        return this.combination(
          terms.slice(1).map(() => '1'),
          terms.slice(1),
          terms[0],
        );
      });
    }
    const result: Value[] = [];
    for (const i of isAdjoint ? stages.toReversed() : stages) {
      const known = stages.filter((j) => j !== i && (isAdjoint ? this.isFree(j, i) : this.isFree(i, j)));
      const factors = known.map((j) => (isAdjoint ? T[j][i] : T[i][j]));
      const sum = this.combination(
        factors,
        known.map((j) => result[j]),
        right[i],
      );
      result[i] = code.product(isAdjoint ? conjugate(resolvent[i][0]) : resolvent[i][0], sum);
    }
    return result;
  }

  private isFree(i: number, j: number): boolean {
    return i === j || this.form.structure === 'full' || (this.form.structure === 'triangular' && j < i);
  }

  private table(count: number, entry: (i: number, j: number) => string): string[][] {
    return Array.from({ length: count }, (_, i) => this.stages.map((j) => entry(i, j)));
  }

  /** `first` plus Σ factor · value, for real factors. */
  private combination(factors: string[], values: Value[], first?: Value): Value {
    const sum = (part: 're' | 'im'): string =>
      [...(first ? [first[part]] : []), ...factors.map((factor, j) => `${factor} * ${values[j][part]}`)].join(' + ');
    return this.code.value(sum('re'), this.form.isComplex ? sum('im') : undefined);
  }

  private load(array: string, offset: string, count = this.form.k): Value[] {
    const at = this.code.real(offset);
    return Array.from({ length: count }, (_, i) =>
      this.code.value(`${array}[${at} + ${i}]`, this.form.isComplex ? `${array}[${at} + ${count + i}]` : undefined),
    );
  }

  private store(array: string, offset: string, values: Value[]): void {
    const at = this.code.real(offset);
    const places = values.map((_, i) => ({
      re: `${array}[${at} + ${i}]`,
      im: `${array}[${at} + ${values.length + i}]`,
    }));
    this.assign(places, values);
  }

  private variables(name: string, values: Value[]): Value[] {
    const variables = values.map(({ im }, i) => ({ re: `${name}r${i}`, im: im && `${name}i${i}` }));
    this.assign(variables, values, 'let ');
    return variables;
  }

  private assign(places: Value[], values: Value[], keyword = ''): void {
    for (const [i, { re, im }] of values.entries()) {
      this.code.write(`${keyword}${places[i].re} = ${re};${im ? ` ${keyword}${places[i].im} = ${im};` : ''}`);
    }
  }

  private compile(): Pass {
    return this.code.compile('chain', 'T', 'at', 'from', 'to', 'slopes');
  }
}

const compiled = new Map<string, [forward: Pass, backward: Pass]>();

export function passesOf(form: ChainForm): [forward: Pass, backward: Pass] {
  const key = JSON.stringify(form);
  const passes = compiled.get(key) ?? [new PassWriter(form).forward(), new PassWriter(form).backward()];
  compiled.set(key, passes);
  return passes;
}
