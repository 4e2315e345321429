import { InputError } from '../../src/base/errors.js';
import { readTableau } from '../../src/formats/load.js';
import type { Tableau } from '../../src/methods/tableau.js';

export function read(input: string | object): { method: Tableau; warnings: string[] } {
  const warnings: string[] = [];
  return { method: readTableau(input, { name: 'm', onWarning: (message) => warnings.push(message) }), warnings };
}

/** The message with which an input is refused. Any other outcome fails the test. */
export function refusal(input: string | object): string {
  try {
    read(input);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('the input was accepted');
}

export const words = (text: string): string[] => text.split(' ');
export const rows = (...lines: string[]): string[][] => lines.map(words);
