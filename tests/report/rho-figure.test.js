import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RHO_FIGURE, rhoFigure } from '../../scripts/rho-figure.mjs';

const legendOf = (svg) => svg.match(/[^>]*sup ρ = [\d.]+/g);

test("the README's picture shows the bundled methods; if not, run node scripts/rho-figure.mjs", () => {
  const legend = legendOf(rhoFigure());
  expect(legend).toHaveLength(2);
  expect(legendOf(readFileSync(RHO_FIGURE, 'utf8'))).toEqual(legend);
});
