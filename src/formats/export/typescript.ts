import { formatJson } from '../../base/json.js';
import { type Exporter, legendOf, linesToText } from './contents.js';

/** The fields of a tableau file. With no annotations in it, the module is valid JavaScript too. */
export const toTypeScript: Exporter = (method) => {
  const { provenance: _provenance, name, kind, exact, ...coefficients } = method;
  const json = formatJson({ name, kind, ...coefficients, exact }).trimEnd();
  const object = json.replace(/^( +)"(\w+)":/gm, '$1$2:').replace(/[<\u2028\u2029]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
  return linesToText(legendOf(method, '//'), `export const method = ${object};`);
};
