import { implicitBlock } from '../../../src/methods/implicit-block.js';
import { diagonalCoefficients, equationOrderOf, withIteration } from '../../../src/methods/tableau.js';
import { complexZeros } from '../../../src/numeric/complex-matrix.js';
import { spectralRadius } from '../../../src/numeric/eigenvalues.js';
import { logGrid } from '../../../src/numeric/supremum.js';

export const withD = (corrector, D) => withIteration(corrector, { type: 'diagonal', T: diagonalCoefficients(D) });

/** The largest ρ of (D + s)⁻¹(D − M) on a grid of s, by the QR algorithm. */
export function sampledRho(method, perDecade = 100): number {
  const [{ M }, { T }] = [implicitBlock(method), method.iteration];
  const radius = (size: number): number => {
    const [x, y] = equationOrderOf(method) === 1 ? [0, size] : [size, 0];
    const Z = complexZeros(M.length);
    for (const [at, entry] of M.flatMap((row, i) => row.map((m, j) => T[i][j] - m)).entries()) {
      const d = T[Math.floor(at / M.length)][Math.floor(at / M.length)] + x;
      [Z.re[at], Z.im[at]] = [(entry * d) / (d * d + y * y), (-entry * y) / (d * d + y * y)];
    }
    return spectralRadius(Z);
  };
  return Math.max(...[0, ...logGrid(1e-5, 100, perDecade)].map(radius));
}
