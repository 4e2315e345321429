import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { loadMethod } from '../../src/formats/load.js';

// These files stand for those that users have saved. They are never regenerated: a reader that fails here is wrong.

const pathOf = (name: string): string => fileURLToPath(new URL(`fixtures/version-1/${name}`, import.meta.url));
const textOf = (name: string): string => readFileSync(pathOf(name), 'utf8').replaceAll('\r\n', '\n');
const names = readdirSync(pathOf('')).sort();

test('the files are as they were frozen', () => {
  const digest = createHash('sha256').update(names.map(textOf).join('')).digest('hex');
  expect(digest).toBe('2ae60f20d8fdee7c94316c2308f6cf70f1ff08514867818b43b203a87830553b');
});

test.each(names)('%s opens whole, and without a warning', (name) => {
  const { formatVersion, properties: _computed, ...fields } = JSON.parse(textOf(name.replace(/\.csv$/, '.json')));
  const warnings: string[] = [];
  expect(formatVersion).toBe(1);
  expect(loadMethod(pathOf(name), { onWarning: (message) => warnings.push(message) })).toEqual(fields);
  expect(warnings).toEqual([]);
});
