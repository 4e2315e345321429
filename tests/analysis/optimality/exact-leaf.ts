// The cuts at a vertex in exact arithmetic, straight from the determinant. It shares no code with src/.

/** m·2ᵉ. */
type Dyadic = [m: bigint, e: number];
type Complex = [Dyadic, Dyadic];

function of(x: number): Dyadic {
  let e = 0;
  for (; !Number.isInteger(x * 2 ** -e); e--);
  return [BigInt(x * 2 ** -e), e];
}
const add = ([m, e]: Dyadic, [n, f]: Dyadic): Dyadic =>
  e < f ? [m + (n << BigInt(f - e)), e] : [n + (m << BigInt(e - f)), f];
const mul = ([m, e]: Dyadic, [n, f]: Dyadic): Dyadic => [m * n, e + f];
const sub = (x: Dyadic, [n, f]: Dyadic): Dyadic => add(x, [-n, f]);
const atMost = (x: Dyadic, y: Dyadic): boolean => sub(x, y)[0] <= 0n;

function rootAbove([m, e]: Dyadic): Dyadic {
  const shift = 200 + (e & 1);
  const square = m << BigInt(shift);
  let root = 1n << BigInt(2 * square.toString(16).length);
  while (square > 0n && (root + square / root) / 2n < root) root = (root + square / root) / 2n;
  return [square > 0n ? root + 1n : 0n, (e - shift) / 2];
}

const real = (x: Dyadic | number): Complex => [typeof x === 'number' ? of(x) : x, of(0)];
const complex = ({ re, im }): Complex => [of(re), of(im)];
const plus = (x: Complex, y: Complex): Complex => [add(x[0], y[0]), add(x[1], y[1])];
const minus = (x: Complex, y: Complex): Complex => [sub(x[0], y[0]), sub(x[1], y[1])];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [sub(mul(a, c), mul(b, d)), add(mul(a, d), mul(b, c))];
const norm = ([a, b]: Complex): Dyadic => add(mul(a, a), mul(b, b));
const [ZERO, ONE] = [real(0), real(1)];

const sum = (p: Complex[], q: Complex[]): Complex[] =>
  (p.length < q.length ? q : p).map((_, n) => plus(p[n] ?? ZERO, q[n] ?? ZERO));
const product = (p: Complex[], q: Complex[]): Complex[] =>
  p.map((x, n) => [...new Array(n).fill(ZERO), ...q.map((y) => times(x, y))]).reduce(sum);
const slopeOf = (p: Complex[]): Complex[] => p.slice(1).map((x, n) => times(x, real(n + 1)));
const at = (p: Complex[], x: Complex): Complex => p.reduceRight((value, a) => plus(times(value, x), a), ZERO);

function determinant(rows: Complex[][][]): Complex[] {
  if (rows.length === 0) return [ONE];
  const minor = (j: number) => determinant(rows.slice(1).map((row) => row.toSpliced(j, 1)));
  return rows[0].map((entry, j) => product(product(entry, [real((-1) ** j)]), minor(j))).reduce(sum);
}

function fractionOf(text: string): [bigint, bigint] {
  if (text.includes('/')) return text.split('/').map(BigInt) as [bigint, bigint];
  const [digits, exponent = '0'] = text.split('e');
  const places = (digits.split('.')[1] ?? '').length - Number(exponent);
  return [BigInt(digits.replace('.', '')), 10n ** BigInt(places)];
}

