import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN, ROOT, workspace } from '../command-line.js';
import { pages } from './pages.js';

const { path } = workspace();
mkdirSync(path('bin'));
writeFileSync(path('bin/odesmith'), `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`, { mode: 0o755 });
mkdirSync(path('node_modules'));
symlinkSync(ROOT, path('node_modules/odesmith'));
const env = { ...process.env, PATH: [path('bin'), dirname(process.execPath), process.env.PATH].join(delimiter) };

/** A here-document or a line that ends in a backslash is one command with the lines that follow. */
const commandsOf = (block) => block.match(/^.*<<\s*'?(\w+)'?.*\n[\s\S]*?^\1$|^(?:.*\\\n)*.+$/gm);

// Blocks marked `sh` run line by line, and those marked `js` as modules. Each page has an empty folder.
test.each(pages.filter(({ text }) => /^```(sh|js)$/m.test(text)))('the examples of $name run', ({ name, text }) => {
  const cwd = path(name.replace(/\W/g, '-'));
  mkdirSync(cwd);
  for (const [, language, block] of text.matchAll(/^```(sh|js)\n([\s\S]*?)^```$/gm)) {
    if (language === 'js') writeFileSync(join(cwd, 'example.mjs'), block);
    for (const command of language === 'js' ? ['node example.mjs'] : commandsOf(block)) {
      const { status, stderr } = spawnSync('bash', ['-c', command], { cwd, env, encoding: 'utf8' });
      expect(status, `${language === 'js' ? block : command}\n${stderr}`).toBe(
        Number(/# exit (\d+)/.exec(command)?.[1] ?? 0),
      );
    }
  }
});
