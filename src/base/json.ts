const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;

/** JSON with each row of scalars on one line. Infinite figures become the strings "Infinity" and "-Infinity". */
export const formatJson = (value: unknown): string => `${render(value, '')}\n`;

function render(value: unknown, indent: string): string {
  if (typeof value === 'number' && !Number.isFinite(value)) return `"${value}"`;
  if (isScalar(value)) return JSON.stringify(value ?? null);
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    if (value.every(isScalar)) return `[${value.map((item) => render(item, '')).join(', ')}]`;
    return `[\n${value.map((item) => inner + render(item, inner)).join(',\n')}\n${indent}]`;
  }
  const fields = Object.entries(value as object)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${inner}${JSON.stringify(key)}: ${render(item, inner)}`);
  return fields.length === 0 ? '{}' : `{\n${fields.join(',\n')}\n${indent}}`;
}
