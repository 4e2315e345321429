import { InputError } from '../../base/errors.js';
import { numberOfText } from '../../base/number-text.js';
import { quote } from '../../base/wording.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';

export const EXAMPLES = 'such as -3, -0.5+2i or -1e4';
const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const UNIT = String.raw`\*?(?:im|i|j)`;
const COMPLEX = new RegExp(`^(?:([+-]?${UNSIGNED})(?=[+-]))?([+-]?)(${UNSIGNED})?${UNIT}$`, 'i');
/** The blanks in "1.5 - 2i", as MATLAB and Julia print it. */
const SPACED = new RegExp(String.raw`([\d.])[ \t]*([+-])[ \t]*(${UNSIGNED}${UNIT})`, 'gi');

export function valueOfText(text: string): ComplexValue | undefined {
  const real = numberOfText(text);
  if (real !== undefined) return { re: real, im: 0 };
  const [whole, re = '0', sign, im = '1'] = COMPLEX.exec(text) ?? [];
  return whole && Number.isFinite(Number(re) + Number(im)) ? { re: Number(re), im: Number(sign + im) } : undefined;
}

export const wordsOf = (line: string): string[] =>
  line
    .replaceAll('−', '-')
    .replaceAll('+-', '-')
    .replace(SPACED, '$1$2$3')
    .split(/[\s,;()[\]"']+/)
    .filter(Boolean);

/** Values in one line of text, or undefined where a word of it is none. */
export function inlineSpectrum(text: string): ComplexValue[] | undefined {
  const values = wordsOf(text).map(valueOfText);
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** The entries of a spec's list: numbers, texts, and pairs [re, im]. */
export function listedSpectrum(entries: (number | string | number[])[], where: string): ComplexValue[] {
  return entries.flatMap((entry) => {
    if (Array.isArray(entry)) return { re: entry[0], im: entry[1] };
    const values = inlineSpectrum(String(entry));
    if (!values) throw new InputError(`${where}: ${quote(String(entry))} in "spectrum" is not a value ${EXAMPLES}.`);
    return values;
  });
}
