import { withoutRoots } from '../../exact/rational.js';
import { isDecimal } from '../../methods/precision.js';
import { mapNested, type Nested } from '../../methods/tableau.js';
import * as contents from './contents.js';
import { type Exporter, linesToText, shapeOf } from './contents.js';

const INT64_DIGITS = 18;

const stringOf = (text: string): string =>
  `"${text.replace(/[^ -~]|["\\$]/gu, (character) =>
    /["\\$]/.test(character) ? `\\${character}` : `\\U${character.codePointAt(0)?.toString(16).padStart(8, '0')}`,
  )}"`;

const integerOf = (text: string): string => (text.length > INT64_DIGITS ? `big"${text}"` : text);
const isIrrational = (text: string): boolean => isDecimal(withoutRoots(text));
const entryOf = (text: string): string =>
  isIrrational(text) ? `big"${withoutRoots(text)}"` : text.split('/').map(integerOf).join('//');

function arrayOf(value: Nested<string>, type: string, indent: string): string {
  if (typeof value === 'string') return `${type}(${value})`;
  const [size, ...inner] = shapeOf(value);
  if (inner.length === 0) return `${type}[${value.join(', ')}]`;
  if (inner.length === 2) return `[${value.map((matrix) => arrayOf(matrix, type, indent)).join(', ')}]`;
  if (size === 1) return `fill(${type}(${value[0][0]}), 1, 1)`;
  return `${type}[\n${(value as string[][]).map((row) => `${indent}    ${row.join(' ')}\n`).join('')}${indent}]`;
}

export const toJulia: Exporter = (method) => {
  const fields = contents.fieldsOf(method).map(({ name, texts }) => {
    const type = ([texts] as string[]).flat(3).some(isIrrational) ? 'BigFloat' : 'Rational{BigInt}';
    return `    ${name} = ${arrayOf(mapNested(texts, entryOf), type, '    ')},`;
  });
  return linesToText(
    contents.legendOf(method, '#'),
    '# Float64.(method.A) gives doubles.',
    method.kind === 'rk' ? ['# For RootedTrees.jl: RungeKuttaMethod(method.A, method.b, method.c).'] : [],
    'method = (',
    contents.settingsOf(method).map(([name, text]) => `    ${name} = ${stringOf(text)},`),
    fields,
    ')',
  );
};
