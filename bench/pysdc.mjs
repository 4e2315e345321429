// Sweeps of the shipped designs in pySDC, beside qmat's LU and MIN-SR-FLEX. Needs Python with pySDC and qmat.
// Usage: node bench/pysdc.mjs [--imex EE|PIC] [CORRECTOR...]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { exportMethod, loadMethod } from '../dist/index.js';
import { alignColumns } from '../dist/report/terminal.js';
import { python, requirePython } from './common.mjs';

const QUADRATURES = { 'radau-iia': 'RADAU-RIGHT', 'lobatto-iiia': 'LOBATTO', gauss: 'GAUSS' };
const RIVALS = { TRI: 'LU', TRI2: 'LU', 'ONE-LU': 'LU', DIAG: 'MIN-SR-FLEX' };
const NAMES = [...new Set(Object.values(RIVALS)), ...Object.keys(RIVALS)];

const { values, positionals } = parseArgs({ options: { imex: { type: 'string' } }, allowPositionals: true });

function sweepsOf(corrector, folder) {
  const [family, stages] = corrector.split(':');
  const runs = NAMES.map((name, i) => {
    const module = `design_${family.replace('-', '_')}_${stages}_${i}`;
    const method = loadMethod(`${corrector}@${name in RIVALS ? name : 'TRI'}`);
    writeFileSync(join(folder, `${module}.py`), exportMethod(method, 'qmat'));
    const nodes = { num_nodes: Number(stages), quad_type: QUADRATURES[family], QE: values.imex };
    return { module, parameters: name in RIVALS ? nodes : { ...nodes, QI: name } };
  });
  return Object.fromEntries(python('pysdc_sweeps.py', { folder, runs }).map((sweeps, i) => [NAMES[i], sweeps]));
}

requirePython(['pySDC', 'qmat']);
const folder = mkdtempSync(join(tmpdir(), 'odesmith-pysdc-'));
try {
  for (const corrector of positionals.length > 0 ? positionals : ['radau-iia:3', 'radau-iia:4', 'radau-iia:5']) {
    const sweeps = sweepsOf(corrector, folder);
    const problems = Object.keys(sweeps.LU);
    const ratio = (name) =>
      problems.reduce((product, key) => (product * sweeps[name][key]) / sweeps[RIVALS[name]][key], 1) **
      (1 / problems.length);
    const rows = [
      [corrector, ...NAMES],
      ...problems.map((key) => [key, ...NAMES.map((name) => sweeps[name][key].toFixed(1))]),
      ['ratio to its rival', ...NAMES.map((name) => (name in RIVALS ? ratio(name).toFixed(2) : ''))],
    ];
    console.log(`${alignColumns(rows)}\n`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
