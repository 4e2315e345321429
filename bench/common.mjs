// What the benchmarks of the iteration searches share.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

export const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

export const machine = () => `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`;

export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function median(values) {
  const sorted = values.toSorted((p, q) => p - q);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs a script of bench/rivals on one thread. It reads JSON from stdin and prints JSON. */
export function python(script, request) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  const options = { input: JSON.stringify(request), env, encoding: 'utf8', maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(process.env.PYTHON ?? 'python3', ['-B', pathOf(`rivals/${script}`)], options));
}

export function requirePython(modules) {
  try {
    execFileSync(process.env.PYTHON ?? 'python3', ['-c', `import ${modules.join(', ')}`], { stdio: 'ignore' });
  } catch {
    console.error(`This benchmark needs python3 with ${modules.join(' and ')}. Set PYTHON to use another interpreter.`);
    process.exit(2);
  }
}

export function printTable(headings, rows) {
  for (const cells of [headings, headings.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}
