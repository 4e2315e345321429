import { type Token, writtenOut } from './tokens.js';

/** What the languages disagree on. Each is told from words that only it uses. */
export interface Dialect {
  isPython: boolean;
  isJulia: boolean;
  isFortran: boolean;
  /** C or Fortran, in which 1/2 is 0. */
  truncates: boolean;
  /** Mathematica, in which a space multiplies. */
  multipliesAtSpaces: boolean;
  /** Some entry is assigned as in `a(2,1) = …`. */
  hasRoundIndices: boolean;
  /** Some entry is assigned at the index 0. */
  hasIndexZero: boolean;
  /** Whether square brackets count from 0, where the language shows. */
  countsFromZero?: boolean;
}

const BLOCK_COMMENT = /\/\*[\s\S]{0,9000}?\*\/|"""[\s\S]{0,9000}?"""/g;
const LINE_COMMENT = /(?:^|(?<=[\s;]))(?:[#%!]|\/\/).*/gm;
const FORTRAN = /\d\.\d*_[a-z]|\d\.?d[+-]?\d|^[ \t]*(?:real *[(*,:]|double precision|data +\w+ *\/)|\(\//im;

/** Roughly, for guesses that the words of a comment must not sway. */
export const withoutComments = (text: string): string => text.replace(BLOCK_COMMENT, '').replace(LINE_COMMENT, '');

export const looksLikeFortran = (text: string): boolean => FORTRAN.test(withoutComments(text));

export function dialectOf(text: string, tokens: Token[]): Dialect {
  const code = writtenOut(tokens.map((token) => (token.kind === 'string' ? { ...token, text: '"' } : token)));
  const isPython =
    /\b(?:np|numpy|jnp|sp|sympy|torch|self)\.|\b(?:def|Fraction|dtype)\b|\barray\(|\bfrom \S+ import|\.reshape/.test(
      code,
    );
  const isFortran = looksLikeFortran(text);
  const isC =
    !isFortran && (/\b(?:double|constexpr|\w*[rR]eal(?:type)?) +\w/.test(code) || /\w->\w/.test(withoutComments(text)));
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
