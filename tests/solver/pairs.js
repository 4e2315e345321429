// Published methods of the kinds that the named correctors leave out.
import { readTableau } from '../../src/formats/load.js';

/** From the rows of a lower triangle, the last of which is b. */
function stifflyAccurate(name, rows, embedded) {
  const A = rows.map((row) => rows.map((_, j) => row[j] ?? 0));
  return readTableau({ name, A, b: A.at(-1), ...(embedded && { embedded: { b: embedded } }) });
}

// biome-ignore format: a line for each stage
/** Hairer and Wanner's SDIRK 4(3). */
export const sdirk = stifflyAccurate('sdirk', [
  ['1/4'],
  ['1/2', '1/4'],
  ['17/50', '-1/25', '1/4'],
  ['371/1360', '-137/2720', '15/544', '1/4'],
  ['25/24', '-49/48', '125/16', '-85/12', '1/4'],
], ['59/48', '-17/96', '225/32', '-85/12', 0]);

// biome-ignore format: a line for each stage
const KENNEDY_CARPENTER = [
  [0],
  ['1/4', '1/4'],
  ['8611/62500', '-1743/31250', '1/4'],
  ['5012029/34652500', '-654441/2922500', '174375/388108', '1/4'],
  ['15267082809/155376265600', '-71443401/120774400', '730878875/902184768', '2285395/8070912', '1/4'],
  ['82889/524892', 0, '15625/83664', '69875/102672', '-2260/8211', '1/4'],
];

/** Kennedy and Carpenter's ESDIRK of order 4, without its embedded row and with it. */
export const esdirk = stifflyAccurate('esdirk', KENNEDY_CARPENTER);
export const esdirkPair = stifflyAccurate('esdirk-pair', KENNEDY_CARPENTER, [
  '4586570599/29645900160',
  0,
  '178811875/945068544',
  '814220225/1159782912',
  '-3700637/11593932',
  '61727/225920',
]);

// biome-ignore format: a line for each stage
/** Dormand and Prince's explicit pair 5(4). */
export const dormandPrince = stifflyAccurate('dormand-prince', [
  [0],
  ['1/5'],
  ['3/40', '9/40'],
  ['44/45', '-56/15', '32/9'],
  ['19372/6561', '-25360/2187', '64448/6561', '-212/729'],
  ['9017/3168', '-355/33', '46732/5247', '49/176', '-5103/18656'],
  ['35/384', 0, '500/1113', '125/192', '-2187/6784', '11/84'],
], ['5179/57600', 0, '7571/16695', '393/640', '-92097/339200', '187/2100', '1/40']);

/** The largest error at the end, in tolerances. */
export function errorInTolerances(problem, { y }, rtol) {
  const known = problem.reference ?? problem.exact(problem.tEnd);
  const floor = problem.atolFactor ?? 1e-3;
  return Math.max(...y.map((x, i) => Math.abs(x - known[i]) / (rtol * (floor + Math.abs(known[i])))));
}
