import { InputError } from '../../base/errors.js';
import { parseRational } from '../../exact/rational.js';
import { isDecimal } from '../../methods/precision.js';
import { decimalText, isIterated, mapNested, type Tableau } from '../../methods/tableau.js';
import { isLowerTriangular } from '../../numeric/matrix.js';
import * as contents from './contents.js';
import { type Exporter, linesToText, nestedList, shapeOf } from './contents.js';
import { firstOrderOnly } from './refusals.js';

/** Octal escapes end after three digits, and an escaped question mark starts no trigraph. */
function stringOf(text: string): string {
  const bytes = [...Buffer.from(text)].map((byte) => {
    if (byte < 32 || byte > 126) return `\\${byte.toString(8).padStart(3, '0')}`;
    return String.fromCharCode(byte).replace(/["\\?]/, '\\$&');
  });
  return `"${bytes.join('')}"`;
}

function literalOf(text: string): string {
  if (contents.doubleText(text) === '0.0') return '0.0';
  if (isDecimal(text)) return text;
  return text.includes('/') ? decimalText(parseRational(text)).replace(/(\.\d+?)0+$/, '$1') : `${text}.0`;
}

function header(method: Tableau, guard: string, usage: string[], body: string[]): string {
  const [first, ...rest] = [...contents.legendOf(method, ' *'), ...usage.map((line) => ` * ${line}`)];
  return linesToText(
    `/${first.trimStart()}`,
    rest,
    ' */',
    `#ifndef ${guard}`,
    `#define ${guard}`,
    '',
    body,
    '',
    '#endif',
  );
}

export const toC: Exporter = (method) => {
  const id = contents.identifierOf(method.name);
  const arrays = contents.fieldsOf(method).map(({ name, texts }) => {
    const sizes = shapeOf(texts).map((size) => `[${size}]`);
    const entries = mapNested(texts, (text) => `ODESMITH_REAL_C(${literalOf(text)})`.replace(/^\w+\(0\.0\)$/, '0'));
    return `static const ODESMITH_REAL ${id}_${name}${sizes.join('')} = ${nestedList(entries, '{}', '  ')};`;
  });
  return header(
    method,
    `ODESMITH_${id.toUpperCase()}_H`,
    ['The arrays are double. For long double, define ODESMITH_REAL as that and ODESMITH_REAL_C(x) as x##L first.'],
    [
      ...['#ifndef ODESMITH_REAL', '#define ODESMITH_REAL double', '#define ODESMITH_REAL_C(x) x', '#endif', ''],
      `enum { ${id}_stages = ${method.c.length} };`,
      ...contents.settingsOf(method).map(([name, text]) => `static const char ${id}_${name}[] = ${stringOf(text)};`),
      ...arrays,
    ],
  );
};

export const toArkode: Exporter = (given, context) => {
  const method = firstOrderOnly(given, 'ARKODE', 'c');
  if (!isLowerTriangular(method.A)) {
    const mend = isIterated(method)
      ? 'Pass --unroll M to write M iterations as one such method.'
      : 'Find an iteration for it with "odesmith search --family diagonal --corrector …", and export that with --unroll M.';
    throw new InputError(`ARKODE runs diagonally implicit methods only, and ${method.name} is fully implicit. ${mend}`);
  }
  const order = context.order();
  if (order < 1)
    throw new InputError(`ARKODE needs order 1 or more, and ${method.name} has order 0. Check its weights.`);
  if (isIterated(method)) context.warn('ARKODE solves each stage itself, so the iteration is not exported.');
  const [id, stages] = [contents.identifierOf(method.name), method.c.length];
  const list = (row: string[]): string =>
    row.map((text) => (text === '0' ? '0' : `SUN_RCONST(${literalOf(text)})`)).join(', ');
  const { c, A, b } = method.exact;
  const isExplicit = method.A.every((row, i) => row[i] === 0);
  return header(
    { ...method, iteration: undefined },
    `ODESMITH_${id.toUpperCase()}_ARKODE_H`,
    [
      'For SUNDIALS 6 or later. There is no embedding, so set a fixed step size:',
      `  ARKodeButcherTable table = ${id}_table();`,
      `  ARKStepSetTables(memory, ${order}, 0, ${isExplicit ? 'NULL, table' : 'table, NULL'});`,
      '  ARKStepSetFixedStep(memory, h);  (ARKodeSetFixedStep from SUNDIALS 7.1 on)',
      '  ARKodeButcherTable_Free(table);',
    ],
    [
      ...['#include <stddef.h>', '#include <arkode/arkode_butcher.h>', ''],
      `enum { ${id}_stages = ${stages}, ${id}_order = ${order} };`,
      `static const char ${id}_name[] = ${stringOf(method.name)};`,
      '',
      `static inline ARKodeButcherTable ${id}_table(void) {`,
      `  static sunrealtype c[${stages}] = {${list(c)}};`,
      `  static sunrealtype A[${stages} * ${stages}] = {`,
      ...A.map((row) => `    ${list(row)},`),
      '  };',
      `  static sunrealtype b[${stages}] = {${list(b)}};`,
      `  return ARKodeButcherTable_Create(${stages}, ${order}, 0, c, A, b, NULL);`,
      '}',
    ],
  );
};
