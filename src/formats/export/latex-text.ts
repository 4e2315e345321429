const GREEK = (
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon ' +
  'varphi chi psi omega'
).split(' ');

const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u030c': 'v',
  '\u0327': 'c',
};

const SIGNS: Record<string, string> = {
  '\\': '$\\backslash$',
  '^': '\\^{}',
  '~': '\\~{}',
  '<': '$<$',
  '>': '$>$',
  '|': '$|$',
  '{': '$\\{$',
  '}': '$\\}$',
  '"': "''",
  '–': '--',
  '—': '---',
  '−': '$-$',
  '∞': '$\\infty$',
  ø: '{\\o}',
  Ø: '{\\O}',
  ß: '{\\ss}',
  ł: '{\\l}',
};

/** Any text as ASCII that LaTeX prints with no package. A character that it lacks is shown by its code point. */
export function latexText(text: string): string {
  return text.normalize('NFD').replace(/([A-Za-z])(\p{M})|[^ A-Za-z0-9()[\].,:;!?'*+=/@-]/gu, (match, letter, mark) => {
    if (letter && ACCENTS[mark]) return `\\${ACCENTS[mark]}{${letter}}`;
    if (letter) return letter;
    if (SIGNS[match]) return SIGNS[match];
    if ('#$%&_'.includes(match)) return `\\${match}`;
    if (/\s/.test(match)) return ' ';
    const code = match.codePointAt(0) ?? 0;
    const greek = GREEK[code - 0x3b1];
    if (greek) return greek === 'o' ? '$o$' : `$\\${greek}$`;
    return `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
  });
}
