import { printableJson, unicodeEscape } from '../write.js';
import { type Exporter, legendOf, linesToText } from './contents.js';

/** The fields of a tableau file. With no annotations in it, the module is valid JavaScript too. */
export const toTypeScript: Exporter = (method) => {
  const { provenance: _provenance, name, kind, exact, ...coefficients } = method;
  const json = printableJson({ name, kind, ...coefficients, exact }).trimEnd();
  const object = json.replace(/^( +)"(\w+)":/gm, '$1$2:').replace(/</g, unicodeEscape);
  return linesToText(legendOf(method, '//'), `export const method = ${object};`);
};
