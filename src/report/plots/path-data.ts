import type { Point } from './chart.js';

/** A drawn line strays from its points by no more than this many pixels. */
const TOLERANCE = 0.06;

function distanceFromSegment([x, y]: Point, [x0, y0]: Point, [x1, y1]: Point): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - x0 - along * dx, y - y0 - along * dy);
}

/** The Douglas–Peucker subset of the points. */
function thinned(points: Point[]): Point[] {
  const kept = new Set([0, points.length - 1]);
  const spans = [[0, points.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    let [worst, farthest] = [-1, TOLERANCE];
    for (let i = first + 1; i < last; i++) {
      const distance = distanceFromSegment(points[i], points[first], points[last]);
      if (distance > farthest) [worst, farthest] = [i, distance];
    }
    if (worst < 0) continue;
    kept.add(worst);
    spans.push([first, worst], [worst, last]);
  }
  return points.filter((_, i) => kept.has(i));
}

export const roundNumbers = (text: string): string =>
  text.replace(/-?\d+\.\d{3,}(?:e-?\d+)?/g, (digits) => String(Number(Number(digits).toFixed(2))));

/** The data of an SVG path with only the points and digits that can be seen. */
export function compactPath(data: string): string {
  if (/[^MLZ\d.,e-]/.test(data)) return roundNumbers(data);
  const pieces = data
    .split('M')
    .slice(1)
    .map((piece) => {
      const points = piece
        .replace('Z', '')
        .split('L')
        .map((pair) => pair.split(',').map(Number) as Point);
      return `M${thinned(points).join('L')}${piece.endsWith('Z') ? 'Z' : ''}`;
    });
  return roundNumbers(pieces.join(''));
}
