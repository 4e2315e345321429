import { InputError } from '../../base/errors.js';
import { quote } from '../../base/wording.js';

const NUMBER = String.raw`(?:\d+\/\d+|(?:\d+[.,]?\d*|\.\d+)(?:[ed][+−-]?\d+)?)`;
const MINUS = '[−–-]';
const TOUCHING = new RegExp(`^${MINUS}?${NUMBER}(?: ?${MINUS} ?${NUMBER})+$`, 'i');

/** A row as it would be if no minus sign between two plain numbers were a subtraction. */
const parted = (row: string[]): string[] =>
  row.flatMap((cell) =>
    cell.length < 9000 && TOUCHING.test(cell) ? cell.replaceAll(' ', '').split(/(?<=[\d.])(?=[−–-])/) : cell,
  );

/**
 * Text from a PDF or a fixed format loses the space before a minus sign, as in `5/12−1/12`. The rows are parted
 * there if only then their shape `suits`, and refused if it does both ways.
 */
export function withoutTouching(
  rows: string[][],
  suits: (rows: string[][]) => boolean,
  where: (row: number) => string,
  warn: (message: string) => void,
): string[][] {
  const apart = rows.map(parted);
  const row = rows.findIndex((cells, i) => cells.length < apart[i].length);
  if (row < 0 || !suits(apart)) return rows;
  const cell = `${where(row)}: ${quote(rows[row].find((text) => TOUCHING.test(text)) ?? '')}`;
  if (suits(rows))
    throw new InputError(`${cell} may be one entry or two. Put a comma between entries, or a difference in brackets.`);
  warn(`${cell} is taken as entries that touch at a minus sign.`);
  return apart;
}
