/*
 * The text of a coefficient with square roots, as in (88-7*sqrt(6))/360: integers only, over one denominator. It is
 * valid Python, MATLAB and Julia.
 */

/** Σ a√n / denominator. `terms` takes each n to its a, which is not 0; n = 1 is the rational part. */
export interface RootSum {
  terms: Map<bigint, bigint>;
  denominator: bigint;
}

const TERM = String.raw`(?:(?:\d+\*)?sqrt\(\d+\)|\d+)`;
const SUM = `-?${TERM}(?:[+-]${TERM})*`;
const ROOT_TEXT = new RegExp(String.raw`^(?:(${SUM})|(-?${TERM})/([1-9]\d*)|\((${SUM})\)/([1-9]\d*))$`);

export const hasRoots = (text: string): boolean => text.includes('sqrt');

/** The terms as they are written: the radicands need not be free of squares. */
export function parseRootText(text: string): RootSum {
  const match = ROOT_TEXT.exec(text);
  if (!match) throw new RangeError(`"${text}" is not a sum of square roots in the form (88-7*sqrt(6))/360`);
  const terms = new Map<bigint, bigint>();
  for (const term of (match[1] ?? match[2] ?? match[4]).split(/(?=[+-])/)) {
    const [, sign, factor, radicand = '1'] = /^([+-]?)(\d*)\*?(?:sqrt\((\d+)\))?$/.exec(term) as RegExpExecArray;
    addTerm(terms, BigInt(radicand), BigInt(sign + (factor || '1')));
  }
  return { terms, denominator: BigInt(match[3] ?? match[5] ?? 1) };
}

export function addTerm(terms: RootSum['terms'], radicand: bigint, factor: bigint): void {
  const total = (terms.get(radicand) ?? 0n) + factor;
  if (total === 0n || radicand === 0n) terms.delete(radicand);
  else terms.set(radicand, total);
}

function numeratorText({ terms }: RootSum, root: (radicand: bigint) => string, times: string): string {
  const written = [...terms]
    .sort(([m], [n]) => (m < n ? -1 : 1))
    .map(([n, a]) => (n === 1n ? `${a}` : a * a === 1n ? `${a < 0n ? '-' : ''}${root(n)}` : `${a}${times}${root(n)}`));
  return written.join('+').replaceAll('+-', '-') || '0';
}

/** Without a root, this is an integer or `p/q`. */
export function formatRootText(x: RootSum): string {
  const top = numeratorText(x, (n) => `sqrt(${n})`, '*');
  return x.denominator === 1n ? top : `${x.terms.size > 1 ? `(${top})` : top}/${x.denominator}`;
}

/** A root text for math mode, as in `\frac{88-7\sqrt{6}}{360}`. */
export function rootsLatex(text: string): string {
  const { terms, denominator } = parseRootText(text);
  const sign = denominator > 1n && [...terms.values()].every((a) => a < 0n) ? -1n : 1n;
  const signed = new Map([...terms].map(([n, a]) => [n, sign * a]));
  const top = numeratorText({ terms: signed, denominator }, (n) => `\\sqrt{${n}}`, '');
  return denominator === 1n ? top : `${sign < 0n ? '-' : ''}\\frac{${top}}{${denominator}}`;
}
