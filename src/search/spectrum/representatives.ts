import { type ComplexValue, distance, modulus } from '../../numeric/complex-matrix.js';

/** Points much nearer 0 than this converge alike, and at once. */
const NEAR_ZERO = 0.03;
/** Points closer than this in the logarithm are one. */
const SAME = 0.01;

/** At most `most` of the points, spread evenly in log z: the largest, and then always the farthest from those chosen. */
export function representatives(points: ComplexValue[], most: number): ComplexValue[] {
  const places = points.map((z) => {
    const size = modulus(z);
    return { re: Math.log(size + NEAR_ZERO), im: (Math.atan2(z.im, -z.re) * size) / (size + NEAR_ZERO) };
  });
  const gaps = places.map(() => Infinity);
  const largest = (values: number[]): number => values.reduce((best, x, i) => (x > values[best] ? i : best), 0);
  const chosen: ComplexValue[] = [];
  for (
    let next = largest(places.map(({ re }) => re));
    chosen.length < most && gaps[next] > SAME;
    next = largest(gaps)
  ) {
    chosen.push(points[next]);
    for (const [i, place] of places.entries()) gaps[i] = Math.min(gaps[i], distance(place, places[next]));
  }
  return chosen.sort((p, q) => modulus(p) - modulus(q));
}
