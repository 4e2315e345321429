/** Kept apart from the exporters, so that help and completion need not load them. */
export const EXPORT_FORMATS = [
  'json',
  'csv',
  'latex',
  'python',
  'nodepy',
  'qmat',
  'julia',
  'matlab',
  'c',
  'arkode',
  'typescript',
] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const FORMAT_OF_EXTENSION: ReadonlyMap<string, ExportFormat> = new Map([
  ['.json', 'json'],
  ['.csv', 'csv'],
  ['.tex', 'latex'],
  ['.py', 'python'],
  ['.jl', 'julia'],
  ['.m', 'matlab'],
  ['.h', 'c'],
  ['.ts', 'typescript'],
]);
