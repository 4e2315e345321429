import { InputError } from '../../base/errors.js';
import { formatJson } from '../../base/json.js';
import { unknownName } from '../../base/suggest.js';
import {
  equationOrderOf,
  isIterated,
  predictorOf,
  type RungeKuttaTableau,
  withPredictor,
} from '../../methods/tableau.js';
import { tableToText } from '../../report/terminal.js';
import type { IterationSpec } from '../../search/spec/spec.js';
import { JSON_OPTION, listArgument, textArgument, WORKERS_OPTION, workersArgument } from '../arguments.js';
import type { Command } from '../command.js';
import { methodArgument } from '../method-argument.js';
import { print, remark } from '../output.js';
import { jobArgument, SPEC_OPTIONS } from '../spec-options.js';

const SORTS = { rho: 'supRho', 'rho-infinity': 'rhoInfinity', norm: 'norm', m1: 'm1', lu: 'factorizations' } as const;
const SHARED = ['equationOrder', 'predictor', 'maxZ', 'sector', 'seed', 'starts'];

export const command: Command = {
  usage: 'compare <corrector>',
  describe: 'Search every family for a corrector, and rank the results beside LU and MIN-SR',
  positionals: { corrector: SPEC_OPTIONS.corrector.describe },
  options: {
    ...Object.fromEntries(SHARED.map((key) => [key, SPEC_OPTIONS[key]])),
    sort: { describe: `Rank by ${Object.keys(SORTS).join(', ')} (default rho)`, suggestions: Object.keys(SORTS) },
    with: { describe: 'Rank this iterated method too', repeatable: true },
    out: { describe: 'Write the tableaux to this folder' },
    force: { describe: 'Write into a folder that is not empty', flag: true },
    workers: WORKERS_OPTION,
    json: JSON_OPTION,
  },
  examples: [
    ['odesmith compare radau-iia:3', "All families for y' = f"],
    ['odesmith compare mine.txt --equation-order 2 --sort m1 --out found', 'Your corrector, with the tableaux kept'],
  ],
  async run(args) {
    const [sort, out] = [textArgument(args, 'sort')?.toLowerCase() ?? 'rho', textArgument(args, 'out')];
    if (!Object.hasOwn(SORTS, sort)) throw new InputError(unknownName('figure', sort, Object.keys(SORTS)));
    const { checkFolder, withSearches, writeTableaux } = await import('../many-searches.js');
    const { entrantsOf } = await import('../../search/studies/ranking.js');
    const { rankingTable } = await import('../../report/iteration-tables.js');
    if (out !== undefined) checkFolder(out, args.force === true);
    const job = await jobArgument(args, { family: 'diagonal' });
    const corrector = job.corrector as RungeKuttaTableau;
    const { predictor = predictorOf(corrector), maxZ = Infinity, sector } = job.spec as IterationSpec;
    const own = await Promise.all(
      listArgument(args, 'with').map(async (source) => {
        const method = await methodArgument(source, args);
        const entries = [method.A, corrector.A].map((A) => A.flat());
        const isSame =
          entries[0].length === entries[1].length && entries[0].every((x, i) => Math.abs(x - entries[1][i]) < 1e-6);
        if (!isIterated(method) || method.kind !== corrector.kind || !isSame) {
          throw new InputError(
            `--with ${source} is no iteration of ${corrector.name} for equation order ${equationOrderOf(corrector)}.`,
          );
        }
        return { label: method.name, method: withPredictor(method, predictor) };
      }),
    );
    return withSearches(workersArgument(args), async ({ search, display }) => {
      const entrants = await entrantsOf(job, search);
      const table = rankingTable([...entrants, ...own], { maxZ, sector }, SORTS[sort as keyof typeof SORTS]);
      const missing = entrants.filter((entrant) => 'reason' in entrant);
      display.clear();
      const heading = `${corrector.name} for ${corrector.kind === 'rkn' ? "y'' = f" : "y' = f"}; m₁ is for predictor ${predictor}; searches show the best found`;
      print(
        args.json
          ? formatJson({ corrector: corrector.name, rows: table.rows, missing })
          : `${heading}\n\n${tableToText(table)}`,
      );
      for (const { label, reason } of args.json ? [] : missing) remark(`No ${label}: ${reason}`);
      writeTableaux(out, entrants);
      return 0;
    });
  },
};
