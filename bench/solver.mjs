// Radau IIA 3 under a tolerance, beside SciPy's Radau and LSODA and SUNDIALS' CVODE in C, at equal digits.
// All take their Jacobians by differences, and those calls of f are counted. CVODE is left out if it does not build.
// Usage: node bench/solver.mjs
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadMethod, solve, testProblem } from '../dist/index.js';
import { cpuSeconds, machine, pathOf, printTable, python, requirePython } from './common.mjs';

const NAMES = ['hires-full', 'robertson', 'van-der-pol', 'oregonator'];
const TARGETS = [5, 8];
const problems = NAMES.map((name) => ({ ...testProblem(name), jacobian: undefined }));
const radau = loadMethod('radau-iia:3');

function timed(problem, rtol) {
  const start = cpuSeconds();
  const { y, work } = solve(radau, problem, { rtol });
  return { seconds: cpuSeconds() - start, calls: work.fCalls, y };
}

if (process.argv[2] === 'first') {
  const start = performance.now();
  timed(problems[process.argv[3]], 1e-7);
  console.log((performance.now() - start) / 1000);
  process.exit();
}
requirePython(['scipy']);

/** The runs of one solver, at rtol = 10^−first, …, 10^−last. */
const runsOf = (solver, first, last, step = 1) =>
  problems.flatMap(({ tEnd, y0, atolFactor }, problem) =>
    Array.from({ length: (last - first) / step + 1 }, (_, n) => {
      const power = first + n * step;
      return { solver, problem, power, tEnd, y0, rtol: 10 ** -power, atol: atolFactor * 10 ** -power };
    }),
  );
const withResults = (runs, results) => runs.map((run, i) => ({ ...run, ...results[i] }));

function ours() {
  const runs = runsOf('odesmith', 3, 9, 0.5);
  const rounds = Array.from({ length: 12 }, () => runs.map(({ problem, rtol }) => timed(problems[problem], rtol)));
  return withResults(
    runs,
    runs.map((_, i) => rounds.map((round) => round[i]).sort((p, q) => p.seconds - q.seconds)[0]),
  );
}

function cvode() {
  const folder = mkdtempSync(join(tmpdir(), 'odesmith-'));
  const program = join(folder, 'stiff');
  const libraries = ['cvode', 'nvecserial', 'sunmatrixdense', 'sunlinsoldense'].map((name) => `-lsundials_${name}`);
  try {
    execFileSync(process.env.CC ?? 'cc', ['-O2', '-o', program, pathOf('rivals/stiff.c'), ...libraries, '-lm'], {
      stdio: 'ignore',
    });
    const runs = runsOf('CVODE', 5, 12, 0.5);
    const run = ({ problem, tEnd, rtol, atol, y0 }) =>
      JSON.parse(execFileSync(program, [problem, tEnd, rtol, atol, ...y0].map(String), { stdio: 'pipe' }));
    return withResults(runs, runs.map(run));
  } catch {
    console.error('CVODE was left out: it needs a C compiler and SUNDIALS 6.');
    return [];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The straight line of least squares. */
function lineThrough(xs, ys) {
  const [x, y] = [xs, ys].map((values) => values.reduce((sum, value) => sum + value) / values.length);
  const slope = xs.reduce((sum, u, i) => sum + (u - x) * (ys[i] - y), 0) / xs.reduce((sum, u) => sum + (u - x) ** 2, 0);
  return { at: (u) => y + slope * (u - x), inverse: (v) => x + (v - y) / slope };
}

/** Digits scatter about a line in log rtol, so that line gives the rtol for a target, and the runs near it the cost. */
function costAt(runs, target) {
  const { reference, atolFactor } = problems[runs[0].problem];
  const digitsOf = ({ y }) =>
    -Math.log10(Math.max(...y.map((x, i) => Math.abs(x - reference[i]) / (atolFactor + Math.abs(reference[i])))));
  const good = runs.filter(({ y }) => y);
  const power = lineThrough(
    good.map((run) => run.power),
    good.map(digitsOf),
  ).inverse(target);
  const near = good.toSorted((p, q) => Math.abs(p.power - power) - Math.abs(q.power - power)).slice(0, 3);
  const cost = (key) =>
    Math.exp(
      lineThrough(
        near.map((run) => run.power),
        near.map((run) => Math.log(run[key])),
      ).at(power),
    );
  return { ms: 1000 * cost('seconds'), calls: cost('calls') };
}

const inPython = [...runsOf('Radau', 3, 8), ...runsOf('LSODA', 5, 12)];
const all = [...ours(), ...cvode(), ...withResults(inPython, python('stiff.py', inPython))];
const short = (x) => (Number.isFinite(x) ? String(Number(x.toPrecision(x < 100 ? 2 : 3))) : '');

console.log(`${machine()}. Warm CPU times in ms. Digits are −log₁₀ of the largest error over atol/rtol + |y|.\n`);
printTable(
  [
    'Problem',
    'Digits',
    'odesmith',
    'Radau',
    'LSODA',
    'CVODE',
    'Radau / ours',
    'LSODA / ours',
    'Ours / CVODE',
    "f calls, over Radau's",
  ],
  NAMES.flatMap((name, problem) =>
    TARGETS.map((target) => {
      const [own, scipy, lsoda, inC] = ['odesmith', 'Radau', 'LSODA', 'CVODE'].map((solver) => {
        const runs = all.filter((run) => run.solver === solver && run.problem === problem);
        return runs.length > 0 ? costAt(runs, target) : {};
      });
      const ratios = [scipy.ms / own.ms, lsoda.ms / own.ms, own.ms / inC.ms, own.calls / scipy.calls];
      return [name, target, ...[own.ms, scipy.ms, lsoda.ms, inC.ms, ...ratios].map(short)];
    }),
  ),
);
const first = NAMES.map(
  (name, problem) =>
    `${name} ${short(1000 * execFileSync(process.execPath, [pathOf('solver.mjs'), 'first', String(problem)]))}`,
);
console.log(`\nThe first call in a new process, at rtol 1e-7, in ms: ${first.join(', ')}.`);
