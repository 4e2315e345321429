/** The value of a decimal or a fraction `p/q` as it is typed in a flag or a spec; undefined if it has no finite one. */
export function numberOfText(text: string): number | undefined {
  const parts = text.replace('−', '-').split('/');
  const [top, bottom = 1] = parts.map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  return parts.length <= 2 && Number.isFinite(top / bottom) ? top / bottom : undefined;
}
