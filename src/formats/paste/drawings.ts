import { InputError } from '../../base/errors.js';

/** One row of SymPy's drawing of a matrix, in which a fraction takes three lines. */
function drawnRow(lines: string[], where: string): string {
  const bar = lines.findIndex((line) => line.includes('─'));
  if (bar < 0 && lines.length === 1) return lines[0].trim().split(/ {2,}/).join(', ');
  const [above, line, below] = lines;
  const outside = (text: string): string => [...text].filter((_, j) => line[j] !== '─').join('');
  if (bar !== 1 || lines.length !== 3 || /\S/.test(outside(above) + outside(below))) {
    throw new InputError(`${where}: this drawing of a matrix cannot be read. Paste what print(A) gives.`);
  }
  const part = (text: string, at: number, length: number): string => text.slice(at, at + length).trim();
  const cells = line.trim().replace(/ {2,}/g, (gap) => ','.padEnd(gap.length));
  const shift = line.search(/\S/);
  return cells.replace(
    /─+/g,
    ({ length }, at) => `(${part(above, shift + at, length)})/(${part(below, shift + at, length)})`,
  );
}

/** The lines with a list of rows in place of each matrix that SymPy has drawn. */
export function withoutDrawings(given: string[], label: string): string[] {
  const lines = [...given];
  for (let start = 0; start < lines.length; start++) {
    if (/^\s*\[.*\\\/ /.test(lines[start])) {
      throw new InputError(
        `${label}, line ${start + 1}: this drawing of a root cannot be read. Paste what print(A) gives.`,
      );
    }
    if (!/^\s*⎡/.test(lines[start])) continue;
    let end = start;
    while (/^\s*[⎢⎣]/.test(lines[end + 1] ?? '')) end++;
    if (!/⎦\s*$/.test(lines[end])) throw new InputError(`${label}, line ${end + 1}: the matrix has no last row.`);
    const inner = lines.slice(start, end + 1).map((line) => line.trim().slice(1, -1).trimEnd());
    const rows = inner
      .join('\n')
      .split('\n\n')
      .map((row) => `[${drawnRow(row.split('\n'), `${label}, line ${start + 1}`)}]`);
    lines.fill('', start, end + 1)[start] = `[${rows.join(', ')}]`;
  }
  return lines;
}
