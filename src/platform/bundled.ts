import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PACKAGE_ROOT: string = fileURLToPath(new URL('../..', import.meta.url));

export interface BundledFile {
  /** The file name without `.json`. Names are unique within a collection. */
  name: string;
  /** The folder within the collection. */
  group: string;
  path: string;
}

/** The tableaux or specs that ship with the package. */
export function bundledFiles(collection: 'tableaux' | 'searches'): BundledFile[] {
  const root = join(PACKAGE_ROOT, collection);
  if (!existsSync(root)) return [];
  return readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.json'))
    .sort()
    .map((path) => ({ name: basename(path, '.json'), group: dirname(path), path: join(root, path) }));
}

export const findBundled = (collection: 'tableaux' | 'searches', name: string): BundledFile | undefined =>
  bundledFiles(collection).find((file) => file.name.toLowerCase() === name.toLowerCase());
