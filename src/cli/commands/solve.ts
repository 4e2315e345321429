import { InputError } from '../../base/errors.js';
import { formatJson } from '../../base/json.js';
import { checkOutput } from '../../platform/atomic.js';
import { alignColumns } from '../../report/terminal.js';
import { PROBLEM_NAMES } from '../../solver/problems/registry.js';
import { type Solution, SolveError } from '../../solver/solution.js';
import { EQUATION_ORDER_OPTION, FORCE_OPTION, JSON_OPTION, textArgument } from '../arguments.js';
import type { Command } from '../command.js';
import { METHOD_HELP, methodArgument } from '../method-argument.js';
import { print, warn } from '../output.js';
import { parametersOf, SOLVE_OPTIONS, solveOptionsOf } from '../solve-options.js';
import { TrajectoryFile } from '../trajectory-file.js';

const SHOWN_ENTRIES = 10;

function vectorText(values: number[]): string {
  const rest = values.length - SHOWN_ENTRIES;
  return values.slice(0, SHOWN_ENTRIES).join('  ') + (rest > 0 ? `  … and ${rest} more (see --json)` : '');
}

function summary({ t, y, dy, steps, error, digits, work, threads, predictorCounts }: Solution): string[][] {
  const counts = (all: number, sequential: number): string => `${all} (${sequential} sequential)`;
  const complex = work.complexFactorizations > 0 ? `, ${work.complexFactorizations} of them complex` : '';
  const rows: [string, string | number | undefined][] = [
    ['steps', steps],
    ['t', t],
    ['y', vectorText(y)],
    ["y'", dy && vectorText(dy)],
    ['error', error?.toExponential(2)],
    ['digits', digits?.toFixed(2)],
    ['f calls', counts(work.fCalls, work.sequentialFCalls)],
    ['Jacobians', work.jacobians],
    ['LUs', counts(work.factorizations, work.sequentialFactorizations) + complex],
    ['solves', counts(work.solves, work.sequentialSolves)],
    ['implicit systems', `${work.sequentialSystems} sequential`],
    ['iterations', work.iterations],
    ['predictor orders', predictorCounts?.map((count, q) => `${q + 1}: ${count}`).join('  ')],
    ['threads', threads],
  ];
  return rows.filter(([, value]) => value !== undefined).map((row) => row.map(String));
}

export const command: Command = {
  usage: 'solve <method>',
  describe: 'Integrate a test problem or one of your own',
  positionals: { method: METHOD_HELP },
  options: {
    problem: { describe: `A JavaScript module, or one of: ${PROBLEM_NAMES.join(', ')}`, suggestions: PROBLEM_NAMES },
    parameter: { describe: 'NAME=VALUE, a parameter of the problem', repeatable: true },
    tEnd: { describe: 'Another end of the interval' },
    ...SOLVE_OPTIONS,
    equationOrder: EQUATION_ORDER_OPTION,
    out: { describe: 'Write the trajectory to this CSV file' },
    force: FORCE_OPTION,
    json: JSON_OPTION,
  },
  examples: [
    ['odesmith solve ELC2 --problem kramarz --steps 1000 --iterations 2', 'Two diagonal iterations in each step'],
    ['odesmith solve block-3.14 --problem kaps --parameter epsilon=1e-6', 'A block method on a stiff problem'],
    ['odesmith solve radau-iia:3 --problem mine.mjs --out mine.csv', 'Your own problem, with its trajectory'],
  ],
  async run(args) {
    const source = textArgument(args, 'problem');
    if (!source)
      throw new InputError(`--problem is needed: a JavaScript module, or one of ${PROBLEM_NAMES.join(', ')}.`);
    const options = solveOptionsOf(args);
    const out = textArgument(args, 'out');
    if (out !== undefined) checkOutput(out, args.force === true);
    const [{ solve }, { loadProblem }, { solutionSize }] = await Promise.all([
      import('../../solver/solve.js'),
      import('../../solver/problem/load-problem.js'),
      import('../../solver/problem/exact-solution.js'),
    ]);
    const method = await methodArgument(String(args.method), args);
    const problem = await loadProblem(source, parametersOf(args));
    const file = out === undefined ? undefined : new TrajectoryFile(out);

    const show = (solution: Solution, failure?: object): void => {
      const names = { method: method.name, problem: problem.name };
      const heading = Object.entries(names) as string[][];
      print(
        args.json ? formatJson({ ...names, ...solution, failure }) : alignColumns([...heading, ...summary(solution)]),
      );
      file?.close();
    };
    try {
      const solution = solve(method, problem, { ...options, onStep: file?.add.bind(file) });
      show(solution);
      if ((solution.error ?? 0) > (solutionSize(problem) || Infinity)) {
        warn('the error is larger than the solution. Take more steps or more iterations.');
      }
      return 0;
    } catch (error) {
      if (error instanceof SolveError) {
        const { reason, step, message, solution } = error;
        show(solution, { reason, step, t: solution.t, message });
      }
      throw error;
    }
  },
};
