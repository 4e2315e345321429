const GREEK: Record<string, string> = {
  α: 'alpha',
  β: 'beta',
  γ: 'gamma',
  δ: 'delta',
  θ: 'theta',
  λ: 'lambda',
  μ: 'mu',
  σ: 'sigma',
  ω: 'omega',
  π: 'pi',
};

/** One spelling for `γ₁`, `\gamma_{1}` and `gamma_1`, and a dot for `->` and `%`. */
export const canonicalName = (name: string): string =>
  name
    .replace(/->|%/g, '.')
    .replace(/[₀-₉]+/g, (digits) => `_${digits.normalize('NFKC')}`)
    .replace(/[α-ω]/g, (letter) => GREEK[letter] ?? letter)
    .replace(/[\\{} ]/g, '')
    .replace(',', '_');

const NUMBER_OR_NAME = /(?:\d+\.?\d*|\.\d+)(?:[edq][+-]?\d+)?|((?:\\?[a-z]+|[α-ω])(?:_\{[\w, ]+\}|_\w|[\d₀-₉]+)?)/gi;

/** A formula with the value of each name that has one. */
export const withConstants = (text: string, lookUp: (name: string) => string | undefined): string =>
  text.replace(NUMBER_OR_NAME, (match, name) => {
    const value = name && lookUp(canonicalName(name));
    return value ? `({${value.replaceAll(' ', '')}})` : match;
  });
