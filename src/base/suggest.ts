function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = current;
  }
  return previous[b.length];
}

/** The known name nearest to a mistyped one, if any is near. */
export function nearestName(given: string, known: readonly string[]): string | undefined {
  const typed = given.toLowerCase().slice(0, 100);
  const [best] = known
    .map((name) => {
      const distance = editDistance(typed, name.toLowerCase());
      return {
        name,
        distance: typed.length > 2 && name.toLowerCase().startsWith(typed) ? Math.min(distance, 2) : distance,
      };
    })
    .sort((p, q) => p.distance - q.distance);
  return best && best.distance <= Math.max(2, typed.length / 2) ? best.name : undefined;
}

/** `Unknown family "diagnal". Did you mean "diagonal"? Known: …` */
export function unknownName(what: string, given: string, known: readonly string[]): string {
  const nearest = nearestName(given, known);
  const hint = nearest ? ` Did you mean "${nearest}"?` : '';
  return `Unknown ${what} "${given}".${hint}${known.length <= 16 ? ` Known: ${known.join(', ')}.` : ''}`;
}
