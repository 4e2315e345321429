import type { FirstOrderProblem, SecondOrderProblem } from './problem.js';
import { guard } from './user-function.js';

/** y'' = f as a first-order system in (y, y'). A known solution gives y only, so the system has none. */
export function firstOrderForm(problem: SecondOrderProblem): FirstOrderProblem {
  const { name, t0, tEnd, linear, y0, dy0 } = problem;
  const d = y0.length;
  const f = guard('f', problem, 2);
  const inner = problem.jacobian && guard('jacobian', problem, 2);
  let J: Float64Array | undefined;
  return {
    kind: 'first-order',
    name,
    t0,
    tEnd,
    linear,
    y0: [...Array.from(y0), ...Array.from(dy0)],
    f(t, y, out) {
      out.set(y.subarray(d));
      f(out.subarray(d), t, y.subarray(0, d));
    },
    jacobian:
      inner &&
      ((t, y, out) => {
        J ??= new Float64Array(d * d);
        inner(J, t, y.subarray(0, d));
        for (let i = 0; i < d; i++) {
          out[i * 2 * d + d + i] = 1;
          out.set(J.subarray(i * d, (i + 1) * d), (d + i) * 2 * d);
        }
      }),
  };
}
