import { InputError } from '../../base/errors.js';
import { checkOutput, writeAtomically } from '../../platform/atomic.js';
import { PROBLEM_NAMES } from '../../solver/problems/registry.js';
import { EQUATION_ORDER_OPTION, FORCE_OPTION, integerArgument, listArgument, textArgument } from '../arguments.js';
import type { Command } from '../command.js';
import { METHOD_HELP, methodArgument } from '../method-argument.js';
import { print, remark } from '../output.js';

export const command: Command = {
  usage: 'report <methods..>',
  describe: 'Write an HTML page with the figures and plots of one method or several',
  positionals: { methods: METHOD_HELP },
  options: {
    out: { describe: 'The HTML file. Without it the page goes to stdout' },
    iterations: { describe: 'Show, certify and run this many iterations. Default: chosen for each method' },
    problem: {
      describe: 'For work against precision: a test problem or a JavaScript module. May be repeated',
      repeatable: true,
      suggestions: PROBLEM_NAMES,
    },
    equationOrder: EQUATION_ORDER_OPTION,
    force: FORCE_OPTION,
  },
  examples: [
    ['odesmith report ELC2 --out elc2.html', 'One method'],
    ['odesmith report rkn-3-radau-iia-4-printed rkn-3-radau-iia-4 --out both.html', 'Two side by side'],
  ],
  async run(args) {
    const out = textArgument(args, 'out');
    if (out !== undefined) checkOutput(out, args.force === true);
    else if (process.stdout.isTTY) throw new InputError('Give --out FILE.html, or send the page to a pipe.');
    const iterations = integerArgument(args, 'iterations', 1, 100);
    const methods = [];
    for (const source of listArgument(args, 'methods')) methods.push(await methodArgument(source, args));
    const { loadProblem } = await import('../../solver/problem/load-problem.js');
    const problems = await Promise.all(listArgument(args, 'problem').map((source) => loadProblem(source)));
    const { methodPage } = await import('../../report/method-page.js');
    const html = methodPage(methods, { iterations, problems: problems.length > 0 ? problems : undefined });
    if (out === undefined) print(html);
    else {
      writeAtomically(out, html);
      remark(`Wrote ${out}`);
    }
    return 0;
  },
};