/** For a matrix M given as text, measured in `unit`. */
export function exactChecker(texts: string[][], unit: number) {
  const k = texts.length;
  const fractions = texts.map((row) => row.map(fractionOf));
  const common = [...new Set(fractions.flat().map(([, d]) => d))].reduce((L, d) => (L % d === 0n ? L : L * d));
  const L = real([common, 0]);
  const M = fractions.map((row) => row.map(([n, d]) => real(mul([(n * common) / d, 0], of(1 / unit)))));

  /** Lᵏ·Π(1 − tᵢ)·det((μ − 1)D + μsI + M), where μ and 1 are given as polynomials. */
  function pencil(t: number[], s: Complex, mu: Complex[] = [ZERO, ONE], one: Complex[] = [ONE]): Complex[] {
    return determinant(
      M.map((row, i) => {
        const [own, rest] = [real(t[i]), minus(ONE, real(t[i]))];
        const diagonal = sum(product(mu, [plus(own, times(s, rest))]), product(one, [minus(ZERO, own)]));
        return row.map((x, j) => sum(product(one, [times(x, rest)]), i === j ? product(diagonal, [L]) : []));
      }),
    );
  }

  const VALUES = {
    sign: ({ s, low, high, j }, t) => pencil(t, real(s), [real(high), real(-low)], [ONE, real(-1)])[j][0],
    laguerre({ s, disc, zeta, u, w }, t) {
      const p = pencil(t, complex(s));
      const slope = at(slopeOf(p), complex(zeta));
      const A = times(real(disc.radius), slope);
      const B = minus(times(minus(complex(zeta), complex(disc.centre)), slope), times(real(k), at(p, complex(zeta))));
      const modulus = rootAbove(norm(minus(A, times(complex({ re: w.re, im: -w.im }), B))));
      return sub(modulus, times(complex(u), minus(B, times(complex(w), A)))[0]);
    },
    real({ s, x, sigma, sign }, t) {
      const p = pencil(t, real(s));
      const [value, slope, curve] = [p, slopeOf(p), slopeOf(slopeOf(p))].map((q) => at(q, real(x))[0]);
      const [F, G] = [mul(mul(of(sigma), of(sigma)), mul(of(k), value)), mul(of(k - 1), curve)];
      const modulus = rootAbove(norm([sub(F, G), mul(mul(of(2 * sigma), of(k - 1)), slope)]));
      return sub(modulus, mul(of(sign), add(F, G)));
    },
    nilpotent({ a, sign }, t) {
      const binomial = [...new Array(a).keys()].reduce((value, n) => (value * (k - n)) / (n + 1), 1);
      const value = (point: number[]): Dyadic => {
        const p = pencil(point, ZERO, [ONE, ONE]);
        return mul(of(sign), sub(p[a][0], mul(of(binomial), p[k][0])));
      };
      const isFactor = (i: number) => value(t.map((_, l) => (l === i ? 0 : Math.PI / (4 + l))))[0] === 0n;
      return value(t.map((entry, i) => (isFactor(i) ? 1 : entry)));
    },
  };

  /** Whether every D that reaches the goal meets this inequality, by the theorem that it cites. */
  function applies(inequality, goal): boolean {
    const [low, high] = goal.kind === 'disc' ? [-goal.radius, goal.radius] : [goal.low, goal.high];
    const { kind, s, disc, zeta, u, w } = inequality;
    if (kind === 'nilpotent' || goal.kind === 'nilpotent') return kind === goal.kind;
    if (kind === 'sign') return s >= 0 && inequality.low === low && inequality.high === high;
    if (kind === 'real') return s >= 0 && goal.kind === 'interval' && Math.abs(inequality.sign) === 1;
    const fromCentre = (x: Complex): Dyadic => norm(minus(x, complex(disc.centre)));
    const square = norm(real(disc.radius));
    return (
      s.re >= 0 &&
      (s.im === 0 || goal.isImaginary) &&
      [low, high].every((end) => atMost(fromCentre(real(end)), square)) &&
      (goal.kind === 'interval' || disc.centre.im === 0) &&
      !atMost(fromCentre(complex(zeta)), square) &&
      [u, w].every((x) => atMost(norm(complex(x)), of(1)))
    );
  }

  const verticesOf = (box: number[]): number[][] =>
    Array.from({ length: 1 << k }, (_, v) => texts.map((_, i) => box[2 * i + ((v >> i) & 1)]));
  const cutAt = (inequality, t: number[]): Dyadic => VALUES[inequality.kind](inequality, t);

  return {
    /** Whether the inequalities apply, and their weighted sum is negative at every vertex. */
    excludes(goal, box: number[], inequalities, weights: number[]): boolean {
      const used = inequalities.flatMap((inequality, j) =>
        weights[j] > 0 ? [{ inequality, weight: of(weights[j]) }] : [],
      );
      const total = (t: number[]) =>
        used.reduce((x, { inequality, weight }) => add(x, mul(weight, cutAt(inequality, t))), of(0));
      return (
        used.every(({ inequality }) => applies(inequality, goal)) && verticesOf(box).every((t) => total(t)[0] < 0n)
      );
    },
    /** Whether the exact value at each vertex lies between its bound and that bound less `within`. */
    isBoundedBy(box: number[], inequality, bounds: ArrayLike<number>, within: number): boolean {
      const scaled = (x: number): Dyadic => mul(of(x), [common ** BigInt(k), 0]);
      return verticesOf(box).every((t, v) => {
        const value = cutAt(inequality, t);
        return atMost(value, scaled(bounds[v])) && atMost(scaled(bounds[v] - within), value);
      });
    },
  };
}

/** Whether the volumes of these boxes add up to exactly 1. */
export function fillCube(boxes: number[][]): boolean {
  const volume = (box: number[]) => box.reduce((x, t, at) => (at % 2 ? mul(x, sub(of(t), of(box[at - 1]))) : x), of(1));
  return sub(boxes.map(volume).reduce(add), of(1))[0] === 0n;
}
