import { looksLikeFortran } from './dialect.js';

/** How far into a line the signs of code are sought. */
export const REACH = 300;
export const BRACE_INITIALIZER: RegExp =
  /^\s*(?:(?:static|const|constexpr) )*(?:double|float|std::\w+<.*>) +\w+(?:\[\w*\])*(?= *\{)/;
const SETTING =
  /^(\s*(?:name|kind|predictor|stepValue|(?:stage|embedded)?order))\s*(?::|=(?=\s*\d+\(|\s*[IV]+\s*$))\s*(\w[^"'=,]*?)\s*$/i;
const IMPLIED_LOOP = /^\((\w+)\((\w)\),\2=1,\w+\)$/;
const IMPLIED_LOOPS = /^\(\((\w+)\((\w),(\w)\),(\w)=1,(\w+)\),(\w)=1,\5\)$/;

/** `(b(i), i=1,3)` is all of b, and `((a(i,j), j=1,3), i=1,3)` all of a, row by row. */
function dataAssignment(target: string, entries: string): string {
  const bare = target.replace(/\s/g, '');
  const [, name, row, column, inner, size, outer] = IMPLIED_LOOPS.exec(bare) ?? [];
  const order = { [row + column]: '1, 2', [column + row]: '2, 1' }[inner + outer];
  if (name && order) return `${name} = reshape({${entries}}, {${size}, ${size}}, order={${order}}); `;
  return `${IMPLIED_LOOP.exec(bare)?.[1] ?? target.trim()} = ${entries.includes(',') ? `{${entries}}` : entries}; `;
}

/** `DATA b /2*0.5d0/` of Fortran, in which a star repeats. */
function withoutData(statement: string): string {
  const assignments = statement.replace(/^\s*data\s/i, '').replace(/\n {5}\S|&/g, ' ');
  const repeated = (list: string): string =>
    list.replace(/(\d{1,3})\s*\*\s*([^,]+)/g, (_, times, entry) => new Array(Number(times)).fill(entry).join(','));
  const code = assignments
    .replace(/\n/g, ' ')
    .replace(/([^/]+)\/([^/]*)\/\s*,?/g, (_, names, list) => dataAssignment(names, repeated(list)));
  return code + statement.replace(/[^\n]/g, '');
}

/** Turns into assignments what some languages say otherwise, and drops what no token could mark as a comment. */
export function asAssignments(lines: string[]): string {
  const text = lines
    .map((line) =>
      line.length > REACH
        ? line
        : line
            .replace(SETTING, '$1 = "$2"')
            .replace(/^\s*#\s*define\s+(\w+)\s+(?=\S)/, '$1 = ')
            .replace(/(?<=:=.*):\s*$/, ';')
            .replace(/\\\[([A-Z][a-z]+)\]/g, (_, letter) => letter.toLowerCase())
            .replace(BRACE_INITIALIZER, '$& =')
            .replace(/^\s*#\s*(?=if |else|elif)/, '')
            .replace(/^\s*from\s+\S+\s+import\s.*?(\w+)\s+as\s+(\w+).*/, '$2 = $1 # import'),
    )
    .join('\n');
  if (!looksLikeFortran(text)) return text;
  return text
    .replace(/(?<=\[|\(\/) *real *(?:\([\w= ]{1,20}\) *)?::/gi, '')
    .replace(/^[Cc*](?:[ -][^=\n]*)?$/gm, '')
    .replace(/^[ \t]*data\s+[a-z(](?:.*&[ \t]*\n|.*\n(?= {5}\S))*.*/gim, withoutData);
}
