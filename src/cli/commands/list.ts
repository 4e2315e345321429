import { readFileSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { formatJson } from '../../base/json.js';
import { unknownName } from '../../base/suggest.js';
import { type BundledFile, bundledFiles } from '../../platform/bundled.js';
import { formatNumber } from '../../report/report.js';
import { alignColumns } from '../../report/terminal.js';
import { JSON_OPTION, textArgument } from '../arguments.js';
import type { Command } from '../command.js';
import { print } from '../output.js';

interface ListedItem {
  name: string;
  group?: string;
  description: string;
}

const read = ({ path }: BundledFile) => JSON.parse(readFileSync(path, 'utf8'));

function describeMethod(file: BundledFile): ListedItem {
  const { kind, iteration, properties = {} } = read(file);
  const words = [
    iteration ? `${kind}, ${iteration.type}` : kind,
    `order ${properties.order}`,
    typeof properties.supRho === 'number' && `sup ρ ${formatNumber(properties.supRho)}`,
    !iteration && properties.aStable && (properties.lStable ? 'L-stable' : 'A-stable'),
  ];
  return { name: file.name, group: file.group, description: words.filter(Boolean).join(', ') };
}

function describeSpec(file: BundledFile): ListedItem {
  const { description: _text, $schema: _schema, family, ...fields } = read(file);
  const words = Object.entries(fields).map(([key, value]) => `${key} ${value}`);
  return { name: file.name, group: file.group, description: [family, ...words].join(', ') };
}

const byName = (files: BundledFile[]): BundledFile[] => {
  const padded = ({ group, name }: BundledFile): string =>
    `${group === 'published' ? '' : group} ${name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(3, '0'))}`;
  return files.sort((p, q) => (padded(p) < padded(q) ? -1 : 1));
};

const TOPICS: Record<string, () => ListedItem[] | Promise<ListedItem[]>> = {
  correctors: () =>
    Object.entries({
      'gauss:S': 'Gauss collocation with S = 1 to 12 stages',
      'radau-iia:S': 'Radau IIA',
      'lobatto-iiia:S': 'Lobatto IIIA; S counts the explicit first stage',
      'newton-cotes:S': 'Evenly spaced nodes from 0 to 1',
      'nodes:0,3/4,1': 'Collocation on any nodes',
      'CORRECTOR@MATRIX': 'With the iteration matrix LU, MIN-SR-NS, MIN-SR-S or MIN-SR-FLEX',
    }).map(([name, description]) => ({ name, description })),
  methods: () => byName(bundledFiles('tableaux')).map(describeMethod),
  specs: () => byName(bundledFiles('searches')).map(describeSpec),
  async tables() {
    const { REPRODUCTIONS } = await import('../../reproduce/catalogue.js');
    return REPRODUCTIONS.map(({ id, paper, title }) => ({ name: id, group: paper ?? 'own', description: title }));
  },
  async problems() {
    const { TEST_PROBLEMS } = await import('../../solver/problems/registry.js');
    return TEST_PROBLEMS.map(({ name, description }) => ({ name, description }));
  },
};

function section(topic: string, entries: ListedItem[]): string {
  const groups = [...new Set(entries.map(({ group }) => group))];
  const blocks = groups.map((group) => {
    const rows = entries
      .filter((entry) => entry.group === group)
      .map(({ name, description }) => [`  ${name}`, description]);
    return `${topic}${group ? `, ${group}` : ''}:\n${alignColumns(rows)}`;
  });
  return blocks.join('\n\n');
}

export const command: Command = {
  usage: 'list [topic]',
  describe: 'List the correctors and bundled methods, or the specs, tables or test problems',
  positionals: { topic: Object.keys(TOPICS).join(', ') },
  suggest: () => Object.keys(TOPICS),
  options: { json: JSON_OPTION },
  examples: [
    ['odesmith list', 'Every name that a METHOD can be'],
    ['odesmith list tables', 'What reproduce can rerun'],
  ],
  async run(args) {
    const topic = textArgument(args, 'topic')?.toLowerCase();
    if (topic !== undefined && !Object.hasOwn(TOPICS, topic)) {
      throw new InputError(unknownName('topic', topic, Object.keys(TOPICS)));
    }
    const topics = topic ? [topic] : ['correctors', 'methods'];
    const lists = await Promise.all(topics.map(async (name) => [name, await TOPICS[name]()] as const));
    const more = topic ? [] : ['See also: odesmith list specs, odesmith list tables, odesmith list problems'];
    print(
      args.json
        ? formatJson(Object.fromEntries(lists))
        : [...lists.map((list) => section(...list)), ...more].join('\n\n'),
    );
    return 0;
  },
};
