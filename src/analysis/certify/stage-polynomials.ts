import type { Algebra } from '../../exact/algebra.js';

/** The stages on y^(ν) = λy for yₙ = 1 and, for y'' = f, for h y'ₙ = 1, as polynomials in z over one denominator. */
export class StagePolynomials<Value> {
  denominator: Value[];
  /** The factors of the denominator from each distinct matrix. */
  readonly factors: Value[][] = [];
  /** Whether every matrix that was solved with is regular for certain. */
  isRegular = true;
  private readonly resolvents = new Map<Value[][], ReturnType<Algebra<Value>['resolvent']> | undefined>();

  constructor(
    private readonly algebra: Algebra<Value>,
    private readonly M: Value[][],
    private columns: Value[][][],
  ) {
    this.denominator = [algebra.one];
  }

  /** Y ← (I − zT)⁻¹Y. */
  solve(T: Value[][]): void {
    const { algebra } = this;
    const { numbers } = algebra;
    const isNew = !this.resolvents.has(T);
    if (isNew) {
      const isTriangular = T.every((row, i) => row.slice(i + 1).every((x) => numbers.isZero(x)));
      this.resolvents.set(T, isTriangular ? undefined : algebra.resolvent(T));
    }
    const resolvent = this.resolvents.get(T);
    const factors = resolvent ? [resolvent.determinant] : T.map((row, i) => [algebra.one, algebra.negative(row[i])]);
    if (isNew) this.factors.push(...factors);
    this.isRegular &&= factors.every((factor) => numbers.sign(factor[factor.length - 1]) !== 0);
    this.columns = this.columns.map((Y) =>
      resolvent ? resolvent.adjugate.map((row) => this.weighted(row, Y)) : this.substituted(T, factors, Y),
    );
    this.denominator = factors.reduce((product, factor) => algebra.times(product, factor), this.denominator);
  }

  /** (I − zT)(Y' − Y) = −ω((I − zM)Y − known). */
  iterate(T: Value[][], omega: Value, known: Value[][][]): void {
    const { algebra, denominator } = this;
    const { numbers, zero, one } = algebra;
    const rest = this.M.map((row, i) =>
      row.map((x, j) => [
        i === j ? numbers.subtract(one, omega) : zero,
        numbers.subtract(numbers.multiply(omega, x), T[i][j]),
      ]),
    );
    this.columns = this.columns.map((Y, column) =>
      rest.map((row, i) => this.weighted([...row, algebra.times([omega], known[column][i])], [...Y, denominator])),
    );
    this.solve(T);
  }

  /** For each column, the numerator of `constants[column]` + Σ `weights[i]` Yᵢ, with polynomials for both. */
  combined(weights: Value[][], constants: Value[][]): Value[][] {
    return this.columns.map((Y, column) => this.weighted([...weights, constants[column]], [...Y, this.denominator]));
  }

  /** Forward substitution, over the product of the factors 1 − z tᵢᵢ. No terms cancel in it, so intervals stay narrow. */
  private substituted(T: Value[][], factors: Value[][], Y: Value[][]): Value[][] {
    const { algebra } = this;
    let [solved, product]: [Value[][], Value[]] = [[], [algebra.one]];
    for (const [i, factor] of factors.entries()) {
      const next = this.weighted([...T[i].slice(0, i).map((x) => [algebra.zero, x]), product], [...solved, Y[i]]);
      [solved, product] = [[...solved.map((p) => algebra.times(factor, p)), next], algebra.times(factor, product)];
    }
    return solved;
  }

  private weighted(weights: Value[][], polynomials: Value[][]): Value[] {
    return this.algebra.combination(...weights.map((p, i): [Value[], Value[]] => [p, polynomials[i]]));
  }
}
