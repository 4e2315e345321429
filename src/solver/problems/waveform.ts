import type { TestProblem } from './entry.js';
import { transistor, transistorSemiExplicit } from './transistor.js';

/** Nonzero entries of the linear part, as row, column and value. */
// biome-ignore format: a line for each equation
const LINEAR = [
  [0, 0, -1.71], [0, 1, 0.43], [0, 2, 8.32],
  [1, 0, 1.71], [1, 1, -8.75],
  [2, 2, -10.03], [2, 3, 0.43], [2, 4, 0.035],
  [3, 1, 8.32], [3, 2, 1.71], [3, 3, -1.12],
  [4, 4, -1.745], [4, 5, 0.43], [4, 6, 0.43],
  [5, 3, 0.69], [5, 4, 1.71], [5, 5, -0.43], [5, 6, 0.69],
  [6, 6, -1.81],
  [7, 6, 1.81],
];
/** The factors of y₆y₈ in the last three equations. */
const REACTION = [-280, 280, -280];

/** Starts at t = 5, past the transient from y(0) = (1, 0, …, 0, 0.0057). Both ends are good to about 1e-14. */
const hires: TestProblem = {
  name: 'hires',
  alias: 'waveform-4.1',
  description: "Schäfer's eight stiff reactions of photomorphogenesis",
  parameters: {},
  create: () => ({
    kind: 'first-order',
    t0: 5,
    tEnd: 305,
    steps: 20,
    atolFactor: 1e-4,
    blocks: [4, 4],
    y0: [
      0.03165167570456929, 0.006481549531058162, 0.004583451064747286, 0.08974323273518035, 0.1624514537526562,
      0.6850438961444335, 0.005646700341920547, 5.3299658079452286e-5,
    ],
    f(_t, y, out) {
      out[0] = 0.0007;
      for (const entry of LINEAR) out[entry[0]] += entry[2] * y[entry[1]];
      for (let i = 0; i < 3; i++) out[5 + i] += REACTION[i] * y[5] * y[7];
    },
    jacobian(_t, y, out) {
      for (const [i, j, value] of LINEAR) out[8 * i + j] = value;
      for (const [i, factor] of REACTION.entries()) {
        out[8 * (5 + i) + 5] += factor * y[7];
        out[8 * (5 + i) + 7] += factor * y[5];
      }
    },
    reference: [
      0.0009453257127698593, 0.00018507454837364974, 9.881348261254914e-5, 0.0015490383937200032, 0.009204025446258634,
      0.03145322089050218, 0.004732937542346161, 0.0009670624576538229,
    ],
  }),
};

export const WAVEFORM_PROBLEMS: TestProblem[] = [hires, transistor, transistorSemiExplicit];
