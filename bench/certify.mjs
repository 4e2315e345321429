// Certificates of A-stable methods whose entries are hundred-digit fractions, beside the sampled analysis of the same
// method. Usage: node bench/certify.mjs

import { analyze } from '../dist/analysis/analyze.js';
import { certify } from '../dist/analysis/certify/certify.js';
import { ONE, rational, sum, ZERO } from '../dist/exact/rational.js';
import { blockTableau, rungeKuttaTableau } from '../dist/methods/tableau.js';
import { createRandom } from '../dist/optimize/random.js';

const random = createRandom(1);
const longInteger = () => BigInt(`1${Array.from({ length: 99 }, () => random.below(10)).join('')}`);

function methods(size, denominator) {
  const near = (x) => {
    const bottom = denominator();
    return rational((BigInt(Math.round(1e15 * x)) * bottom) / 10n ** 15n + 1n, bottom);
  };
  const indices = [...new Array(size).keys()];
  const matrix = (entry) => indices.map((i) => indices.map((j) => entry(i === j)));
  const small = () => near(0.05 * random.uniform());
  const large = () => near(1 + random.uniform());
  const weights = () => {
    const first = indices.slice(1).map(() => near((0.8 + 0.2 * random.uniform()) / size));
    return [...first, ONE.sub(sum(first))];
  };
  const D = matrix((isDiagonal) => (isDiagonal ? large() : ZERO));
  const A = matrix((isDiagonal) => (isDiagonal ? large() : small()));
  return [
    blockTableau('block', { c: indices.map((i) => i + 1), A: indices.map(weights), B: matrix(small), D }),
    rungeKuttaTableau('RK', { c: A.map(sum), A, b: weights() }),
  ];
}

function timed(run) {
  const began = performance.now();
  return [run(), (performance.now() - began) / 1000];
}

console.log('| Method | k | Denominators | Proof, s | Analysis, s | Ratio |\n|---|---|---|---|---|---|');
for (const size of [4, 6]) {
  const common = longInteger();
  for (const [label, denominator] of Object.entries({ one: () => common, 'all different': longInteger })) {
    for (const method of methods(size, denominator)) {
      const [[certificate, proof], [, analysis]] = [timed(() => certify(method)), timed(() => analyze(method))];
      if (!certificate.aStable) throw new Error(`the ${method.name} method of size ${size} was not proved A-stable`);
      const cells = [proof, analysis, proof / analysis].map((x) => x.toFixed(2));
      console.log(`| ${method.name} | ${size} | ${label} | ${cells.join(' | ')} |`);
    }
  }
}
