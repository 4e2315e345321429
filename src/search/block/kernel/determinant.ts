/**
 * P(ζ, z) = det(ζ(I − zD) − A − zB) for a diagonal D, by Laplace expansion row after row. It does not divide, so it
 * is smooth in the entries. The expansion is unrolled once into a list of steps, which `expand` runs through.
 */
export class PencilDeterminant {
  private readonly k: number;
  /** Each step adds a run of coefficients, times a linear polynomial in z: (from, to, length, factor). */
  private readonly steps: Int32Array;
  /** The pairs (constant, slope) of each entry, then of its negative, then of each 1 − zdᵢ and its negative. */
  private readonly factors: Float64Array;
  /** For each set of columns, the minor on as many leading rows. The whole determinant comes last. */
  private readonly minors: Float64Array;

  constructor(k: number) {
    const members = (set: number): number => set.toString(2).replaceAll('0', '').length;
    const zetaDegree = (set: number): number => members(set & ((1 << members(set)) - 1));
    const starts = [0];
    const steps: number[] = [];
    for (let set = 0; set < 1 << k; set++) {
      const width = members(set) + 1;
      starts.push(starts[set] + width * (zetaDegree(set) + 1));
      for (let j = 0; j < k; j++) {
        if (!(set & (1 << j))) continue;
        const [i, rest, odd] = [width - 2, set ^ (1 << j), members(set >> (j + 1)) % 2];
        for (let a = 0; a <= zetaDegree(rest); a++) {
          const [from, to] = [starts[rest] + a * (width - 1), starts[set] + a * width];
          steps.push(from, to, width - 1, 4 * (i * k + j) + 2 * (1 - odd));
          if (i === j) steps.push(from, to + width, width - 1, 4 * (k * k + i) + 2 * odd);
        }
      }
    }
    this.k = k;
    this.steps = Int32Array.from(steps);
    this.factors = new Float64Array(4 * k * (k + 1));
    this.minors = new Float64Array(starts[1 << k]);
  }

  /** `rows` is [A B]. The coefficient of ζᵃzᵇ goes to `out[offset + a(k + 1) + b]`. */
  expand(rows: Float64Array, d: Float64Array, out: Float64Array, offset: number): void {
    const { k, steps, factors, minors } = this;
    for (let i = 0; i < k; i++) {
      for (let j = 0; j < k; j++) this.setFactor(i * k + j, rows[2 * k * i + j], rows[2 * k * i + k + j]);
      this.setFactor(k * k + i, 1, -d[i]);
    }
    minors.fill(0);
    minors[0] = 1;
    for (let at = 0; at < steps.length; at += 4) {
      let to = steps[at + 1];
      const constant = factors[steps[at + 3]];
      const slope = factors[steps[at + 3] + 1];
      let carried = 0;
      for (let from = steps[at], end = from + steps[at + 2]; from < end; from++, to++) {
        const entry = minors[from];
        minors[to] += constant * entry + carried;
        carried = slope * entry;
      }
      minors[to] += carried;
    }
    const count = (k + 1) * (k + 1);
    for (let at = 0; at < count; at++) out[offset + at] = minors[minors.length - count + at];
  }

  private setFactor(index: number, constant: number, slope: number): void {
    const { factors } = this;
    factors[4 * index] = constant;
    factors[4 * index + 1] = slope;
    factors[4 * index + 2] = -constant;
    factors[4 * index + 3] = -slope;
  }
}
