import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, messageOf, RunError } from '../base/errors.js';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a part of the path is not a folder',
};

const causeOf = (error: unknown): string => CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);

/** Writes a whole file or nothing: the text goes to a neighbour first, which is flushed and then renamed. */
export function writeAtomically(path: string, text: string): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // A rename would replace a device or a pipe instead of writing to it.
      fs.writeFileSync(path, text);
      return;
    }
    const target = existing ? fs.realpathSync(path) : path;
    fs.mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    fs.writeFileSync(temporary, text, { flush: true, mode: existing?.mode });
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary) fs.rmSync(temporary, { force: true });
    throw new RunError(`Cannot write ${path}: ${causeOf(error)}. Whatever was saved there before is unchanged.`);
  }
}

/** Refuses, before any long work starts, an output that exists (unless forced) or cannot be written. */
export function checkOutput(path: string, force: boolean): void {
  if (path === '') throw new InputError('The output path is empty. Give a file name.');
  if (path === '-') throw new InputError('"-" is not taken as a file name. Leave the option out to print to stdout.');
  if (path.endsWith('/')) throw new InputError(`${path} names a folder. Give a file name.`);
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError(`${path} is a folder. Give a file name.`);
    if (existing && !existing.isFile()) return;
    if (existing && !force) throw new InputError(`${path} exists. Pass --force to replace it, or choose another name.`);
    let folder = dirname(resolve(path));
    while (!fs.existsSync(folder)) folder = dirname(folder);
    if (!fs.statSync(folder).isDirectory()) throw new InputError(`Cannot write ${path}: ${folder} is not a folder.`);
    fs.accessSync(folder, fs.constants.W_OK);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}
