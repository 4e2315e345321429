import type { Token } from './tokens.js';

/** What the languages disagree on. Each is told from words that only it uses. */
export interface Dialect {
  isPython: boolean;
  isJulia: boolean;
  isFortran: boolean;
  /** C or Fortran, in which 1/2 is 0. */
  truncates: boolean;
  /** Mathematica, in which a space multiplies. */
  multipliesAtSpaces: boolean;
  hasRoundIndices: boolean;
  /** Some entry is assigned at the index 0. */
  hasIndexZero: boolean;
  /** Whether square brackets count from 0, where the language shows. */
  countsFromZero?: boolean;
}

export const FORTRAN: RegExp = /\d\.\d*(?:d[+-]?\d|_[a-z])|^[ \t]*(?:real *[(*,:]|double precision)|\(\//im;

export function dialectOf(text: string, tokens: Token[]): Dialect {
  const code = tokens.map(({ kind, text, spaced }) => (spaced ? ' ' : '') + (kind === 'string' ? '"' : text)).join('');
  const isPython =
    /\b(?:np|numpy|jnp|sp|sympy|torch|self)\.|\b(?:def|Fraction|dtype|array)\b|\bfrom \S+ import|\.reshape/.test(code);
  const isFortran = FORTRAN.test(text);
  const isC = !isFortran && (/\b(?:double|constexpr|\w*[rR]eal(?:type)?) +\w/.test(code) || /\w->\w/.test(text));
  const isJulia = !isPython && !isC && (/\d ?\/\/ ?\d/.test(text) || /\b(?:Float64|BigFloat|end)\b|\(T,/.test(code));
  const hasArraysOfC = isC && /= ?\{|\w\.\w+\[/.test(code);
  return {
    isPython,
    isJulia,
    isFortran,
    truncates: isC || isFortran,
    multipliesAtSpaces: !isC && !isFortran && !isPython && /\{\s*\{|Sqrt\[/.test(code),
    hasRoundIndices: /\w\([\d, :]{1,20}\) ?=/.test(code),
    hasIndexZero: /[\w\]][[(] ?(?:[^[\]()\n]{1,20}, ?)?0 ?(?:[,:][^[\]()\n]{0,20})?[\])](?:\[\w+\])? ?=/.test(code),
    countsFromZero: isPython || hasArraysOfC ? true : isJulia ? false : undefined,
  };
}
