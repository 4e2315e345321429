import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf } from '../base/errors.js';

export const MAX_FILE_BYTES: number = 32 * 2 ** 20;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  ENAMETOOLONG: 'the name is too long',
};

const SIGNATURES: [start: string, what: string][] = [
  ['PK\x03\x04', 'a zip archive or a spreadsheet'],
  ['\xd0\xcf\x11\xe0', 'a spreadsheet or an Office document'],
  ['%PDF', 'a PDF document'],
  ['\x1f\x8b', 'a gzip archive'],
  ['MATLAB 5.0 MAT', 'a MAT-file'],
  ['MATLAB 7.3 MAT', 'a MAT-file'],
  ['\x93NUMPY', 'a NumPy array file'],
];

/** The characters 0x80 to 0x9f of Windows-1252, which Node's decoder reads as control codes. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Reads in pieces, since a pipe or a device has no size to check beforehand. */
function readUpToLimit(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const pieces: Buffer[] = [];
    for (let total = 0; total <= MAX_FILE_BYTES; ) {
      const piece = Buffer.allocUnsafe(2 ** 16);
      const length = readSync(descriptor, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      total += length;
    }
    throw new InputError(`${path} is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB, the limit for an input file.`);
  } finally {
    closeSync(descriptor);
  }
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return bytes.toString('utf16le');
  if (bytes.length % 2 === 0 && ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))) {
    return Buffer.from(bytes).swap16().toString('utf16le');
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
  }
}

/** Text without a byte-order mark or a DOS end-of-file mark, and with every line ending as LF. */
export function normalizeText(text: string): string {
  const end = text.endsWith('\x1a') ? -1 : text.length;
  return text
    .slice(0, end)
    .replace(/^\ufeff+/, '')
    .replace(/\r\r?\n|\r/g, '\n');
}

/** The text of a file in UTF-8, UTF-16 or Latin-1 (Windows-1252). */
export function readTextFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readUpToLimit(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(`Cannot read ${path}: ${cause}.`);
  }
  const opening = bytes.toString('latin1', 0, 16);
  const text = decode(bytes);
  const binary = SIGNATURES.find(([start]) => opening.startsWith(start))?.[1] ?? (text.includes('\0') && 'binary data');
  if (binary) throw new InputError(`${path} is ${binary}, not text. Save it as JSON, CSV or plain text in UTF-8.`);
  return normalizeText(text);
}
