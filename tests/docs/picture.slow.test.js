import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { README_FIGURE, readmeFigure } from '../../scripts/readme-figure.mjs';

test("the README's picture is current; if not, run node scripts/readme-figure.mjs", () => {
  expect(readFileSync(README_FIGURE, 'utf8')).toBe(readmeFigure());
});
