import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../command-line.js';
import { pages } from './pages.js';

test.each(pages)('the links of $name lead somewhere', ({ name, text }) => {
  const prose = text.replace(/^```[\s\S]*?^```$/gm, '').replace(/`[^`]*`/g, '');
  const targets = [...prose.matchAll(/\]\(([\w./-]+)(?:#[\w-]+)?\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(name), target)))).toEqual([]);
});

test('the README lists every page', () => {
  expect(
    pages
      .slice(1)
      .filter(({ name }) => !pages[0].text.includes(`(${name})`))
      .map(({ name }) => name),
  ).toEqual([]);
});
