import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function buildIfStale() {
  const builtAt = changedAt('dist/index.js');
  if (readdirSync(join(root, 'src'), { recursive: true }).every((name) => changedAt(`src/${name}`) < builtAt)) return;
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', '.'], { cwd: root, stdio: 'inherit' });
}

/** Workers and the command line run from dist/, so it must be as new as the source, in watch mode too. */
export default function setup(project) {
  buildIfStale();
  project.onTestsRerun(buildIfStale);
}
