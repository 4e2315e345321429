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
  '≠': '$\\ne$',
  '≤': '$\\le$',
  '≥': '$\\ge$',
  '≈': '$\\approx$',
  '±': '$\\pm$',
  '×': '$\\times$',
  '·': '$\\cdot$',
  '∘': '$\\circ$',
  '°': '$^{\\circ}$',
  '→': '$\\to$',
  '√': '$\\surd$',
  '‖': '$\\|$',
  '⊞': '$[+]$',
  '…': '\\dots{}',
  '’': "'",
  Γ: '$\\Gamma$',
  Δ: '$\\Delta$',
  ø: '{\\o}',
  Ø: '{\\O}',
  ß: '{\\ss}',
  ł: '{\\l}',
};

const LOWERED = /[₀-₎ₐ-ₜᵢⱼ]/u;
const PIECE = /([A-Za-z])(\p{M})|([₀-₎ₐ-ₜᵢⱼ]+|[¹²³⁰ⁱ⁴-ⁿᵀᵐᵛ]+)|=\u0338|[^ A-Za-z0-9()[\].,:;!?'*+=/@-]/gu;

function latexPiece(match: string, letter?: string, mark = '', script?: string): string {
  if (letter) return ACCENTS[mark] ? `\\${ACCENTS[mark]}{${letter}}` : letter;
  if (script) return `$${LOWERED.test(script) ? '_' : '^'}{${script.normalize('NFKC').replaceAll('−', '-')}}$`;
  const sign = SIGNS[match.normalize('NFC')];
  if (sign) return sign;
  if ('#$%&_'.includes(match)) return `\\${match}`;
  if (/\s/.test(match)) return ' ';
  const code = match.codePointAt(0) ?? 0;
  const greek = GREEK[code - 0x3b1];
  if (greek) return greek === 'o' ? '$o$' : `$\\${greek}$`;
  return `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
}

/** Any text as ASCII that LaTeX prints with no package. A character that it lacks is shown by its code point. */
export const latexText = (text: string): string =>
  text
    .normalize('NFD')
    .replace(PIECE, latexPiece)
    .replace(/(\$\\[A-Za-z]+)\$\$(?=[_^])/g, '$1');
