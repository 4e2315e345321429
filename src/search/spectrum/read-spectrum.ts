import { InputError } from '../../base/errors.js';
import { numberOfText } from '../../base/number-text.js';
import { quote } from '../../base/wording.js';
import type { ComplexValue } from '../../numeric/complex-matrix.js';

const EXAMPLES = 'such as -3, -0.5+2i or -1e4';
const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const UNIT = String.raw`\*?(?:im|i|j)`;
const COMPLEX = new RegExp(`^(?:([+-]?${UNSIGNED})(?=[+-]))?([+-]?)(${UNSIGNED})?${UNIT}$`, 'i');
/** The blanks in "1.5 - 2i", as MATLAB and Julia print it. */
const SPACED = new RegExp(String.raw`([\d.])[ \t]*([+-])[ \t]*(${UNSIGNED}${UNIT})`, 'gi');

function valueOfText(text: string): ComplexValue | undefined {
  const real = numberOfText(text);
  if (real !== undefined) return { re: real, im: 0 };
  const [whole, re = '0', sign, im = '1'] = COMPLEX.exec(text) ?? [];
  return whole && Number.isFinite(Number(re) + Number(im)) ? { re: Number(re), im: Number(sign + im) } : undefined;
}

const wordsOf = (line: string): string[] =>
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

/**
 * A text or CSV file: a value on each line, two columns of real and imaginary parts, or one list. A first line
 * without values is a header, and may name the columns `re` and `im` among others. # and % begin comments.
 */
export function spectrumOfText(text: string, path: string, onWarning?: (message: string) => void): ComplexValue[] {
  const isNested = /[[(]\s*[[(]/.test(text);
  const lines = (isNested ? text.replace(/([\])])[ \t]*,?[ \t]*([[(])/g, '$1\n$2') : text)
    .split('\n')
    .map((line, i) => ({ number: i + 1, words: wordsOf(line.replace(/[#%].*/, '')) }))
    .filter(({ words }) => words.length > 0);
  const hasHeader =
    lines.length > 1 && lines[0].words.every((word) => /^\p{L}/u.test(word) && !/^(nan|inf)/i.test(word));
  const header = hasHeader ? (lines.shift()?.words ?? []) : [];
  const rows = lines.map(({ number, words }) =>
    words.map((word) => {
      const value = valueOfText(word);
      if (!value) throw new InputError(`${path}, line ${number}: ${quote(word)} is not a finite value ${EXAMPLES}.`);
      return value;
    }),
  );
  const width = rows[0]?.length ?? 0;
  const isTable = width > 1 && rows.every((row) => row.length === width);
  const isReal = rows.every((row) => row.every(({ im }) => im === 0));
  // An unnamed first column, such as the index that pandas writes, leaves the header one word short.
  const [re, im] = [/^re/i, /^im/i].map((name) => header.findIndex((word) => name.test(word)));
  const shift = width - header.length;
  if (isTable && re >= 0 && im >= 0 && (shift === 0 || shift === 1)) {
    return rows.map((row) => ({ re: row[re + shift].re, im: row[im + shift].re }));
  }
  if (text.includes('[') && !isNested) return rows.flat();
  const isNumbered = rows.length > 2 && rows.every((row, i) => row[0].re === rows[0][0].re + i && row[0].re >= 0);
  if (isTable && isNumbered && width === 2) return rows.map((row) => row[1]);
  if (isTable && isReal && width === 2) {
    if (rows.length === 1)
      onWarning?.(`${path}: its two numbers are read as the real and imaginary part of one value.`);
    return rows.map(([x, y]) => ({ re: x.re, im: y.re }));
  }
  if (rows.length > 1 && isReal && rows.some((row) => row.length > 1)) {
    throw new InputError(
      `${path}: give one value a line, or two columns of real and imaginary parts, or name the columns "re" and "im".`,
    );
  }
  return rows.flat();
}
